// The steps that evaluating a script may take: each pattern that delegate.h splits off its queries,
// and each question of λDL.
#include "ir/core/definitions.h"
#include "ir/core/query_builders.h"
#include "ir/core/variable_sets.h"
#include "ir/plan/delegate.h"
#include "ir/plan/plan_parts.h"
#include "ir/values/value.h"
#include "support/diagnostics.h"

typedef struct {
    Term *script;
    Context *context;
    Definitions definitions;
    Table seen;         // the names of the functions in `reached`, or the addresses of λDL's steps
    Terms reached;      // the definitions that may be called
    bool calls_by_data; // a function is chosen at run time, so any definition may be called
    Terms steps;
} StepFinder;

// What the queries of one query or function have in common.
typedef struct {
    Term *caller; // a function's name, or `nothing` if it has none; NULL in the program's query
    Term *dataset, *graph;
    VariableSet *known; // the variables that may have values by now
} QuerySite;

static void add_step(StepFinder *finder, Term *caller, Term *step) {
    terms_add(finder->context, &finder->steps,
              caller ? TERM(finder->context, OP_ON_CALL, step->span, caller, step) : step);
}

// The variables that every solution binds come first. They are the ones that may come as VALUES.
static void list_request(StepFinder *finder, const QuerySite *site, Term *pattern) {
    Context *context = finder->context;
    Span span = pattern->span;
    if (site->graph)
        pattern = group_of(context, TERM(context, OP_GRAPH, span, site->graph, pattern));
    Terms all = variables_in_scope(context, pattern);
    Terms certain = variables_among(context, all, certain_variables(context, pattern));
    Terms keys = set_members_among(context, site->known, certain);
    Terms columns = variables_united(context, certain, all);
    set_add_all(context, site->known, all);
    Term *query = algebra_query(context, term_new(context, OP_SELECT, span, columns), pattern);
    query->arguments[QUERY_DATASET] = site->dataset;
    Terms parts = TERMS(query);
    terms_add_all(context, &parts, keys);
    add_step(finder, site->caller, term_new(context, OP_IN_BATCHES, span, parts));
}

static void list_requests(StepFinder *finder, QuerySite site, Term *term) {
    if (term->op == OP_SERVICE && term->arguments[0]->op == OP_NOTHING) {
        list_request(finder, &site, term->arguments[1]);
        return;
    }
    if (term->op == OP_GRAPH)
        site.graph = term->arguments[0];
    if (term->op == OP_BIND || term->op == OP_UNNEST || term->op == OP_VALUES)
        set_add_all(finder->context, site.known, variables_in_scope(finder->context, term));
    for (size_t i = 0; i < term->count && term->op != OP_LAMBDA; i++)
        list_requests(finder, site,
                      term->arguments[term->op == OP_QUERY ? (i + 1) % term->count : i]);
}

static void list_query(StepFinder *finder, QuerySite site, Term *query, Terms parameters) {
    VariableSet known = set_of(finder->context, parameters);
    site.known = &known;
    if (query->op == OP_QUERY && query->arguments[QUERY_DATASET]->count)
        site.dataset = query->arguments[QUERY_DATASET];
    list_requests(finder, site, delegate(finder->context, query, parameters));
}

// Functions

static void reach(StepFinder *finder, Text iri) {
    if (table_get(&finder->seen, iri))
        return;
    table_set(&finder->context->arena, &finder->seen, iri, finder);
    terms_add_all(finder->context, &finder->reached, definitions_named(&finder->definitions, iri));
}

static void find_callees(StepFinder *finder, const Term *term) {
    bool calls = term->op == OP_APPLY || operator_has(term->op, TRAIT_HIGHER_ORDER);
    finder->calls_by_data |=
        calls && term->arguments[0]->op != OP_RDF && term->arguments[0]->op != OP_LAMBDA;
    if (is_rdf(term, RDF_IRI))
        reach(finder, term->rdf->text);
    FOR_ARGUMENTS (argument, term)
        find_callees(finder, argument);
}

static void find_locals(Context *context, Term *term, VariableSet *locals) {
    if (is_variable(term))
        set_add(context, locals, term);
    if (term->op != OP_QUERY && term->op != OP_GROUP)
        FOR_ARGUMENTS (argument, term)
            find_locals(context, argument, locals);
}

// An endpoint may know more functions, but it never sees this call.
static void check_callee(const StepFinder *finder, const Term *name) {
    Text iri = name->rdf->text;
    if (is_script_name(iri) || function_is_cast(iri) ||
        definitions_named(&finder->definitions, iri).count)
        return;
    report_warning(finder->context, name->span,
                   "the runtime does not know %s, so this call is an error",
                   diagnostic_quote(finder->context, name->span).bytes);
    report_help(finder->context,
                "call an engine's own function from a query, and pass its value on");
}

static void list_calls(StepFinder *finder, QuerySite site, Term *term);

