// The quads stand in four orders, so that any pattern is a range of one of them.
#include "runtime/store/quads.h"

enum { BATCH_SIZE = 1 << 20, FEW_IDS = 1 << 17 };

// Only named graphs are in the last. The others end in the graph, and so serve any set of graphs.
typedef enum { SPOG, POSG, OSPG, GPOS } QuadOrder;

static const char order_names[QUAD_ORDERS][QUAD_PARTS + 1] = {"spog", "posg", "ospg", "gpos"};
static const uint8_t order_parts[QUAD_ORDERS][QUAD_PARTS] = {
    {SUBJECT, PREDICATE, OBJECT, GRAPH},
    {PREDICATE, OBJECT, SUBJECT, GRAPH},
    {OBJECT, SUBJECT, PREDICATE, GRAPH},
    {GRAPH, PREDICATE, OBJECT, SUBJECT},
};

// The quads of an order whose first parts are known.
typedef struct {
    QuadOrder order;
    size_t known;
} OrderRange;

struct Scan {
    OrderRange range;
    sqlite3_stmt *statement;
    Scan *next_idle;
};

static OrderRange range_of(IdQuad pattern) {
    const Id *ids = pattern.ids;
    bool has_predicate = ids[PREDICATE] != ANY;
    bool has_object = ids[OBJECT] != ANY;
    OrderRange range = {SPOG, 0};
    if (has_object && !has_predicate)
        range.order = OSPG;
    else if (ids[SUBJECT] == ANY)
        range.order = ids[GRAPH] && ids[GRAPH] != ANY ? GPOS : has_predicate ? POSG : SPOG;
    while (range.known < QUAD_PARTS && ids[order_parts[range.order][range.known]] != ANY)
        range.known++;
    return range;
}

static bool prepare_on_range(Quads *quads, sqlite3_stmt **statement, const char *start,
                             OrderRange range, const char *end) {
    if (*statement)
        return true;
    Buffer sql = {.arena = quads->arena};
    const char *name = order_names[range.order];
    buffer_format(&sql, "%s FROM %s", start, name);
    for (size_t i = 0; i < range.known; i++)
        buffer_format(&sql, " %s %c = ?", i ? "AND" : "WHERE", name[i]);
    buffer_add_string(&sql, end);
    return database_prepare(&quads->database, statement, buffer_text(&sql).bytes);
}

static void bind_range(sqlite3_stmt *statement, OrderRange range, IdQuad pattern) {
    for (size_t i = 0; i < range.known; i++)
        sqlite3_bind_int64(statement, (int)i + 1, pattern.ids[order_parts[range.order][i]]);
}

static bool is_absent(IdQuad pattern) {
    const Id *ids = pattern.ids;
    return id_is_transient(ids[SUBJECT]) || id_is_transient(ids[PREDICATE]) ||
           id_is_transient(ids[OBJECT]) || id_is_transient(ids[GRAPH]);
}

size_t quads_count(Quads *quads, IdQuad pattern, size_t limit) {
    OrderRange range = range_of(pattern);
    sqlite3_stmt **statement = &quads->count[range.order][range.known];
    if (is_absent(pattern) ||
        !prepare_on_range(quads, statement, "SELECT count(*) FROM (SELECT 1", range, " LIMIT ?)"))
        return 0;
    bind_range(*statement, range, pattern);
    sqlite3_bind_int64(*statement, (int)range.known + 1, (sqlite3_int64)limit);
    return (size_t)database_integer(&quads->database, *statement);
}

static Scan *new_scan(Quads *quads, OrderRange range) {
    Buffer start = {.arena = quads->arena};
    buffer_add_string(&start, range.known < QUAD_PARTS ? "SELECT" : "SELECT 1");
    for (size_t i = range.known; i < QUAD_PARTS; i++)
        buffer_format(&start, "%s %c", i > range.known ? "," : "", order_names[range.order][i]);
    Scan *scan = NEW(quads->arena, Scan);
    scan->range = range;
    if (!prepare_on_range(quads, &scan->statement, buffer_text(&start).bytes, range, ""))
        return NULL;
    PUSH(quads->arena, quads->scans, scan);
    return scan;
}

