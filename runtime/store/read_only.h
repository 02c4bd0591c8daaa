// Opening a store that this process may not write, without leaving anything beside it.
#ifndef RUNTIME_STORE_READ_ONLY_H
#define RUNTIME_STORE_READ_ONLY_H

#include "runtime/store/database.h"

// Whether the file is there, and it or its folder cannot be written.
bool store_file_is_read_only(Arena *arena, const char *path);
// Sets the database's connection, even if it fails. Returns SQLite's status.
int read_only_open(Database *database, Arena *arena);
// Whether the file has been written while it was read without a log.
bool read_only_file_has_changed(const Database *database);

#endif
