// Watches the queries that a plan sends to the store. Of one that finds nothing, it asks again for
// more and more of its elements, in the order of the source, until one leaves no match.
#include "runtime/runner/explanation.h"

#include "ir/core/variables.h"
#include "runtime/runner/runner.h"
#include "runtime/store/queries.h"
#include "support/diagnostics.h"

// A plan may send one query for each of thousands of documents.
enum { MOST_EXAMINED = 32 };

typedef enum { SHORT_NONE, SHORT_ALONE, SHORT_TOGETHER, SHORT_IN_CALL, SHORT_AFTERWARDS } Shortage;

typedef struct {
    Shortage shortage;
    Span span;
} Culprit;

// It stands in for the store's `run` while the plan runs.
typedef struct StoreWatch {
    bool (*run)(Store *store, Term *program, const Answers *answers);
    Culprit culprit; // of the latest query that found nothing, or of the first if all did so
    size_t examined;
    bool has_found; // any query found something
} StoreWatch;

// Passes answers on, and notes whether there were any.
typedef struct {
    const Answers *answers; // may be NULL
    bool has_any;
} AnswerTally;

static bool tally_columns(void *state, const Text *names, size_t count) {
    const Answers *answers = ((AnswerTally *)state)->answers;
    return !answers->columns || answers->columns(answers->state, names, count);
}

static bool tally_row(void *state, const RdfTerm *const *cells) {
    AnswerTally *tally = state;
    tally->has_any = true;
    return tally->answers->row(tally->answers->state, cells);
}

static bool tally_truth(void *state, bool truth) {
    AnswerTally *tally = state;
    tally->has_any |= truth;
    return tally->answers->truth(tally->answers->state, truth);
}

static bool tally_triple(void *state, const Quad *quad) {
    AnswerTally *tally = state;
    tally->has_any = true;
    return tally->answers->triple(tally->answers->state, quad);
}

static Answers tallied(AnswerTally *tally) {
    return (Answers){tally_columns, tally_row, tally_truth, tally_triple, tally};
}

// The examination of one query.
typedef struct {
    Store *store;
    Context *context;
    const Term *query;
    Term *graph; // that the elements are within, or NULL
} Examination;

// A failure counts as a match, so that nothing is blamed.
static bool has_match(const Examination *examination, Terms elements) {
    Context *context = examination->context;
    Term *where = term_new(context, OP_GROUP, NOWHERE, elements);
    if (examination->graph)
        where = group_of(context, TERM(context, OP_GRAPH, NOWHERE, examination->graph, where));
    Term *ask = algebra_query(context, term_constant(context, OP_ASK, NOWHERE), where);
    ask->arguments[QUERY_DATASET] = examination->query->arguments[QUERY_DATASET];
    bool truth = true;
    examination->store->watch->run(examination->store, ask,
                                   &(Answers){.truth = keep_truth, .state = &truth});
    return truth;
}

// From its first constant to its last. A variable's span is that of its whole phrase.
static Span phrase_of(const Term *term, Span so_far) {
    Span span = term->span;
    if (!is_variable(term) && span.start < span.end && (term->op != OP_GROUP || !term->count))
        so_far = (Span){so_far.start && so_far.start < span.start ? so_far.start : span.start,
                        so_far.end > span.end ? so_far.end : span.end};
    FOR_ARGUMENTS (argument, term)
        so_far = phrase_of(argument, so_far);
    return so_far;
}

// Such an element means something else without the elements that bind its variables.
static bool reads_others(const Term *element) {
    return element->op == OP_FILTER || element->op == OP_BIND || element->op == OP_MINUS ||
           element->op == OP_OPTIONAL;
}

// The turn of an element is where its phrase ends, or else that of the last element that it reads.
static uint32_t *turns_of(Context *context, const Term *group) {
    uint32_t *turns = NEW_ARRAY(&context->arena, uint32_t, group->count + 1);
    for (size_t i = 0; i < group->count; i++)
        turns[i] = phrase_of(group->arguments[i], NOWHERE).end;
    for (size_t i = 0; i < group->count; i++) {
        Terms unbound = reads_others(group->arguments[i])
                            ? free_variables(context, group->arguments[i])
                            : (Terms){0};
        for (size_t j = 0; j < group->count && unbound.count; j++) {
            if (j == i || (j > i && group->arguments[i]->op != OP_FILTER))
                continue;
            Terms left = variables_except(context, unbound,
                                          variables_in_scope(context, group->arguments[j]));
            turns[i] = left.count < unbound.count && turns[j] > turns[i] ? turns[j] : turns[i];
            unbound = left;
        }
    }
    return turns;
}

// Of equal turns, an element that reads the others comes last.
static size_t next_element(const Term *group, const uint32_t *turns, const bool *is_taken) {
    size_t best = group->count;
    for (size_t i = 0; i < group->count; i++)
        if (!is_taken[i] && (best == group->count || turns[i] < turns[best] ||
                             (turns[i] == turns[best] && group->arguments[best]->op == OP_FILTER &&
                              group->arguments[i]->op != OP_FILTER)))
            best = i;
    return best;
}

static Culprit examine_group(Examination examination, Term *group);

