// The four forms of a query (SPARQL 1.1, section 16), each as rows of Ids.
#include "runtime/eval/forms.h"

#include "ir/core/algebra.h"
#include "ir/plan/delegate.h"
#include "runtime/eval/matcher.h"
#include "runtime/machine/machine.h"

typedef struct {
    Query *query;
    RowSink *sink;
    void *state;
} QueryOutput;

static bool give_row(const QueryOutput *output) {
    Query *query = output->query;
    if (query->width)
        read_slots(query->selection.columns, query->row);
    return output->sink(output->state, query->row);
}

static bool give_triples(const QueryOutput *output) {
    Query *query = output->query;
    query->triples.count = 0;
    template_instantiate(query->evaluation, &query->template, &query->triples);
    for (size_t i = 0; i < query->triples.count; i++) {
        const Id *triple = query->triples.items[i].ids;
        if (relation_add_new(&query->seen, triple) && !output->sink(output->state, triple))
            return false;
    }
    return true;
}

static bool note_resources(const QueryOutput *output) {
    Query *query = output->query;
    for (size_t i = 0; i < query->described.count; i++)
        if (query->described.items[i]->id)
            relation_add_new(&query->seen, &query->described.items[i]->id);
    return true;
}

static bool reads_value(const Query *query) {
    return query->graph && is_object_id(query->evaluation->dictionary, query->graph->id);
}

// A description is a resource's triples, and the descriptions of the blank nodes that they lead to.
static bool describe_here(const QueryOutput *output) {
    Evaluation *evaluation = output->query->evaluation;
    Relation *resources = &output->query->seen;
    Matcher matcher = {.graph = reads_value(output->query) ? output->query->graph : NULL};
    const Id *triple = matcher.cursor.quad.ids;
    for (size_t i = 0; i < resources->count; i++)
        for (matcher_start(evaluation, &matcher, resources->cells.items[i], ANY, ANY);
             matcher_next(evaluation, &matcher);) {
            if (dictionary_value(evaluation->dictionary, triple[OBJECT]).tag == VALUE_BLANK)
                relation_add_new(resources, &triple[OBJECT]);
            if (!output->sink(output->state, triple))
                return false;
        }
    return true;
}

static bool keep_triple(void *state, const Quad *quad) {
    Query *query = state;
    TermDictionary *dictionary = query->evaluation->dictionary;
    IdQuad triple = {{dictionary_id_of_rdf(dictionary, quad->subject),
                      dictionary_id_of_rdf(dictionary, quad->predicate),
                      dictionary_id_of_rdf(dictionary, quad->object)}};
    PUSH(query->evaluation->arena, query->triples, triple);
    return true;
}

static bool describe_at_endpoint(const QueryOutput *output) {
    Query *query = output->query;
    Context *context = query->evaluation->context;
    Store *store = query->evaluation->runtime->store;
    Span span = query->form->span;
    Terms iris = {0};
    for (size_t i = 0; i < query->seen.count; i++) {
        Value value = dictionary_value(query->evaluation->dictionary, query->seen.cells.items[i]);
        if (value.tag == VALUE_IRI)
            terms_add(context, &iris, term_rdf(context, *value.term, span));
    }
    Term *describe = algebra_query(context, term_new(context, OP_DESCRIBE, span, iris),
                                   term_constant(context, OP_GROUP, span));
    describe->arguments[QUERY_DATASET] = query->evaluation->dataset.clauses;
    query->triples.count = 0;
    bool goes_on = !iris.count ||
                   store->run(store, describe, &(Answers){.triple = keep_triple, .state = query});
    for (size_t i = 0; goes_on && i < query->triples.count; i++)
        goes_on = output->sink(output->state, query->triples.items[i].ids);
    return goes_on;
}

static CallSite site_of(const Evaluator *evaluator, const Term *query) {
    Term *dataset = query->arguments[QUERY_DATASET];
    if (dataset->count)
        return (CallSite){.dataset = dataset};
    CallSite site = evaluator->site;
    site.dataset = site.dataset ? site.dataset : dataset;
    return site;
}

bool query_fits_site(const Query *query) {
    const Dataset *dataset = &query->evaluation->dataset;
    CallSite site = site_of(query->evaluation->evaluator, query->term);
    return (site.dataset == dataset->clauses ||
            !(site.dataset->count || dataset->clauses->count)) &&
           site.with == dataset->with && !site.graph == !query->graph;
}

// An object may have been changed in place since the last run.
static void begin_epoch(const Query *query, const Value *parameters) {
    Evaluation *evaluation = query->evaluation;
    const Machine *machine = evaluation->runtime->machine;
    size_t change_count = machine ? machine_change_count(machine) : 0;
    bool may_differ = reads_value(query) || change_count != evaluation->change_count;
    for (size_t i = 0; i < query->parameters.count; i++)
        may_differ |= parameters[i].tag >= VALUE_OBJECT;
    evaluation->epoch += may_differ;
    evaluation->change_count = change_count;
}

bool query_run(Query *query, const Value *parameters, RowSink *sink, void *state) {
    Evaluation *evaluation = query->evaluation;
    Operator form = query->form->op;
    QueryOutput output = {query, sink, state};
    bool (*take)(const QueryOutput *) = form == OP_CONSTRUCT  ? give_triples
                                        : form == OP_DESCRIBE ? note_resources
                                                              : give_row;
    rewind_trail(evaluation, 0);
    relation_clear(&query->seen);
    for (size_t i = 0; i < query->parameters.count; i++)
        assign_fixed(evaluation, query->parameters.items[i],
                     dictionary_id(evaluation->dictionary, parameters[i]));
    if (query->graph)
        assign(evaluation, query->graph, evaluation->evaluator->site.graph);
    begin_epoch(query, parameters);
    note_resources(&output);
    FOR_SOLUTIONS(evaluation, query->selection.node) {
        bool goes_on = take(&output);
        if (!goes_on || form == OP_ASK)
            return goes_on;
    }
    if (form != OP_DESCRIBE || evaluation_has_failed(evaluation))
        return true;
    return evaluation->evaluator->quads || reads_value(query) ? describe_here(&output)
                                                              : describe_at_endpoint(&output);
}

Query *query_new(Evaluator *evaluator, Term *query, Terms parameters) {
    CallSite site = site_of(evaluator, query);
    Evaluation *evaluation = evaluation_new(evaluator, site.dataset, site.with);
    NodePlanner planner = planner_new(evaluation, parameters);
    planner.graph = site.graph ? slot_of_new_graph(&planner) : NULL;
    const Term *form = query->arguments[QUERY_FORM];
    Term *planned = evaluator->quads ? query : delegate(evaluation->context, query, parameters);
    Query *result = NEW(evaluation->arena, Query);
    *result = (Query){evaluation,
                      query,
                      form,
                      planner.graph,
                      slots_of(&planner, parameters),
                      .selection = plan_query(&planner, planned)};
    result->width = form->op == OP_SELECT ? result->selection.columns.count
                    : form->op == OP_ASK  ? 0
                                          : GRAPH;
    result->row = NEW_ARRAY(evaluation->arena, Id, result->width);
    result->seen = (Relation){evaluation->arena, .width = form->op == OP_DESCRIBE ? 1 : GRAPH};
    if (form->op == OP_CONSTRUCT)
        result->template = plan_template(&planner, form->arguments[0], NULL);
    if (form->op == OP_DESCRIBE)
        result->described =
            form->count ? slots_of(&planner, arguments_of(form)) : result->selection.columns;
    return result;
}
