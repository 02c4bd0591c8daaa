// The tables that store_words.h lists. Every call stands within a transaction.
#ifndef RUNTIME_STORE_WORD_TABLES_H
#define RUNTIME_STORE_WORD_TABLES_H

#include "ir/vocabulary/origins.h"
#include "runtime/store/examples.h"

typedef struct {
    Text key;
    Id id;
} KeyedTerm;

// The caller sets `quads` and the arena's escape, and zeroes the rest.
typedef struct {
    Quads *quads;
    Arena arena;
    enum { TABLES_ABSENT, TABLES_USABLE, TABLES_OF_LATER_VERSION } state;
    Id last_number; // of the terms that the tables cover
    bool has_changes;
    Text summary; // as the tables have it; empty if that is damaged
    ExampleSearch search;
    VECTOR(KeyedTerm) new_terms; // those after `last_number`, in the order of their keys
    bool has_new_terms;          // they have been listed
    sqlite3_stmt *select_terms;
} WordTables;

void word_tables_open(WordTables *tables);
// May be called again, even after the database has closed.
void word_tables_free(WordTables *tables);
// An index of the classes and properties that the store has now.
Text word_tables_summary(WordTables *tables);
// Visits the terms whose key is this, or else starts so, until the visitor returns false.
typedef bool KeyedTermVisitor(void *state, KeyedTerm term);
void word_tables_visit(WordTables *tables, Text key, bool is_whole, KeyedTermVisitor *visit,
                       void *state);
// Writes what the tables lack, and makes them if need be.
void word_tables_write(WordTables *tables);

#endif
