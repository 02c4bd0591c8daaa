// SQLite keeps a log and its index beside a store, as FILE-wal and FILE-shm. Left to itself, a
// reader creates them: it fails in a read-only folder, and in a shared one it leaves files that the
// store's owner cannot write. So a reader uses those that are there, and otherwise the file alone.
#include "runtime/store/read_only.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { PAUSE_MILLISECONDS = 10 };

static bool may_write(const char *path) {
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0;
}

bool store_file_is_read_only(Arena *arena, const char *path) {
    char *real = arena_allocate(arena, PATH_MAX);
    if (!realpath(path, real))
        return false;
    bool may_write_file = may_write(real);
    strrchr(real, '/')[1] = 0;
    return !may_write_file || !may_write(real);
}

static int open_with(Arena *arena, const char *path, const char *parameters, sqlite3 **connection) {
    Buffer uri = {.arena = arena};
    buffer_add_string(&uri, "file:");
    for (const char *at = path; *at; at++)
        buffer_format(&uri, "%%%02X", (unsigned char)*at);
    buffer_format(&uri, "?%s", parameters);
    return sqlite3_open_v2(buffer_text(&uri).bytes, connection,
                           SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL);
}

// The lock that every connection to a store holds. It stops no writer. But one that closes then
// leaves its log as it is, and does not copy it into the file.
static int share_file(sqlite3 *connection) {
    sqlite3_file *file = NULL;
    int status = sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    for (int waited = 0; status == SQLITE_OK && waited < PATIENCE_MILLISECONDS &&
                         file->pMethods->xLock(file, SQLITE_LOCK_SHARED) == SQLITE_BUSY;)
        waited += sqlite3_sleep(PAUSE_MILLISECONDS);
    return status;
}

static bool has_content(Arena *arena, const char *path, const char *suffix) {
    struct stat status;
    return stat(text_format(arena, "%s%s", path, suffix).bytes, &status) == 0 && status.st_size;
}

// A log without its index is that of a copy, which nobody is writing. With exclusive locking,
// SQLite builds the index in memory.
static int open_with_log(Database *database, Arena *arena, const char *path) {
    bool has_index = has_content(arena, path, "-shm");
    int status = open_with(arena, path, has_index ? "readonly_shm=1" : "vfs=unix-none",
                           &database->connection);
    database->is_unlogged = !has_index;
    return status != SQLITE_OK || has_index
               ? status
               : sqlite3_exec(database->connection, "PRAGMA locking_mode = EXCLUSIVE", NULL, NULL,
                              NULL);
}

int read_only_open(Database *database, Arena *arena) {
    int status = open_with(arena, database->path, "immutable=1", &database->connection);
    if (status != SQLITE_OK || (status = share_file(database->connection)) != SQLITE_OK)
        return status;
    const char *path = sqlite3_db_filename(database->connection, "main");
    database->is_unlogged = true;
    (void)stat(database->path, &database->opened);
    if (!has_content(arena, path, "-wal"))
        return SQLITE_OK;
    database->lock_holder = database->connection;
    return open_with_log(database, arena, path);
}

// A file that was replaced under its name is another file, and ours is as it was.
bool read_only_file_has_changed(const Database *database) {
    const struct stat *before = &database->opened;
    struct stat now;
    return database->is_unlogged && stat(database->path, &now) == 0 &&
           now.st_ino == before->st_ino &&
           (now.st_size != before->st_size || now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != before->st_mtim.tv_nsec);
}
