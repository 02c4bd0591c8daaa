// The SQLite database under the embedded store: its format, statements and transactions.
#include "runtime/store/database.h"

#include <stdio.h>

#include "runtime/store/read_only.h"

// A change to the tables, to dictionary.c's spelling or hash, or to the meaning of an Id needs a
// new version, and a migration.
enum { FORMAT_VERSION = 1, APPLICATION_ID = 0x5351414c };
enum { PAUSE_MILLISECONDS = 10 };

// The orders of the quads are tables, not indexes, so that each can be filled in its own order.
static const char tables[] =
    "CREATE TABLE terms (number INTEGER PRIMARY KEY, spelling BLOB NOT NULL);"
    "CREATE TABLE hashes (hash, number, PRIMARY KEY (hash, number)) WITHOUT ROWID;"
    "CREATE TABLE spog (s, p, o, g, PRIMARY KEY (s, p, o, g)) WITHOUT ROWID;"
    "CREATE TABLE posg (p, o, s, g, PRIMARY KEY (p, o, s, g)) WITHOUT ROWID;"
    "CREATE TABLE ospg (o, s, p, g, PRIMARY KEY (o, s, p, g)) WITHOUT ROWID;"
    "CREATE TABLE gpos (g, p, o, s, PRIMARY KEY (g, p, o, s)) WITHOUT ROWID;"
    "CREATE TABLE graphs (g INTEGER PRIMARY KEY);"
    "CREATE TABLE notes (key BLOB PRIMARY KEY, note BLOB NOT NULL);";

static bool refuse_file(const Database *database) {
    return fail(database->failure,
                "%s is not a squallc store\nhelp: --data reads a file of RDF, and --store keeps it",
                database->path);
}

static bool is_as_opened(const Database *database) {
    return !read_only_file_has_changed(database) ||
           fail(database->failure,
                "%s was changed by its owner during this run, so the answer may be wrong\n"
                "help: run it again",
                database->path);
}

static bool report(const Database *database) {
    if (!is_as_opened(database))
        return false;
    sqlite3 *connection = database->connection;
    int code = sqlite3_errcode(connection);
    if (code == SQLITE_NOMEM)
        return fail(database->failure, "out of memory");
    if (!database->path)
        return fail(database->failure, "the store failed: %s", sqlite3_errmsg(connection));
    if (code == SQLITE_NOTADB)
        return refuse_file(database);
    if (code == SQLITE_READONLY)
        return fail(
            database->failure,
            "%s can only be read: it, its folder or its -wal or -shm file cannot be written",
            database->path);
    if (code == SQLITE_BUSY)
        return fail(database->failure, "%s: another process has been writing to it for %d seconds",
                    database->path, PATIENCE_MILLISECONDS / 1000);
    int cause =
        code == SQLITE_CANTOPEN || code == SQLITE_IOERR ? sqlite3_system_errno(connection) : 0;
    return fail(database->failure, "%s: %s", database->path,
                cause ? strerror(cause) : sqlite3_errmsg(connection));
}

static bool execute(Database *database, const char *sql) {
    return sqlite3_exec(database->connection, sql, NULL, NULL, NULL) == SQLITE_OK ||
           report(database);
}

bool database_prepare(Database *database, sqlite3_stmt **statement, const char *sql) {
    return *statement ||
           sqlite3_prepare_v2(database->connection, sql, -1, statement, NULL) == SQLITE_OK ||
           report(database);
}

void database_bind(sqlite3_stmt *statement, int position, Text text) {
    sqlite3_bind_blob64(statement, position, text.length ? text.bytes : "", text.length,
                        SQLITE_STATIC);
}

bool database_step(Database *database, sqlite3_stmt *statement) {
    int status = sqlite3_step(statement);
    if (status == SQLITE_ROW)
        return true;
    if (status != SQLITE_DONE)
        report(database);
    sqlite3_reset(statement);
    return false;
}

sqlite3_int64 database_integer(Database *database, sqlite3_stmt *statement) {
    if (!database_step(database, statement))
        return 0;
    sqlite3_int64 integer = sqlite3_column_int64(statement, 0);
    sqlite3_reset(statement);
    return integer;
}

