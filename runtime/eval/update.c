// SPARQL 1.1 Update: section 3.1 changes quads, and section 3.2 whole graphs.
#include "runtime/eval/update.h"

#include "ir/core/query_builders.h"
#include "ir/plan/delegate.h"
#include "runtime/eval/template.h"
#include "runtime/http/url.h"
#include "runtime/web/web.h"

#define BLANKS_AT_ENDPOINT "an update with calls cannot change an endpoint's blank nodes"

typedef struct {
    Evaluation *evaluation;
    IdQuads deleted, inserted;
} Changes;

static Term *present(Term *term) {
    return term->op == OP_NOTHING ? NULL : term;
}

static bool binds_blank(Evaluation *evaluation, const Template *template) {
    for (size_t i = 0; i < template->parts.count; i++) {
        const Slot *slot = template->parts.items[i];
        if (slot && slot->term &&
            dictionary_value(evaluation->dictionary, slot->id).tag == VALUE_BLANK)
            return true;
    }
    return false;
}

static Changes find_changes(Evaluator *evaluator, const Term *modify) {
    Term *with = present(modify->arguments[MODIFY_WITH]);
    Term *where = modify->arguments[MODIFY_WHERE];
    Evaluation *evaluation = evaluation_new(evaluator, modify->arguments[MODIFY_USING], with);
    NodePlanner planner = planner_new(evaluation, (Terms){0});
    Node *solutions = plan_group(
        &planner, evaluator->quads ? where : delegate(evaluation->context, where, (Terms){0}));
    Template deleted = plan_template(&planner, modify->arguments[MODIFY_DELETE], with);
    Template inserted = plan_template(&planner, modify->arguments[MODIFY_INSERT], with);
    Changes changes = {.evaluation = evaluation};
    FOR_SOLUTIONS(evaluation, solutions) {
        if (!evaluator->quads &&
            (binds_blank(evaluation, &deleted) || binds_blank(evaluation, &inserted)))
            fail(evaluator->runtime->failure, BLANKS_AT_ENDPOINT);
        template_instantiate(evaluation, &deleted, &changes.deleted);
        template_instantiate(evaluation, &inserted, &changes.inserted);
    }
    return changes;
}

static Id stored_id(TermDictionary *dictionary, Id id) {
    if (!id_is_transient(id))
        return id;
    RdfTerm term = dictionary_rdf(dictionary, &dictionary->arena, id);
    return dictionary_store(dictionary, &term);
}

static void add_ids(Quads *quads, IdQuad quad) {
    for (size_t i = 0; i < QUAD_PARTS; i++)
        quad.ids[i] = stored_id(&quads->dictionary, quad.ids[i]);
    quads_add(quads, quad);
}

// No quad of the store has a transient Id, so to remove one does nothing.
static void apply_changes(Quads *quads, Changes changes) {
    for (size_t i = 0; i < changes.deleted.count; i++)
        quads_remove(quads, changes.deleted.items[i]);
    for (size_t i = 0; i < changes.inserted.count; i++)
        add_ids(quads, changes.inserted.items[i]);
}

static Term *data_of(Evaluation *evaluation, Operator op, IdQuads quads) {
    Context *context = evaluation->context;
    Span span = {0};
    Terms data = {0};
    for (size_t i = 0; i < quads.count; i++) {
        Term *parts[QUAD_PARTS] = {0};
        for (size_t j = 0; j < QUAD_PARTS && quads.items[i].ids[j]; j++)
            parts[j] = term_rdf(
                context, evaluation_rdf(evaluation, &context->arena, quads.items[i].ids[j]), span);
        Term *triple = term_new(context, OP_TRIPLE, span, (Terms){parts, GRAPH, 0});
        terms_add(context, &data, parts[GRAPH] ? in_graph(context, parts[GRAPH], triple) : triple);
    }
    return TERM(context, op, span, term_new(context, OP_GROUP, span, data));
}

