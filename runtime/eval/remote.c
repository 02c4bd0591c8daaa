// Patterns that a server answers: SERVICE, and the store's own endpoint. The values that a pattern
// is joined on, its key, go with it. A request carries the key that is needed now and those that
// will likely follow, so that rows share requests.
#include "ir/core/query_builders.h"
#include "runtime/endpoint/protocol.h"
#include "runtime/eval/tables.h"
#include "runtime/web/web.h"

enum { KEYS_IN_A_REQUEST = 400, ROWS_TO_GUESS_FROM = 20000 };

// The first row in which a value was seen. The rows after it are the guess at what comes next.
typedef struct {
    Id id;
    const Relation *rows;
    size_t row;
} ValueOrigin;

void note_origins(Evaluator *evaluator, const Relation *rows, size_t first) {
    for (size_t i = first * rows->width; i < rows->cells.count; i++) {
        const Id *id = &rows->cells.items[i];
        if (!*id || table_get(&evaluator->origins, KEY_OF(*id)))
            continue;
        ValueOrigin *origin = NEW(&evaluator->arena, ValueOrigin);
        *origin = (ValueOrigin){*id, rows, i / rows->width};
        table_set(&evaluator->arena, &evaluator->origins, KEY_OF(origin->id), origin);
    }
}

typedef struct {
    Join join; // its last column is the number of the row's key, as the server may respell a value
    Evaluation *evaluation;
    Term *service, *pattern;
    Terms variables; // of the join's columns
    Slots key_slots; // the service's IRI, or a slot that stays unbound, and then variables
    Relation keys;   // those that have been sent
    Id *key, *guess;
    size_t *sources;  // the column of an origin that each part of a guess comes from
    size_t first_key; // of the request that is under way
    Node *local;      // matches the pattern here, where its GRAPH is a value; may be NULL
    bool is_local;
} Remote;

static Slot *number_slot(const Remote *remote) {
    return remote->join.columns.items[remote->join.columns.count - 1];
}

static bool can_spell(const Remote *remote, Id id) {
    Value value = dictionary_value(remote->evaluation->dictionary, id);
    return value_is_rdf(value) && value.tag != VALUE_BLANK &&
           (value.tag != VALUE_IRI || iri_is_well_formed(value.term->text));
}

static void add_guess(Remote *remote, const Id *row, size_t width) {
    for (size_t i = 0; i < remote->key_slots.count; i++) {
        bool is_from_row = remote->sources[i] < width;
        remote->guess[i] = is_from_row ? row[remote->sources[i]] : remote->key[i];
        if (is_from_row && !can_spell(remote, remote->guess[i]))
            return;
    }
    relation_add_new(&remote->keys, remote->guess);
}

// The parts of the key that the origin's row does not hold stay as they are.
static void add_guesses(Remote *remote, const ValueOrigin *origin) {
    const Relation *rows = origin->rows;
    const Id *row = relation_row(rows, origin->row);
    for (size_t i = 0; i < remote->key_slots.count; i++) {
        size_t *source = &remote->sources[i];
        for (*source = i && remote->key[i] ? 0 : rows->width;
             *source < rows->width && row[*source] != remote->key[i];)
            ++*source;
    }
    for (size_t i = 1; i < rows->count && i < ROWS_TO_GUESS_FROM &&
                       remote->keys.count - remote->first_key < KEYS_IN_A_REQUEST;
         i++)
        add_guess(remote, relation_row(rows, (origin->row + i) % rows->count), rows->width);
}

static void choose_keys(Remote *remote) {
    remote->first_key = remote->keys.count;
    relation_add(&remote->keys, remote->key);
    for (size_t i = 1; i < remote->key_slots.count; i++) {
        const ValueOrigin *origin =
            table_get(&remote->evaluation->evaluator->origins, KEY_OF(remote->key[i]));
        if (origin && origin->row < origin->rows->count)
            add_guesses(remote, origin);
    }
}

static Term *row_of_key(const Remote *remote, size_t number, bool is_header) {
    Evaluation *evaluation = remote->evaluation;
    Context *context = evaluation->context;
    Span span = remote->service->span;
    const Id *key = relation_row(&remote->keys, number);
    Terms cells = {0};
    for (size_t i = 1; i < remote->key_slots.count; i++)
        if (key[i])
            terms_add(
                context, &cells,
                is_header
                    ? remote->key_slots.items[i]->term
                    : term_rdf(context, evaluation_rdf(evaluation, &context->arena, key[i]), span));
    terms_add(context, &cells,
              is_header ? number_slot(remote)->term : term_integer(context, number, span));
    return term_new(context, OP_LIST, span, cells);
}

