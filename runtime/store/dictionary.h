// Numbers for terms. Two terms have the same Id exactly when they are the same term.
#ifndef RUNTIME_STORE_DICTIONARY_H
#define RUNTIME_STORE_DICTIONARY_H

#include "ir/values/value.h"
#include "runtime/store/bulk.h"
#include "support/table.h"

// 0 is an unbound variable, or the default graph. The two lowest bits tell where the term is: in
// the database, in the Id itself, or only in memory.
typedef int64_t Id;
typedef VECTOR(Id) Ids;

enum { ID_STORED, ID_INTEGER, ID_TRANSIENT, ID_STRIDE = 4 };

static inline bool id_is_transient(Id id) {
    return (id & (ID_STRIDE - 1)) == ID_TRANSIENT;
}

static inline Id id_of_count(size_t count) {
    return (Id)count * ID_STRIDE + ID_INTEGER;
}

enum { TERMS_AT_ONCE = 64 };

typedef struct {
    Database *database; // NULL if every term is transient
    Arena cache, arena, scratch;

    Table stored;        // in `cache`: from spellings to Ids, for some of the database's terms
    bool has_all_stored; // and then a term that is not there is not in the database either
    Id last_number;
    Ids unwritten;              // in `cache`: the hash and the number of each new term
    Text newest[TERMS_AT_ONCE]; // the spellings up to `last_number` that the database still lacks
    size_t newest_count;

    Table transient; // in `arena`, like the next two: from spellings to Ids
    VECTOR(Value) transient_values;
    Table stored_values; // from the bytes of an Id

    sqlite3_stmt *find, *read, *count;
    BulkStatements insert_terms, insert_hashes;

    // While queries and updates alternate, a term must keep its Id. So each goes into the database
    // at once, and the three calls below end no transient Id.
    bool stores_all;
} TermDictionary;

void dictionary_init(TermDictionary *dictionary, Database *database, jmp_buf *escape);
void dictionary_free(TermDictionary *dictionary);

// A transient Id lasts until the next of these three calls.
// At the start of a transaction: learns of the terms that other processes have added.
void dictionary_refresh(TermDictionary *dictionary);
// After terms were added: finishes writing them.
void dictionary_flush(TermDictionary *dictionary);
// After a rollback.
void dictionary_forget(TermDictionary *dictionary);
// Frees what `dictionary_value` gave.
void dictionary_trim(TermDictionary *dictionary);

Id dictionary_id_of_rdf(TermDictionary *dictionary, const RdfTerm *term);
// 0 for an error. An object gets a transient Id.
Id dictionary_id(TermDictionary *dictionary, Value value);
// An Id that is not transient, for a term that is added to the database if need be.
Id dictionary_store(TermDictionary *dictionary, const RdfTerm *term);

// An error for 0.
Value dictionary_value(TermDictionary *dictionary, Id id);
// For a term that is needed once: it lasts only as long as `arena`. The Id is not 0 or an object's.
RdfTerm dictionary_rdf(TermDictionary *dictionary, Arena *arena, Id id);

#endif
