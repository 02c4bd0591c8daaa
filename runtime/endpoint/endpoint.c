// Every operation of a store, as a query or an update for a server.
#include "runtime/endpoint/endpoint.h"

#include "runtime/store/queries.h"

typedef struct {
    Store store;
    Server *queries, *updates;
    Context pending; // holds what is not yet sent, so that a long crawl does not pile it up
    Terms operations, statements, triples; // each list is what follows the one before
    Term *graph;                           // of the triples, or NULL
    Table notes;                           // from a key to its Text
    Table new_notes;
} Endpoint;

static bool begin(Store *store) {
    Endpoint *endpoint = (Endpoint *)store;
    context_reset(&endpoint->pending);
    endpoint->pending.fuel = SIZE_MAX;
    endpoint->operations = endpoint->statements = endpoint->triples = (Terms){0};
    endpoint->graph = NULL;
    endpoint->new_notes = (Table){0};
    return true;
}

static Term *copy_of(Endpoint *endpoint, const RdfTerm *term) {
    Context *context = &endpoint->pending;
    Arena *arena = &context->arena;
    if (!iri_is_well_formed(term->sort == RDF_IRI ? term->text : term->datatype))
        fail(endpoint->updates->failure, "the data has an IRI that SPARQL cannot spell: <%.*s>",
             TEXT_ARGUMENTS(term->sort == RDF_IRI ? term->text : term->datatype));
    RdfTerm copy = {term->sort, text_copy(arena, term->text), text_copy(arena, term->datatype),
                    text_copy(arena, term->language)};
    return term_rdf(context, copy, NOWHERE);
}

static void end_graph(Endpoint *endpoint) {
    Context *context = &endpoint->pending;
    if (endpoint->graph)
        terms_add(context, &endpoint->statements,
                  TERM(context, OP_GRAPH, NOWHERE, endpoint->graph,
                       term_new(context, OP_GROUP, NOWHERE, endpoint->triples)));
    endpoint->graph = NULL;
    endpoint->triples.count = 0;
}

static bool add(void *state, const Quad *quad) {
    Endpoint *endpoint = state;
    Context *context = &endpoint->pending;
    if (quad->graph && quad->graph->sort != RDF_IRI)
        return fail(endpoint->updates->failure,
                    "SPARQL cannot add to a graph that a blank node names");
    if (quad->graph && !(endpoint->graph && rdf_equal(quad->graph, endpoint->graph->rdf))) {
        end_graph(endpoint);
        endpoint->graph = copy_of(endpoint, quad->graph);
    }
    Term *triple = TERM(context, OP_TRIPLE, NOWHERE, copy_of(endpoint, quad->subject),
                        copy_of(endpoint, quad->predicate), copy_of(endpoint, quad->object));
    terms_add(context, quad->graph ? &endpoint->triples : &endpoint->statements, triple);
    return !has_failed(endpoint->updates->failure);
}

static void insert_statements(Endpoint *endpoint) {
    Context *context = &endpoint->pending;
    end_graph(endpoint);
    Term *data = term_new(context, OP_GROUP, NOWHERE, endpoint->statements);
    if (data->count)
        terms_add(context, &endpoint->operations, TERM(context, OP_INSERT_DATA, NOWHERE, data));
    endpoint->statements.count = 0;
}

static bool is_pending(Endpoint *endpoint, const RdfTerm *graph) {
    end_graph(endpoint);
    FOR_TERMS (statement, endpoint->statements)
        if (statement->op == OP_GRAPH && rdf_equal(statement->arguments[0]->rdf, graph))
            return true;
    return false;
}

// The drop goes before the statements of other graphs, as one large INSERT costs a server much less
// than many small ones.
static bool drop(Store *store, const RdfTerm *graph) {
    Endpoint *endpoint = (Endpoint *)store;
    Context *context = &endpoint->pending;
    if (is_pending(endpoint, graph))
        insert_statements(endpoint);
    Term *operation = TERM(context, OP_DROP, NOWHERE, copy_of(endpoint, graph));
    terms_add(context, &endpoint->operations, term_flagged(context, operation, FLAG_SILENT));
    return !has_failed(endpoint->updates->failure);
}

static bool remember(Store *store, Text key, Text note) {
    Endpoint *endpoint = (Endpoint *)store;
    Arena *arena = endpoint->updates->arena;
    Text *copy = NEW(arena, Text);
    *copy = text_copy(arena, note);
    table_set(&endpoint->pending.arena, &endpoint->new_notes, text_copy(arena, key), copy);
    return true;
}