static Culprit examine_query(Examination examination, const Term *query) {
    Culprit culprit = examine_group(examination, query->arguments[QUERY_WHERE]);
    Span span = phrase_of(query->arguments[QUERY_HAVING], NOWHERE);
    for (size_t i = QUERY_OFFSET; !span.end && i <= QUERY_VALUES; i++)
        span = query->arguments[i]->op == OP_NOTHING ? span : phrase_of(query->arguments[i], span);
    return culprit.shortage || !span.end ? culprit : (Culprit){SHORT_AFTERWARDS, span};
}

static Culprit blame(Examination examination, Term *element) {
    Culprit culprit = {SHORT_TOGETHER, phrase_of(element, NOWHERE)};
    if (reads_others(element) || has_match(&examination, TERMS(element)))
        return culprit;
    examination.graph = element->op == OP_GRAPH ? element->arguments[0] : examination.graph;
    Culprit inner = element->op == OP_QUERY   ? examine_query(examination, element)
                    : element->op == OP_GROUP ? examine_group(examination, element)
                    : element->op == OP_GRAPH ? examine_group(examination, element->arguments[1])
                                              : (Culprit){0};
    return inner.shortage && inner.span.end ? inner : (Culprit){SHORT_ALONE, culprit.span};
}

// An element that calls a function is not run again, as the function may have effects.
static Culprit examine_group(Examination examination, Term *group) {
    Context *context = examination.context;
    if (is_pure(group) && has_match(&examination, arguments_of(group)))
        return (Culprit){0};
    const uint32_t *turns = turns_of(context, group);
    bool *is_taken = NEW_ARRAY(&context->arena, bool, group->count + 1);
    for (size_t next = 0; (next = next_element(group, turns, is_taken)) < group->count;) {
        if (!is_pure(group->arguments[next]))
            return (Culprit){SHORT_IN_CALL, phrase_of(group->arguments[next], NOWHERE)};
        is_taken[next] = true;
        Terms elements = {0};
        for (size_t i = 0; i < group->count; i++)
            if (is_taken[i])
                terms_add(context, &elements, group->arguments[i]);
        if (!has_match(&examination, elements))
            return blame(examination, group->arguments[next]);
    }
    return (Culprit){0};
}

static void examine(Store *store, Term *query, bool has_answer) {
    StoreWatch *watch = store->watch;
    Examination examination = {store, store->context, query, NULL};
    watch->culprit = watch->examined++ >= MOST_EXAMINED ? (Culprit){0}
                     : has_answer ? examine_group(examination, query->arguments[QUERY_WHERE])
                                  : examine_query(examination, query);
}

// The runtime's own queries have no phrases. A count of nothing has a row, so a query with
// aggregates is examined in any case.
static bool run_watched(Store *store, Term *program, const Answers *answers) {
    StoreWatch *watch = store->watch;
    if (program->op != OP_QUERY || !phrase_of(program->arguments[QUERY_WHERE], NOWHERE).end)
        return watch->run(store, program, answers);
    AnswerTally tally = {answers, false};
    Answers relay = tallied(&tally);
    if (!watch->run(store, program, &relay))
        return false;
    watch->has_found |= tally.has_any;
    bool has_first_cause = watch->culprit.shortage && !watch->has_found;
    if (!has_first_cause && (!tally.has_any || query_is_grouped(program)))
        examine(store, program, tally.has_any);
    return true;
}

static void report_culprit(Context *context, Culprit culprit, Span whole) {
    static const char reasons[][64] = {
        [SHORT_ALONE] = "nothing in the data matches it",
        [SHORT_TOGETHER] = "it leaves none of the matches of what comes before it",
        [SHORT_IN_CALL] = "all before it has matches, and it calls a function",
        [SHORT_AFTERWARDS] = "the pattern has matches, and this leaves them out",
    };
    if (culprit.shortage && culprit.span.end)
        report_remark(context, culprit.span, "the matches run out at '%s': %s",
                      diagnostic_quote(context, culprit.span).bytes, reasons[culprit.shortage]);
    else
        report_remark(context, whole, "the answer is empty, and no one pattern is the cause");
}

// A script's own query goes to the evaluator, and not through the store's `run`.
bool plan_run_explained(Runtime *runtime, const Answers *answers) {
    Program *program = runtime->program;
    Store *store = runtime->store;
    StoreWatch watch = {.run = store->run};
    AnswerTally tally = {answers, false};
    Answers relay = tallied(&tally);
    store->watch = &watch;
    store->run = run_watched;
    bool is_done = plan_run(runtime, answers ? &relay : NULL);
    store->run = watch.run;
    bool is_empty = answers ? !tally.has_any : watch.examined && !watch.has_found;
    if (is_done && is_empty && program->term->op == OP_EVALUATE &&
        program_main(program)->op == OP_QUERY) {
        watch.examined = 0;
        examine(store, program_main(program), false);
    }
    store->watch = NULL;
    if (is_done && (is_empty || (program_is_pure(program) && watch.culprit.shortage)))
        report_culprit(program->context, watch.culprit, program->term->span);
    return is_done && !has_failed(runtime->failure);
}