static Term *query_for_keys(const Remote *remote) {
    Context *context = remote->evaluation->context;
    Span span = remote->service->span;
    Terms rows = TERMS(row_of_key(remote, remote->first_key, true));
    for (size_t number = remote->first_key; number < remote->keys.count; number++)
        terms_add(context, &rows, row_of_key(remote, number, false));
    Term *where = rows.items[0]->count == 1
                      ? remote->pattern
                      : TERM(context, OP_GROUP, span, term_new(context, OP_VALUES, span, rows),
                             remote->pattern);
    Term *query =
        algebra_query(context, term_new(context, OP_SELECT, span, remote->variables), where);
    if (remote->service->arguments[0]->op == OP_NOTHING)
        query->arguments[QUERY_DATASET] = remote->evaluation->dataset.clauses;
    return query;
}

static bool add_answer(void *state, const RdfTerm *const *cells) {
    Remote *remote = state;
    Join *join = &remote->join;
    size_t last = join->columns.count - 1;
    for (size_t i = 0; i <= last; i++) {
        bool is_key = i + 1 < remote->key_slots.count && remote->key[i + 1];
        join->buffer[i] = cells[i] && !is_key
                              ? dictionary_id_of_rdf(remote->evaluation->dictionary, cells[i])
                              : 0;
    }
    if (remote->first_key + 1 == remote->keys.count)
        join->buffer[last] = id_of_count(remote->first_key);
    if (join->buffer[last] < id_of_count(remote->first_key) ||
        join->buffer[last] >= id_of_count(remote->keys.count))
        return fail(remote->evaluation->runtime->failure,
                    "the server's answer does not fit the VALUES that it was sent");
    relation_add(&join->rows, join->buffer);
    return true;
}

// A service gets no credentials. Its IRI may come from the data, and is then guarded as a link is.
static Server *server_of(Evaluation *evaluation, Text iri) {
    Runtime *runtime = evaluation->runtime;
    Context *context = runtime->program->context;
    Arena *arena = &context->arena;
    Server *server = table_get(&evaluation->evaluator->servers, iri);
    if (server)
        return server;
    server = NEW(arena, Server);
    iri = text_copy(arena, iri);
    *server = (Server){.context = context,
                       .arena = arena,
                       .prologue = &runtime->program->prologue,
                       .http = runtime->http,
                       .failure = runtime->failure,
                       .url = iri.bytes,
                       .is_guarded = !web_trusts_host(runtime->web, iri)};
    table_set(arena, &evaluation->evaluator->servers, iri, server);
    return server;
}

static bool ask(Remote *remote) {
    Evaluation *evaluation = remote->evaluation;
    Store *store = evaluation->runtime->store;
    Answers answers = {.row = add_answer, .state = remote};
    if (remote->service->arguments[0]->op == OP_NOTHING)
        return store->run(store, query_for_keys(remote), &answers);
    Value iri = dictionary_value(evaluation->dictionary, remote->key[0]);
    if (iri.tag != VALUE_IRI)
        return fail(evaluation->runtime->failure,
                    "SERVICE needs an IRI\nhelp: bind its variable to one before it");
    if (text_starts_with(iri.term->text, TEXT("http://wikiba.se/ontology#")))
        return fail(evaluation->runtime->failure,
                    "only Wikibase's own endpoints have the service <%.*s>\n"
                    "help: send the query to one with --endpoint, or match rdfs:label",
                    TEXT_ARGUMENTS(iri.term->text));
    return server_query(server_of(evaluation, iri.term->text), query_for_keys(remote), &answers);
}

// A SERVICE SILENT that fails has one solution, which binds nothing.
static void keep_silent(Remote *remote, size_t row_count) {
    Join *join = &remote->join;
    *remote->evaluation->runtime->failure = (Failure){0};
    relation_truncate(&join->rows, row_count);
    memset(join->buffer, 0, join->columns.count * sizeof(Id));
    for (size_t number = remote->first_key; number < remote->keys.count; number++) {
        join->buffer[join->columns.count - 1] = id_of_count(number);
        relation_add(&join->rows, join->buffer);
    }
}

static void fetch(Remote *remote) {
    size_t row_count = remote->join.rows.count;
    choose_keys(remote);
    if (!ask(remote) && remote->service->flags & FLAG_SILENT)
        keep_silent(remote, row_count);
    note_origins(remote->evaluation->evaluator, &remote->join.rows, row_count);
}

