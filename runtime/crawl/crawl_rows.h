// The iterations of a crawl that are under way, as a set of rows, and its journal of them.
#ifndef RUNTIME_CRAWL_CRAWL_ROWS_H
#define RUNTIME_CRAWL_CRAWL_ROWS_H

#include "runtime/runtime.h"

// Start one as `Rows rows = {.context = context, .columns = columns}`.
typedef struct {
    Context *context;
    Terms columns; // variables
    Table cells;   // from the key of a row to its values: an `rdf` for each column
} Rows;

static inline size_t rows_count(const Rows *rows) {
    return rows->cells.entries.count;
}

// Makes a row's values the `replacement`s of the columns.
void rows_enter(const Rows *rows, size_t index);
void rows_leave(const Rows *rows);
// Equal only for the same `replacement`s of these variables.
Text rows_key(Arena *arena, Terms variables);
// Adds the columns' `replacement`s, unless they are a row already.
void rows_add(Rows *rows);

// A crawl that resumes finds in the store documents that its first queries did not see. So the rows
// after each query are noted in the store, until the crawl ends, and are not asked for again.
typedef struct {
    Runtime *runtime;
    Text plan;    // a digest of it
    size_t count; // of the entries read or written
} Journal;

Journal journal_of(Runtime *runtime, Term *plan);
// Reads the next entry into `rows`, if there is one.
bool journal_read(Journal *journal, Rows *rows, bool *is_found);
bool journal_write(Journal *journal, const Rows *rows);
bool journal_erase(Journal *journal);

#endif