bool database_begin(Database *database, bool writes) {
    if (!execute(database, database->depth ? "SAVEPOINT inner_one"
                           : writes        ? "BEGIN IMMEDIATE"
                                           : "BEGIN"))
        return false;
    database->depth++;
    return true;
}

// SQLite may have rolled the transaction back already, so an error from ROLLBACK is ignored.
bool database_end(Database *database, bool keep) {
    bool is_inner = --database->depth;
    if (keep && (is_inner || is_as_opened(database)) &&
        execute(database, is_inner ? "RELEASE inner_one" : "COMMIT"))
        return true;
    sqlite3_exec(database->connection,
                 is_inner ? "ROLLBACK TO inner_one; RELEASE inner_one" : "ROLLBACK", NULL, NULL,
                 NULL);
    return false;
}

typedef enum { CONTENT_NONE, CONTENT_STORE, CONTENT_UNUSABLE } Content;

static Content judge(const Database *database, sqlite3_stmt *header) {
    int application = sqlite3_column_int(header, 0);
    int version = sqlite3_column_int(header, 1);
    if (!application && !version && !sqlite3_column_int(header, 2))
        return CONTENT_NONE;
    if (application != APPLICATION_ID)
        refuse_file(database);
    else if (version != FORMAT_VERSION)
        fail(database->failure,
             "%s has format version %d, and this squallc reads version %d\n"
             "help: open it with the squallc that wrote it, or with a later one",
             database->path, version, FORMAT_VERSION);
    return has_failed(database->failure) ? CONTENT_UNUSABLE : CONTENT_STORE;
}

static Content inspect(Database *database) {
    sqlite3_stmt *header = NULL;
    bool has_row =
        database_prepare(database, &header,
                         "SELECT application_id, user_version, (SELECT count(*) FROM "
                         "sqlite_schema) FROM pragma_application_id, pragma_user_version") &&
        database_step(database, header);
    Content content = has_row ? judge(database, header) : CONTENT_UNUSABLE;
    sqlite3_finalize(header);
    return content;
}

// With a write-ahead log, readers and the writer do not wait for each other. SQLite does not wait
// for the lock that this one change needs.
static bool start_log(Database *database) {
    for (int waited = 0;; waited += sqlite3_sleep(PAUSE_MILLISECONDS)) {
        int status =
            sqlite3_exec(database->connection, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
        if (status != SQLITE_BUSY || waited > PATIENCE_MILLISECONDS)
            return status == SQLITE_OK || report(database);
    }
}

// Another process may get there first.
static bool create(Database *database) {
    char stamp[80];
    (void)snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                   APPLICATION_ID, FORMAT_VERSION);
    if (!start_log(database) || !database_begin(database, true))
        return false;
    Content content = inspect(database);
    return database_end(database, content == CONTENT_NONE
                                      ? execute(database, tables) && execute(database, stamp)
                                      : content == CONTENT_STORE);
}

// "./" keeps SQLite from reading the path as ":memory:" or as a URI.
bool database_open(Database *database, Arena *arena, const char *path) {
    const char *name = !path          ? ":memory:"
                       : *path == '/' ? path
                                      : text_format(arena, "./%s", path).bytes;
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    database->path = path;
    if ((path && store_file_is_read_only(arena, path)
             ? read_only_open(database, arena)
             : sqlite3_open_v2(name, &database->connection, flags, NULL)) != SQLITE_OK)
        return report(database);
    sqlite3_busy_timeout(database->connection, PATIENCE_MILLISECONDS);
    Content content = inspect(database);
    return (content == CONTENT_STORE || (content == CONTENT_NONE && create(database))) &&
           execute(database, "PRAGMA cache_size = -131072; PRAGMA synchronous = NORMAL;"
                             "PRAGMA secure_delete = FAST; PRAGMA trusted_schema = OFF");
}

void database_close(Database *database) {
    sqlite3 *connection = database->connection;
    for (sqlite3_stmt *statement; connection && (statement = sqlite3_next_stmt(connection, NULL));)
        sqlite3_finalize(statement);
    sqlite3_close(connection);
    sqlite3_close(database->lock_holder);
    database->connection = database->lock_holder = NULL;
}