static void make_idle(Quads *quads, Scan *scan) {
    Scan **idle = &quads->idle[scan->range.order][scan->range.known];
    scan->next_idle = *idle;
    *idle = scan;
}

void cursor_stop(Quads *quads, Cursor *cursor) {
    if (cursor->scan) {
        sqlite3_reset(cursor->scan->statement);
        make_idle(quads, cursor->scan);
    }
    cursor->scan = NULL;
}

void cursor_start(Quads *quads, Cursor *cursor, IdQuad pattern) {
    cursor_stop(quads, cursor);
    *cursor = (Cursor){NULL, pattern, pattern};
    if (is_absent(pattern))
        return;
    OrderRange range = range_of(pattern);
    Scan **idle = &quads->idle[range.order][range.known];
    cursor->scan = *idle ? *idle : new_scan(quads, range);
    if (!cursor->scan)
        return;
    *idle = cursor->scan->next_idle;
    bind_range(cursor->scan->statement, range, pattern);
}

static bool read_row(Cursor *cursor) {
    const Scan *scan = cursor->scan;
    for (size_t i = scan->range.known; i < QUAD_PARTS; i++) {
        size_t part = order_parts[scan->range.order][i];
        Id id = sqlite3_column_int64(scan->statement, (int)(i - scan->range.known));
        if (cursor->pattern.ids[part] != ANY && cursor->pattern.ids[part] != id)
            return false;
        cursor->quad.ids[part] = id;
    }
    return true;
}

bool cursor_next(Quads *quads, Cursor *cursor) {
    if (!cursor->scan)
        return false;
    while (database_step(&quads->database, cursor->scan->statement))
        if (read_row(cursor))
            return true;
    make_idle(quads, cursor->scan);
    cursor->scan = NULL;
    return false;
}

void quads_end_cursors(Quads *quads) {
    memset(quads->idle, 0, sizeof quads->idle);
    for (size_t i = quads->scans.count; i--;) {
        sqlite3_reset(quads->scans.items[i]->statement);
        make_idle(quads, quads->scans.items[i]);
    }
}

// Each order is a stable sort of the one before by its first part.
static void write_orders(Quads *quads, BulkRows rows) {
    bulk_sort(&rows, GRAPH);
    bulk_sort(&rows, OBJECT);
    bulk_sort(&rows, PREDICATE);
    static const QuadOrder orders[] = {SPOG, OSPG, POSG, GPOS};
    for (size_t i = 0; i < QUAD_ORDERS; i++) {
        bulk_sort(&rows, order_parts[orders[i]][0]);
        for (; orders[i] == GPOS && rows.count && !rows.cells[GRAPH]; rows.count--)
            rows.cells += QUAD_PARTS;
        bulk_insert(&quads->database, &quads->insert[orders[i]], order_names[orders[i]], rows,
                    order_parts[orders[i]]);
    }
}

static void empty_batch(Quads *quads) {
    arena_reset(&quads->batch);
    quads->unwritten = (Ids){0};
}

static void write_batch(Quads *quads) {
    if (!quads->unwritten.count)
        return;
    size_t count = quads->unwritten.count;
    write_orders(quads, (BulkRows){quads->unwritten.items, NEW_ARRAY(&quads->batch, Id, count),
                                   count / QUAD_PARTS, QUAD_PARTS});
    empty_batch(quads);
}

void quads_flush(Quads *quads) {
    write_batch(quads);
    dictionary_flush(&quads->dictionary);
}

