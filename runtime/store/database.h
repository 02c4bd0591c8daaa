// The SQLite database under the embedded store: its format, statements and transactions.
#ifndef RUNTIME_STORE_DATABASE_H
#define RUNTIME_STORE_DATABASE_H

#include <sqlite3.h>
#include <sys/stat.h>

#include "runtime/base/failure.h"

// How long a writer waits for another.
enum { PATIENCE_MILLISECONDS = 60000 };

// The caller sets `failure`, and zeroes the rest. Every function records a failure there.
typedef struct {
    Failure *failure;
    sqlite3 *connection;
    const char *path; // NULL in memory
    size_t depth;     // of open transactions

    // See read_only.h.
    bool is_unlogged;     // it does not share a log with the writers, so it cannot see them coming
    struct stat opened;   // the file as it was then
    sqlite3 *lock_holder; // may be NULL
} Database;

// Creates the file if it is absent or empty. Close the database even if this fails.
bool database_open(Database *database, Arena *arena, const char *path);
// Finalises every statement, and takes back any open transaction.
void database_close(Database *database);

// Prepares `*statement` unless it is already there. It lasts as long as the database.
bool database_prepare(Database *database, sqlite3_stmt **statement, const char *sql);
// Binds the text as a blob, without copying it.
void database_bind(sqlite3_stmt *statement, int position, Text text);
// True for a row. Otherwise the statement has ended or failed, and is reset.
bool database_step(Database *database, sqlite3_stmt *statement);
// Steps once, resets, and gives the first column, or 0 without a row.
sqlite3_int64 database_integer(Database *database, sqlite3_stmt *statement);

// Transactions nest. One that writes waits for any other writer.
bool database_begin(Database *database, bool writes);
// Returns whether the changes were kept.
bool database_end(Database *database, bool keep);

#endif
