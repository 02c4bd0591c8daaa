// The store that SQLite keeps, in memory or in a file.
#include "runtime/eval/embedded.h"

#include "runtime/eval/evaluator.h"
#include "runtime/eval/update.h"

typedef struct {
    Store store;
    Runtime *runtime;
    Quads quads;
    Arena scratch;
    sqlite3_stmt *write_note, *read_note;
} Embedded;

static bool is_well(const Store *store) {
    return !has_failed(store->quads->database.failure);
}

static bool begin(Store *store) {
    return quads_begin(store->quads, true);
}

static bool add(void *state, const Quad *quad) {
    return update_add_quad(((Store *)state)->quads, quad);
}

static bool drop(Store *store, const RdfTerm *graph) {
    quads_clear_graph(store->quads, dictionary_store(&store->quads->dictionary, graph), true);
    return is_well(store);
}

static bool remember(Store *store, Text key, Text note) {
    Database *database = &store->quads->database;
    sqlite3_stmt **statement = &((Embedded *)store)->write_note;
    if (!is_well(store) ||
        !database_prepare(database, statement, "REPLACE INTO notes VALUES (?, ?)"))
        return false;
    database_bind(*statement, 1, key);
    database_bind(*statement, 2, note);
    database_step(database, *statement);
    return is_well(store);
}

static bool end(Store *store, bool keep) {
    return quads_end(store->quads, keep) || (!keep && is_well(store));
}

static bool recall(Store *store, Text key, Arena *arena, Text *note) {
    Database *database = &store->quads->database;
    sqlite3_stmt **statement = &((Embedded *)store)->read_note;
    *note = (Text){0};
    if (!database_prepare(database, statement, "SELECT note FROM notes WHERE key = ?"))
        return false;
    database_bind(*statement, 1, key);
    if (database_step(database, *statement)) {
        const char *bytes = sqlite3_column_blob(*statement, 0);
        *note = text_copy(arena,
                          (Text){bytes, bytes ? (size_t)sqlite3_column_bytes(*statement, 0) : 0});
        sqlite3_reset(*statement);
    }
    return is_well(store);
}

static bool run(Store *store, Term *program, const Answers *answers) {
    return evaluate_program(((Embedded *)store)->runtime, program, answers);
}

static bool dump_quad(Embedded *embedded, IdQuad quad, QuadSink *sink, void *state) {
    RdfTerm terms[QUAD_PARTS];
    arena_reset(&embedded->scratch);
    for (size_t i = 0; i < QUAD_PARTS && quad.ids[i]; i++)
        terms[i] = dictionary_rdf(&embedded->quads.dictionary, &embedded->scratch, quad.ids[i]);
    return is_well(&embedded->store) &&
           sink(state, &(Quad){&terms[SUBJECT], &terms[PREDICATE], &terms[OBJECT],
                               quad.ids[GRAPH] ? &terms[GRAPH] : NULL});
}

static bool dump(Store *store, QuadSink *sink, void *state) {
    Quads *quads = store->quads;
    if (!quads_begin(quads, false))
        return false;
    Cursor cursor = {0};
    bool goes_on = true;
    for (cursor_start(quads, &cursor, (IdQuad){{ANY, ANY, ANY, ANY}});
         goes_on && cursor_next(quads, &cursor);)
        goes_on = dump_quad((Embedded *)store, cursor.quad, sink, state);
    quads_end_cursors(quads);
    return quads_end(quads, true) && goes_on;
}

static void close_embedded(Store *store) {
    quads_close(store->quads);
    arena_free(&((Embedded *)store)->scratch);
}

Store *embedded_open(Runtime *runtime, const char *path) {
    Arena *arena = &runtime->program->context->arena;
    Embedded *embedded = NEW(arena, Embedded);
    *embedded = (Embedded){{begin, add, drop, remember, end, recall, run, dump, close_embedded,
                            .context = runtime->program->context, .quads = &embedded->quads,
                            .is_in_memory = !path},
                           runtime,
                           .scratch = {.escape = arena->escape}};
    if (quads_open(&embedded->quads, arena, path, runtime->failure))
        return &embedded->store;
    close_embedded(&embedded->store);
    return NULL;
}
