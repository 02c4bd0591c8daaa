// The evaluator's entry points: a whole program in a transaction, and the queries of functions.
#include "runtime/eval/evaluator.h"

#include "ir/core/algebra.h"
#include "runtime/eval/forms.h"
#include "runtime/eval/update.h"

static Evaluator *evaluator_of(Runtime *runtime) {
    if (runtime->evaluator)
        return runtime->evaluator;
    Context *context = runtime->program->context;
    Quads *quads = runtime->store->quads;
    Evaluator *evaluator = NEW(&context->arena, Evaluator);
    *evaluator =
        (Evaluator){runtime, quads, quads ? &quads->dictionary : &evaluator->own_dictionary,
                    .arena = {.escape = &context->escape}};
    dictionary_init(&evaluator->own_dictionary, NULL, &context->escape);
    return runtime->evaluator = evaluator;
}

void evaluator_free(Evaluator *evaluator) {
    if (!evaluator)
        return;
    for (Evaluation *evaluation = evaluator->evaluations; evaluation;
         evaluation = evaluation->earlier)
        arena_free(&evaluation->scratch);
    arena_free(&evaluator->arena);
    dictionary_free(&evaluator->own_dictionary);
}

typedef struct {
    Query *query;
    const Answers *answers;
    RdfTerm *terms;
    const RdfTerm **cells;
    bool has_row;
} Answering;

static bool answer_row(void *state, const Id *row) {
    Answering *answering = state;
    Evaluation *evaluation = answering->query->evaluation;
    const Answers *answers = answering->answers;
    const RdfTerm **cells = answering->cells;
    Operator form = answering->query->form->op;
    answering->has_row = true;
    arena_reset(&evaluation->scratch);
    for (size_t i = 0; i < answering->query->width; i++) {
        answering->terms[i] =
            row[i] ? evaluation_rdf(evaluation, &evaluation->scratch, row[i]) : (RdfTerm){0};
        cells[i] = row[i] ? &answering->terms[i] : NULL;
    }
    if (form == OP_ASK || evaluation_has_failed(evaluation))
        return form == OP_ASK;
    return form == OP_SELECT
               ? answers->row(answers->state, cells)
               : answers->triple(answers->state, &(Quad){cells[0], cells[1], cells[2], NULL});
}

static bool answer_columns(const Query *query, const Answers *answers) {
    Text *names = NEW_ARRAY(query->evaluation->arena, Text, query->width);
    for (size_t i = 0; i < query->width; i++)
        names[i] = query->selection.variables.items[i]->variable->name;
    return !answers->columns || answers->columns(answers->state, names, query->width);
}

static bool answer(Evaluator *evaluator, Term *program, const Answers *answers) {
    Query *query = query_new(evaluator, program, (Terms){0});
    Arena *arena = &evaluator->arena;
    Answering answering = {query, answers, NEW_ARRAY(arena, RdfTerm, query->width),
                           NEW_ARRAY(arena, const RdfTerm *, query->width), false};
    return (query->form->op != OP_SELECT || answer_columns(query, answers)) &&
           query_run(query, NULL, answer_row, &answering) &&
           !has_failed(evaluator->runtime->failure) &&
           (query->form->op != OP_ASK || answers->truth(answers->state, answering.has_row));
}

// A program that runs within another is a part of its transaction.
static bool begin_program(Evaluator *evaluator, bool writes) {
    if (evaluator->running++)
        return true;
    evaluator_sweep(evaluator);
    if (evaluator->holds_snapshot)
        quads_end(evaluator->quads, true);
    evaluator->holds_snapshot = false;
    return !evaluator->quads || quads_begin(evaluator->quads, writes);
}

static void end_program(Evaluator *evaluator, bool has_begun) {
    evaluator_sweep(evaluator);
    if (!--evaluator->running && has_begun && evaluator->quads)
        quads_end(evaluator->quads, true);
}

bool evaluate_program(Runtime *runtime, Term *program, const Answers *answers) {
    return store_is_remote(runtime->store) && is_pure(program)
               ? runtime->store->run(runtime->store, program, answers)
               : evaluate_locally(runtime, program, answers);
}

bool evaluate_locally(Runtime *runtime, Term *program, const Answers *answers) {
    Evaluator *evaluator = evaluator_of(runtime);
    bool has_begun = begin_program(evaluator, program->op == OP_REQUEST);
    bool is_answered = has_begun && program->op == OP_QUERY && answer(evaluator, program, answers);
    if (has_begun && program->op == OP_REQUEST)
        update_run(evaluator, program);
    end_program(evaluator, has_begun);
    return (is_answered || program->op == OP_REQUEST) && !has_failed(runtime->failure);
}