static bool names_graph(const Term *pattern, const Term *variable) {
    FOR_ARGUMENTS (argument, pattern)
        if (names_graph(argument, variable))
            return true;
    return pattern->op == OP_GRAPH && term_equal(pattern->arguments[0], variable);
}

static bool reads_value(const Remote *remote) {
    for (size_t i = 0; remote->local && i < remote->join.columns.count; i++) {
        const Slot *column = remote->join.columns.items[i];
        if (is_object_id(remote->evaluation->dictionary, column->id) &&
            names_graph(remote->pattern, column->term))
            return true;
    }
    return false;
}

// A value that cannot be sent is joined here instead. But one answer's blank node is not known in
// the next, and to find it nowhere would be wrong.
static bool read_key(Remote *remote) {
    Evaluation *evaluation = remote->evaluation;
    for (size_t i = 0;
         remote->service->arguments[0]->op == OP_NOTHING && i < remote->join.columns.count; i++)
        if (dictionary_value(evaluation->dictionary, remote->join.columns.items[i]->id).tag ==
            VALUE_BLANK)
            return fail(evaluation->runtime->failure,
                        "this program asks the endpoint about a blank node of an earlier answer, "
                        "which SPARQL cannot do\n"
                        "help: match all that is needed of it in one pattern, before any call");
    read_slots(remote->key_slots, remote->key);
    for (size_t i = 1; i < remote->key_slots.count; i++)
        remote->key[i] = can_spell(remote, remote->key[i]) ? remote->key[i] : 0;
    return true;
}

static bool next_remote(Evaluation *evaluation, Node *node, bool is_first) {
    Remote *remote = (Remote *)node;
    if (is_first)
        remote->is_local = reads_value(remote);
    if (remote->is_local)
        return advance(evaluation, remote->local, is_first);
    if (is_first) {
        if (evaluation_has_failed(evaluation) || !read_key(remote))
            return false;
        size_t number = relation_find(&remote->keys, remote->key);
        if (number == remote->keys.count)
            fetch(remote);
        assign(evaluation, number_slot(remote), id_of_count(number));
        node->mark = evaluation->trail.count;
    }
    return join_next(evaluation, node, is_first);
}

static Term *pattern_of(const NodePlanner *planner, const Term *service) {
    Context *context = planner->evaluation->context;
    Term *group = service->arguments[1];
    const Dataset *dataset = &planner->evaluation->dataset;
    Term *graph = planner->graph            ? planner->graph->term
                  : dataset->clauses->count ? NULL
                                            : dataset->with;
    if (!graph || service->arguments[0]->op != OP_NOTHING)
        return group;
    return group_of(context, TERM(context, OP_GRAPH, group->span, graph, group));
}

static Node *plan_local(NodePlanner *planner, const Remote *remote) {
    if (remote->service->arguments[0]->op != OP_NOTHING ||
        !term_contains(remote->pattern, OP_GRAPH))
        return NULL;
    size_t assumed = planner->assumed.count;
    Node *local = plan_group(planner, remote->service->arguments[1]);
    forget_assumptions(planner, assumed);
    return local;
}

// The variables that may be in a key come first: those that each solution binds.
Node *plan_service(NodePlanner *planner, Term *service) {
    Evaluation *evaluation = planner->evaluation;
    Context *context = evaluation->context;
    Arena *arena = evaluation->arena;
    Remote *remote = NEW(arena, Remote);
    *remote = (Remote){.evaluation = evaluation, service, pattern_of(planner, service)};
    Terms all = variables_in_scope(context, remote->pattern);
    Terms certain = variables_among(context, all, certain_variables(context, remote->pattern));
    Term *number = variable_at(context, TEXT("squallc_key"), service->span);
    remote->variables = variables_united(context, certain, all);
    terms_add(context, &remote->variables, number);
    remote->join = join_new(evaluation, next_remote, slots_of(planner, remote->variables));
    Term *iri = service->arguments[0];
    PUSH(arena, remote->key_slots,
         iri->op == OP_NOTHING ? slot_new(planner) : slot_of(planner, iri));
    for (size_t i = 0; i < certain.count; i++)
        PUSH(arena, remote->key_slots, remote->join.columns.items[i]);
    size_t width = remote->key_slots.count;
    remote->keys = (Relation){arena, .width = width};
    remote->key = NEW_ARRAY(arena, Id, width);
    remote->guess = NEW_ARRAY(arena, Id, width);
    remote->sources = NEW_ARRAY(arena, size_t, width);
    remote->local = plan_local(planner, remote);
    return &remote->join.node;
}
