// Filling a table with many rows of integers. In the order of its key, they go in several times as
// fast.
#ifndef RUNTIME_STORE_BULK_H
#define RUNTIME_STORE_BULK_H

#include <stdint.h>

#include "runtime/store/database.h"

typedef struct {
    int64_t *cells; // row after row
    int64_t *spare; // as many again; sorting may exchange the two
    size_t count, width;
} BulkRows;

// It is stable, so rows that were in the order of other columns stay so within each value.
void bulk_sort(BulkRows *rows, size_t column);

// For many rows at once, and for one. Zeroed statements are prepared when they are needed.
typedef struct {
    sqlite3_stmt *many, *one;
} BulkStatements;

// The statement that takes as many of `count` rows as it can, which `*taken` then is; or NULL after
// a failure. Rows that are there already are skipped.
sqlite3_stmt *bulk_statement(Database *database, BulkStatements *statements, const char *table,
                             size_t count, size_t width, size_t *taken);
// `columns` has the row's column for each of the table's.
void bulk_insert(Database *database, BulkStatements *statements, const char *table, BulkRows rows,
                 const uint8_t *columns);

#endif
