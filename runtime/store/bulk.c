// A radix sort, and statements that insert many rows.
#include "runtime/store/bulk.h"

enum { DIGIT_BITS = 10, FEW_ROWS = 512, ROWS_AT_ONCE = 64, WIDEST_ROW = 4 };

// With its sign inverted, so that negative numbers come first.
static size_t digit_of(int64_t cell, unsigned shift, unsigned bits) {
    return ((uint64_t)cell ^ UINT64_C(1) << 63) >> shift & ((1U << bits) - 1);
}

static void sort_by_digit(BulkRows *rows, size_t column, unsigned shift, unsigned bits) {
    size_t starts[(1 << DIGIT_BITS) + 1];
    size_t width = rows->width;
    int64_t *from = rows->cells;
    memset(starts, 0, ((1U << bits) + 1) * sizeof *starts);
    for (size_t i = 0; i < rows->count; i++)
        starts[digit_of(from[i * width + column], shift, bits) + 1] += width;
    for (size_t digit = 1; digit < 1U << bits; digit++)
        starts[digit] += starts[digit - 1];
    for (const int64_t *row = from; row < from + rows->count * width; row += width) {
        size_t *start = &starts[digit_of(row[column], shift, bits)];
        for (size_t i = 0; i < width; i++)
            rows->spare[*start + i] = row[i];
        *start += width;
    }
    rows->cells = rows->spare;
    rows->spare = from;
}

// Only the bits in which some rows differ need a pass.
void bulk_sort(BulkRows *rows, size_t column) {
    unsigned bits = rows->count < FEW_ROWS ? DIGIT_BITS / 2 : DIGIT_BITS;
    uint64_t differing = 0;
    for (size_t i = 1; i < rows->count; i++)
        differing |= (uint64_t)(rows->cells[i * rows->width + column] ^ rows->cells[column]);
    for (unsigned shift = 0; shift < 64 && differing >> shift; shift += bits) {
        shift += (unsigned)__builtin_ctzll(differing >> shift);
        sort_by_digit(rows, column, shift, bits);
    }
}

static bool prepare(Database *database, sqlite3_stmt **statement, const char *table, size_t count,
                    size_t width) {
    if (*statement)
        return true;
    char sql[64 + ROWS_AT_ONCE * (2 * WIDEST_ROW + 2)];
    char *end = stpcpy(stpcpy(stpcpy(sql, "INSERT OR IGNORE INTO "), table), " VALUES (?");
    for (size_t i = 1; i < count * width; i++)
        end = stpcpy(end, i % width ? ",?" : "),(?");
    stpcpy(end, ")");
    return database_prepare(database, statement, sql);
}

sqlite3_stmt *bulk_statement(Database *database, BulkStatements *statements, const char *table,
                             size_t count, size_t width, size_t *taken) {
    *taken = count >= ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
    sqlite3_stmt **statement = *taken > 1 ? &statements->many : &statements->one;
    return !has_failed(database->failure) && prepare(database, statement, table, *taken, width)
               ? *statement
               : NULL;
}

void bulk_insert(Database *database, BulkStatements *statements, const char *table, BulkRows rows,
                 const uint8_t *columns) {
    while (rows.count) {
        size_t taken = 0;
        sqlite3_stmt *statement =
            bulk_statement(database, statements, table, rows.count, rows.width, &taken);
        if (!statement)
            return;
        int position = 0;
        for (rows.count -= taken; taken--; rows.cells += rows.width)
            for (size_t i = 0; i < rows.width; i++)
                sqlite3_bind_int64(statement, ++position, rows.cells[columns[i]]);
        database_step(database, statement);
    }
}