static void send_changes(Changes changes) {
    Context *context = changes.evaluation->context;
    Runtime *runtime = changes.evaluation->runtime;
    Terms operations = {0};
    if (changes.deleted.count)
        terms_add(context, &operations,
                  data_of(changes.evaluation, OP_DELETE_DATA, changes.deleted));
    if (changes.inserted.count)
        terms_add(context, &operations,
                  data_of(changes.evaluation, OP_INSERT_DATA, changes.inserted));
    if (operations.count && !has_failed(runtime->failure))
        runtime->store->run(runtime->store, term_new(context, OP_REQUEST, NOWHERE, operations),
                            NULL);
}

static void send_operation(Evaluator *evaluator, Term *operation) {
    Context *context = evaluator->runtime->program->context;
    Store *store = evaluator->runtime->store;
    if (is_pure(operation))
        store->run(store, TERM(context, OP_REQUEST, operation->span, operation), NULL);
    else
        send_changes(find_changes(evaluator, operation));
}

static IdQuad ids_of(Evaluator *evaluator, Value quad) {
    IdQuad ids = {0};
    for (size_t i = 0; i < QUAD_PARTS; i++) {
        Value part = ((const Value *)quad.object)[i];
        if (!evaluator->quads && part.tag == VALUE_BLANK)
            fail(evaluator->runtime->failure, BLANKS_AT_ENDPOINT);
        ids.ids[i] = dictionary_id(evaluator->dictionary, part);
    }
    return ids;
}

void update_quads(Evaluator *evaluator, Items deleted, Items inserted) {
    Changes changes = {0};
    for (size_t i = 0; i < deleted.count + inserted.count; i++) {
        bool is_old = i < deleted.count;
        IdQuad quad =
            ids_of(evaluator, is_old ? deleted.items[i] : inserted.items[i - deleted.count]);
        if (evaluator->quads)
            (is_old ? quads_remove : add_ids)(evaluator->quads, quad);
        else
            PUSH(&evaluator->arena, *(is_old ? &changes.deleted : &changes.inserted), quad);
    }
    if (evaluator->quads) {
        quads_flush(evaluator->quads);
        return;
    }
    Context *context = evaluator->runtime->program->context;
    changes.evaluation = evaluation_new(evaluator, term_constant(context, OP_LIST, NOWHERE), NULL);
    send_changes(changes);
}

bool update_add_quad(void *state, const Quad *quad) {
    Quads *quads = state;
    TermDictionary *dictionary = &quads->dictionary;
    IdQuad ids = {0};
    ids.ids[SUBJECT] = dictionary_store(dictionary, quad->subject);
    ids.ids[PREDICATE] = dictionary_store(dictionary, quad->predicate);
    ids.ids[OBJECT] = dictionary_store(dictionary, quad->object);
    ids.ids[GRAPH] = quad->graph ? dictionary_store(dictionary, quad->graph) : 0;
    quads_add(quads, ids);
    return !has_failed(quads->database.failure);
}

static void load(Evaluator *evaluator, const Term *operation) {
    Runtime *runtime = evaluator->runtime;
    Failure ignored = {0};
    Failure *failure = operation->flags & FLAG_SILENT ? &ignored : runtime->failure;
    Text iri = text_copy(&evaluator->arena, operation->arguments[0]->rdf->text);
    bool is_file = text_starts_with(iri, TEXT("file://")) || !iri_is_absolute(iri);
    Text source = is_file ? rdf_path_of_iri(&evaluator->arena, iri) : iri;
    if (is_file ? !source.length : !url_is_http(iri.bytes)) {
        fail(failure, "%s is not an http or https URL, nor a file on this machine", iri.bytes);
        return;
    }
    Destination destination = {.add = update_add_quad,
                               .state = evaluator->quads,
                               .graph = operation->count > 1 ? operation->arguments[1]->rdf : NULL};
    if (quads_begin(evaluator->quads, true))
        quads_end(evaluator->quads, web_load(runtime->web, source.bytes, destination, failure));
}