// A function that is called from its own query needs another instance of that query.
struct NestedQuery {
    Runtime *runtime;
    Term *term;
    Terms parameters;
    size_t generation; // of the evaluator when the instances were planned
    VECTOR(struct Instance *) idle;
};

typedef struct Instance {
    Query *query;
    Value *cells;
    SolutionSink *sink;
    void *state;
} Instance;

NestedQuery *nested_query_new(Runtime *runtime, Term *query, Terms parameters) {
    Context *context = runtime->program->context;
    NestedQuery *nested = NEW(&context->arena, NestedQuery);
    *nested = (NestedQuery){runtime, .term = query};
    terms_add_all(context, &nested->parameters, parameters);
    return nested;
}

static Instance *take_instance(Evaluator *evaluator, NestedQuery *nested) {
    if (nested->generation != evaluator->generation)
        nested->idle.count = 0;
    nested->generation = evaluator->generation;
    for (size_t i = nested->idle.count; i--;) {
        Instance *idle = nested->idle.items[i];
        if (query_fits_site(idle->query)) {
            nested->idle.items[i] = nested->idle.items[--nested->idle.count];
            return idle;
        }
    }
    Instance *instance = NEW(&evaluator->arena, Instance);
    instance->query = query_new(evaluator, nested->term, nested->parameters);
    instance->cells = NEW_ARRAY(&evaluator->arena, Value, instance->query->width);
    return instance;
}

static bool give_values(void *state, const Id *row) {
    const Instance *instance = state;
    for (size_t i = 0; i < instance->query->width; i++)
        instance->cells[i] = dictionary_value(instance->query->evaluation->dictionary, row[i]);
    return instance->sink(instance->state, instance->cells);
}

// Outside any program, all nested queries read one state of the store.
bool nested_query_run(NestedQuery *query, const Value *parameters, SolutionSink *sink,
                      void *state) {
    Runtime *runtime = query->runtime;
    Evaluator *evaluator = evaluator_of(runtime);
    if (evaluator->quads && !evaluator->quads->database.depth)
        evaluator->holds_snapshot = quads_begin(evaluator->quads, false);
    if (has_failed(runtime->failure))
        return false;
    Instance *instance = take_instance(evaluator, query);
    instance->sink = sink;
    instance->state = state;
    size_t generation = evaluator->generation;
    evaluator->running++;
    query_run(instance->query, parameters, give_values, instance);
    evaluator->running--;
    if (generation == evaluator->generation)
        PUSH(&runtime->program->context->arena, query->idle, instance);
    return !has_failed(runtime->failure);
}

Value evaluator_active_graph(Runtime *runtime) {
    Evaluator *evaluator = evaluator_of(runtime);
    return dictionary_value(evaluator->dictionary, evaluator->site.graph);
}

void evaluator_activate_graph(Runtime *runtime, Value graph) {
    Evaluator *evaluator = evaluator_of(runtime);
    evaluator->site.graph = dictionary_id(evaluator->dictionary, graph);
}

// Updates in functions

bool evaluator_begin_updates(Runtime *runtime) {
    Evaluator *evaluator = evaluator_of(runtime);
    evaluator->may_update = begin_program(evaluator, true);
    evaluator->dictionary->stores_all = evaluator->may_update && evaluator->quads;
    return evaluator->may_update;
}

void evaluator_end_updates(Runtime *runtime) {
    Evaluator *evaluator = evaluator_of(runtime);
    evaluator->dictionary->stores_all = false;
    end_program(evaluator, evaluator->may_update);
    evaluator->may_update = false;
}

// What an endpoint has answered so far no longer holds.
static bool begin_update(Evaluator *evaluator) {
    evaluator->generation += !evaluator->quads;
    return evaluator->may_update ||
           fail(evaluator->runtime->failure,
                "a function updates the store, which the program's text does not show\n"
                "help: call it by its name, and write a graph's name as GRAPH ?g in INSERT DATA");
}

bool evaluator_update(Runtime *runtime, Items deleted, Items inserted) {
    if (begin_update(evaluator_of(runtime)))
        update_quads(runtime->evaluator, deleted, inserted);
    return !has_failed(runtime->failure);
}

bool evaluator_manage(Runtime *runtime, const Term *request) {
    Evaluator *evaluator = evaluator_of(runtime);
    evaluator->running++;
    if (begin_update(evaluator))
        update_run(evaluator, request);
    evaluator->running--;
    return !has_failed(runtime->failure);
}