static bool send_pending(Endpoint *endpoint) {
    Server server = *endpoint->updates;
    server.context = &endpoint->pending;
    if (setjmp(endpoint->pending.escape) != 0)
        return fail(endpoint->updates->failure,
                    "the data is too large for one request\n"
                    "help: raise --max-output, or use the server's bulk loader");
    return server_update(&server,
                         term_new(server.context, OP_REQUEST, NOWHERE, endpoint->operations));
}

// Virtuoso gives one IRI the number 8192, which it also reserves. It then refuses an INSERT DATA
// into that graph and others. A request that starts by dropping its graphs is safe to send again.
static bool resend_graph_by_graph(Endpoint *endpoint) {
    Context *context = &endpoint->pending;
    Failure *failure = endpoint->updates->failure;
    Terms operations = endpoint->operations;
    if (operations.items[0]->op != OP_DROP || !strstr(failure->message, "'nodeID://8192'"))
        return false;
    *failure = (Failure){0};
    endpoint->operations = (Terms){0};
    FOR_TERMS (operation, operations)
        if (operation->op != OP_INSERT_DATA)
            terms_add(context, &endpoint->operations, operation);
        else
            FOR_ARGUMENTS (statement, operation->arguments[0])
                terms_add(context, &endpoint->operations,
                          term_with(context, operation, 0, group_of(context, statement)));
    return send_pending(endpoint);
}

static bool end(Store *store, bool keep) {
    Endpoint *endpoint = (Endpoint *)store;
    if (!keep)
        return true;
    insert_statements(endpoint);
    if (endpoint->operations.count &&
        !(server_get_acquainted(endpoint->updates) &&
          (send_pending(endpoint) || resend_graph_by_graph(endpoint))))
        return false;
    for (size_t i = 0; i < endpoint->new_notes.entries.count; i++) {
        TableEntry entry = endpoint->new_notes.entries.items[i];
        table_set(endpoint->updates->arena, &endpoint->notes, entry.key, entry.value);
    }
    return true;
}

static bool recall(Store *store, Text key, Arena *arena, Text *note) {
    const Text *kept = table_get(&((Endpoint *)store)->notes, key);
    *note = kept ? text_copy(arena, *kept) : (Text){0};
    return true;
}

static bool run(Store *store, Term *program, const Answers *answers) {
    const Endpoint *endpoint = (Endpoint *)store;
    bool is_query = program->op == OP_QUERY;
    Server *server = is_query ? endpoint->queries : endpoint->updates;
    Context *usual = server->context;
    server->context = store->context;
    server->reads_pages = store->reads_pages;
    bool is_done =
        is_query ? server_query(server, program, answers) : server_update(server, program);
    server->context = usual;
    return is_done;
}

typedef struct {
    QuadSink *sink;
    void *state;
    Failure *failure;
} Dump;

static bool dump_row(void *state, const RdfTerm *const *cells) {
    const Dump *dump = state;
    if (!cells[0] || !cells[1] || !cells[2])
        return fail(dump->failure, "the endpoint gave a triple with a part missing");
    return dump->sink(dump->state, &(Quad){cells[0], cells[1], cells[2], cells[3]});
}

// One query, as a blank node's label means nothing outside its own answer.
static bool dump(Store *store, QuadSink *sink, void *state) {
    Server *server = ((Endpoint *)store)->queries;
    Context *context = server->context;
    if (!server_get_acquainted(server))
        return false;
    server->reads_pages = store->reads_pages;
    Term *parts[4];
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        parts[i] = named_variable(context, text_slice(TEXT("spog"), i, i + 1));
    Term *triple = TERM(context, OP_TRIPLE, NOWHERE, parts[0], parts[1], parts[2]);
    Term *triples = group_of(context, triple);
    Term *quads = group_of(context, in_graph(context, parts[3], triple));
    if (server->is_virtuoso)
        triples = virtuoso_default_graph_alone(context, &server->virtuoso, triples);
    Term *either = TERM(context, OP_UNION, NOWHERE, triples, quads);
    Term *form = term_new(context, OP_SELECT, NOWHERE, (Terms){parts, COUNT_OF(parts), 0});
    Answers answers = {.row = dump_row, .state = &(Dump){sink, state, server->failure}};
    return server_query(server, query_of(context, form, either), &answers);
}

static void close_endpoint(Store *store) {
    context_free(&((Endpoint *)store)->pending);
}

Store *endpoint_open(Server *queries, Server *updates) {
    Endpoint *endpoint = NEW(&queries->context->arena, Endpoint);
    *endpoint = (Endpoint){{begin, add, drop, remember, end, recall, run, dump, close_endpoint,
                            .context = queries->context},
                           .queries = queries,
                           .updates = updates};
    context_init(&endpoint->pending, updates->context->limits);
    endpoint->pending.arena.escape = endpoint->pending.scratch.escape = &updates->context->escape;
    return &endpoint->store;
}