static Id graph_id(Evaluator *evaluator, const Term *graph) {
    return graph->op == OP_RDF ? dictionary_id_of_rdf(evaluator->dictionary, graph->rdf) : 0;
}

// Whether the operation's first graph is there, or is not, as it must be.
static bool check_graph(Evaluator *evaluator, const Term *operation) {
    const Term *graph = operation->arguments[0];
    Id id = graph_id(evaluator, graph);
    bool exists = !id || quads_graph_from(evaluator->quads, id) == id;
    if (exists != (operation->op == OP_CREATE))
        return true;
    if (!(operation->flags & FLAG_SILENT))
        fail(evaluator->runtime->failure, "%s failed: the graph <%.*s> %s",
             operators[operation->op].spelling, TEXT_ARGUMENTS(graph->rdf->text),
             exists ? "already exists" : "does not exist");
    return false;
}

static void clear(Evaluator *evaluator, const Term *graph, bool drops) {
    Quads *quads = evaluator->quads;
    if (graph->op != OP_NAMED_GRAPHS)
        quads_clear_graph(quads, graph_id(evaluator, graph), drops);
    if (graph->op == OP_NAMED_GRAPHS || graph->op == OP_ALL_GRAPHS)
        for (Id named = 0; (named = quads_graph_from(quads, named + 1));)
            quads_clear_graph(quads, named, drops);
}

static void transfer(Evaluator *evaluator, const Term *operation) {
    Quads *quads = evaluator->quads;
    Id from = graph_id(evaluator, operation->arguments[0]);
    Id to = stored_id(evaluator->dictionary, graph_id(evaluator, operation->arguments[1]));
    if (from == to)
        return;
    IdQuads copied = {0};
    Cursor cursor = {0};
    for (cursor_start(quads, &cursor, (IdQuad){{ANY, ANY, ANY, from}});
         cursor_next(quads, &cursor);) {
        PUSH(&evaluator->arena, copied, cursor.quad);
        copied.items[copied.count - 1].ids[GRAPH] = to;
    }
    if (operation->op != OP_ADD_GRAPH)
        quads_clear_graph(quads, to, false);
    if (operation->op == OP_MOVE_GRAPH)
        quads_clear_graph(quads, from, true);
    quads_create_graph(quads, to);
    apply_changes(quads, (Changes){.inserted = copied});
}

static void manage_graph(Evaluator *evaluator, const Term *operation) {
    const Term *graph = operation->arguments[0];
    if (operation->op == OP_CREATE)
        quads_create_graph(evaluator->quads,
                           stored_id(evaluator->dictionary, graph_id(evaluator, graph)));
    else if (operation->op == OP_CLEAR || operation->op == OP_DROP)
        clear(evaluator, graph, operation->op == OP_DROP);
    else
        transfer(evaluator, operation);
}

static void apply_operation(Evaluator *evaluator, Term *operation) {
    switch (operation->op) {
    case OP_INSERT_DATA:
    case OP_DELETE_DATA:
    case OP_DELETE_WHERE:
    case OP_MODIFY:
        apply_changes(
            evaluator->quads,
            find_changes(evaluator, as_modify(evaluator->runtime->program->context, operation)));
        break;
    case OP_LOAD:
        load(evaluator, operation);
        break;
    default:
        if (check_graph(evaluator, operation))
            manage_graph(evaluator, operation);
    }
    quads_flush(evaluator->quads);
}

void update_run(Evaluator *evaluator, const Term *request) {
    for (size_t i = 0; i < request->count && !has_failed(evaluator->runtime->failure); i++) {
        (evaluator->quads ? apply_operation : send_operation)(evaluator, request->arguments[i]);
        evaluator_sweep(evaluator);
    }
}