static void list_nested(StepFinder *finder, QuerySite site, Term *term, const VariableSet *locals) {
    Context *context = finder->context;
    if (term->op == OP_QUERY || term->op == OP_GROUP) {
        list_query(finder, site, term,
                   set_members_among(context, locals, free_variables(context, term)));
        list_calls(finder, site, term);
        return;
    }
    if (term->op == OP_CALL)
        check_callee(finder, term->arguments[0]);
    if (operator_has(term->op, TRAIT_READS_STORE) && (term->op != OP_GRAPH_OF || !term->count))
        add_step(finder, site.caller, term_constant(context, OP_READ_TRIPLES, term->span));
    if (term->op == OP_UPDATE || term->op == OP_MANAGE)
        add_step(finder, site.caller, term_constant(context, OP_WRITE_TRIPLES, term->span));
    FOR_ARGUMENTS (argument, term)
        list_nested(finder, site, argument, locals);
}

static void list_function(StepFinder *finder, QuerySite site, Term *lambda) {
    VariableSet locals = {0};
    find_locals(finder->context, lambda, &locals);
    list_nested(finder, site, lambda, &locals);
}

// The queries that a query's own LDScript holds.
static void list_calls(StepFinder *finder, QuerySite site, Term *term) {
    if (term->op != OP_LAMBDA) {
        FOR_ARGUMENTS (argument, term)
            list_calls(finder, site, argument);
        return;
    }
    if (!site.caller)
        site.caller = term_constant(finder->context, OP_NOTHING, term->span);
    list_function(finder, site, term);
}

static void list_functions(StepFinder *finder, QuerySite site, Term *main) {
    list_calls(finder, site, main);
    finder->seen = (Table){0};
    finder->reached = (Terms){0};
    find_callees(finder, main);
    for (size_t i = 0; i < finder->reached.count; i++)
        find_callees(finder, finder->reached.items[i]);
    Terms called = finder->calls_by_data ? script_definitions(finder->script) : finder->reached;
    FOR_TERMS (definition, called) {
        site.caller = definition->arguments[0];
        list_function(finder, site, last_argument(definition));
    }
}

// λDL's questions

// Adds the steps that the store answers, and collects those that the reasoner does. Each comes
// after the steps that find its object. A chain of lets may be too long to recurse on.
static void find_questions(StepFinder *finder, Term *term, Terms *reasoned) {
    for (; term->count && term->op != OP_REASON; term = last_argument(term))
        for (size_t i = 0; i + 1 < term->count; i++)
            find_questions(finder, term->arguments[i], reasoned);
    if (term->op != OP_REASON)
        return;
    if (term->count > 1)
        find_questions(finder, term->arguments[1], reasoned);
    Term *step = term->arguments[0];
    bool by_store = step->op == OP_BY_STORE || step->op == OP_STORED_FOR;
    if (!table_get(&finder->seen, KEY_OF(term->arguments[0])))
        terms_add(finder->context, by_store ? &finder->steps : reasoned, step);
    table_set(&finder->context->arena, &finder->seen, KEY_OF(term->arguments[0]), step);
}

static void list_expression(StepFinder *finder, Term *main) {
    Terms reasoned = {0};
    find_questions(finder, main, &reasoned);
    if (reasoned.count)
        add_step(finder, NULL, last_argument(reasoned.items[0])); // the `facts` that they share
    terms_add_all(finder->context, &finder->steps, reasoned);
    if (main->op != OP_REASON)
        add_step(finder, NULL, term_constant(finder->context, OP_REMAINDER, main->span));
}

// Programs

static void list_with_calls(StepFinder *finder, Term *main, Term *pattern, QuerySite site) {
    list_query(finder, site, pattern, (Terms){0});
    add_step(finder, NULL, term_constant(finder->context, OP_REMAINDER, main->span));
    list_functions(finder, site, main);
}

static void list_operation(StepFinder *finder, Term *operation) {
    if (is_pure(operation)) {
        add_step(finder, NULL, TERM(finder->context, OP_REQUEST, operation->span, operation));
        return;
    }
    Term *const *parts = operation->arguments;
    bool has_graph = parts[MODIFY_WITH]->op != OP_NOTHING && !parts[MODIFY_USING]->count;
    QuerySite site = {.dataset = parts[MODIFY_USING],
                      .graph = has_graph ? parts[MODIFY_WITH] : NULL};
    list_with_calls(finder, operation, parts[MODIFY_WHERE], site);
}

Term *plan_script(Context *context, Term *script) {
    Term *main = script->arguments[0];
    StepFinder finder = {script, context,
                         .definitions = definitions_of(context, script_definitions(script))};
    terms_add(context, &finder.steps, script);
    if (main->op == OP_REQUEST)
        FOR_ARGUMENTS (operation, main)
            list_operation(&finder, operation);
    else if (main->op == OP_QUERY && is_pure(main))
        add_step(&finder, NULL, main);
    else if (main->op == OP_QUERY)
        list_with_calls(&finder, main, main,
                        (QuerySite){.dataset = main->arguments[QUERY_DATASET]});
    else if (main->op != OP_NOTHING)
        list_expression(&finder, main);
    return term_new(context, OP_EVALUATE, script->span, finder.steps);
}