void quads_add(Quads *quads, IdQuad quad) {
    quads_create_graph(quads, quad.ids[GRAPH]);
    Ids *unwritten = &quads->unwritten;
    if (unwritten->count == FEW_IDS) { // the system gives so large a block only as it is used
        unwritten->capacity = (size_t)BATCH_SIZE * QUAD_PARTS;
        unwritten->items = memcpy(NEW_ARRAY(&quads->batch, Id, unwritten->capacity),
                                  unwritten->items, FEW_IDS * sizeof(Id));
    }
    for (size_t i = 0; i < QUAD_PARTS; i++)
        PUSH(&quads->batch, *unwritten, quad.ids[i]);
    if (unwritten->count == (size_t)BATCH_SIZE * QUAD_PARTS)
        write_batch(quads);
}

void quads_remove(Quads *quads, IdQuad quad) {
    for (QuadOrder order = SPOG; order <= GPOS && !has_failed(quads->database.failure); order++) {
        OrderRange range = {order, QUAD_PARTS};
        if (!prepare_on_range(quads, &quads->remove[order], "DELETE", range, ""))
            return;
        bind_range(quads->remove[order], range, quad);
        database_step(&quads->database, quads->remove[order]);
    }
}

static Id ask_of_graph(Quads *quads, sqlite3_stmt **statement, const char *sql, Id graph) {
    if (has_failed(quads->database.failure) || !database_prepare(&quads->database, statement, sql))
        return 0;
    sqlite3_bind_int64(*statement, 1, graph);
    return database_integer(&quads->database, *statement);
}

void quads_create_graph(Quads *quads, Id graph) {
    if (!graph || graph == quads->latest_graph)
        return;
    ask_of_graph(quads, &quads->add_graph, "INSERT OR IGNORE INTO graphs VALUES (?)", graph);
    quads->latest_graph = graph;
}

Id quads_graph_from(Quads *quads, Id first) {
    return ask_of_graph(quads, &quads->next_graph, "SELECT min(g) FROM graphs WHERE g >= ?", first);
}

// SQLite lets a scan go on after its own row is deleted.
void quads_clear_graph(Quads *quads, Id graph, bool drops) {
    if (graph && quads_graph_from(quads, graph) != graph)
        return;
    write_batch(quads);
    Cursor cursor = {0};
    cursor_start(quads, &cursor, (IdQuad){{ANY, ANY, ANY, graph}});
    while (cursor_next(quads, &cursor))
        quads_remove(quads, cursor.quad);
    if (drops)
        ask_of_graph(quads, &quads->remove_graph, "DELETE FROM graphs WHERE g = ?", graph);
    quads->latest_graph = 0;
}

bool quads_begin(Quads *quads, bool writes) {
    quads_flush(quads);
    if (!database_begin(&quads->database, writes))
        return false;
    dictionary_refresh(&quads->dictionary);
    quads->latest_graph = 0;
    return true;
}

bool quads_begin_at_once(Quads *quads) {
    sqlite3_busy_timeout(quads->database.connection, 0);
    bool has_begun = quads_begin(quads, true);
    sqlite3_busy_timeout(quads->database.connection, PATIENCE_MILLISECONDS);
    return has_begun;
}

bool quads_end(Quads *quads, bool keep) {
    Database *database = &quads->database;
    if (keep && !has_failed(database->failure))
        quads_flush(quads);
    if (database_end(database, keep && !has_failed(database->failure)))
        return true;
    empty_batch(quads);
    dictionary_forget(&quads->dictionary);
    if (database->depth)
        dictionary_refresh(&quads->dictionary);
    quads->latest_graph = 0;
    return false;
}

bool quads_open(Quads *quads, Arena *arena, const char *path, Failure *failure) {
    *quads = (Quads){arena, {.failure = failure}, .batch = {.escape = arena->escape}};
    dictionary_init(&quads->dictionary, &quads->database, arena->escape);
    return database_open(&quads->database, arena, path);
}

void quads_close(Quads *quads) {
    database_close(&quads->database);
    dictionary_free(&quads->dictionary);
    arena_free(&quads->batch);
}
