// The steps that evaluating a script may take: each pattern that delegate.h splits off its queries,
// and each question of λDL.
#include "ir/core/algebra.h"
#include "ir/core/definitions.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"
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
    bool calls_by_data; // so any of them may
    Terms steps;
} Gatherer;

// What the queries of one query or function have in common.
typedef struct {
    Term *caller; // a function's name, or `nothing` if it has none; NULL in the program's query
    Term *dataset, *graph;
    VariableSet *known; // the variables that may have values by now
} QuerySite;

static void add_step(Gatherer *gatherer, Term *caller, Term *step) {
    terms_add(gatherer->context, &gatherer->steps,
              caller ? TERM(gatherer->context, OP_ON_CALL, step->span, caller, step) : step);
}

// The variables that every solution binds come first. They are the ones that may come as VALUES.
static void list_request(Gatherer *gatherer, const QuerySite *site, Term *pattern) {
    Context *context = gatherer->context;
    Span span = pattern->span;
    if (site->graph)
        pattern =
            TERM(context, OP_GROUP, span, TERM(context, OP_GRAPH, span, site->graph, pattern));
    Terms all = variables_in_scope(context, pattern);
    Terms columns = variables_among(context, all, certain_variables(context, pattern));
    Terms keys = set_members_among(context, site->known, columns);
    terms_add_all(context, &columns, variables_except(context, all, columns));
    set_add_all(context, site->known, all);
    Term *query = algebra_query(context, term_new(context, OP_SELECT, span, columns), pattern);
    query->arguments[QUERY_DATASET] = site->dataset;
    Terms parts = TERMS(query);
    terms_add_all(context, &parts, keys);
    add_step(gatherer, site->caller, term_new(context, OP_IN_BATCHES, span, parts));
}

static void list_requests(Gatherer *gatherer, QuerySite site, Term *term) {
    if (term->op == OP_SERVICE && term->arguments[0]->op == OP_NOTHING) {
        list_request(gatherer, &site, term->arguments[1]);
        return;
    }
    if (term->op == OP_GRAPH)
        site.graph = term->arguments[0];
    if (term->op == OP_BIND || term->op == OP_UNNEST || term->op == OP_VALUES)
        set_add_all(gatherer->context, site.known, variables_in_scope(gatherer->context, term));
    for (size_t i = 0; i < term->count && term->op != OP_LAMBDA; i++)
        list_requests(gatherer, site,
                      term->arguments[term->op == OP_QUERY ? (i + 1) % term->count : i]);
}

static void list_query(Gatherer *gatherer, QuerySite site, Term *query, Terms parameters) {
    VariableSet known = set_of(gatherer->context, parameters);
    site.known = &known;
    if (query->op == OP_QUERY && query->arguments[QUERY_DATASET]->count)
        site.dataset = query->arguments[QUERY_DATASET];
    list_requests(gatherer, site, delegate(gatherer->context, query, parameters));
}

// Functions

static void reach(Gatherer *gatherer, Text iri) {
    if (table_get(&gatherer->seen, iri))
        return;
    table_set(&gatherer->context->arena, &gatherer->seen, iri, gatherer);
    terms_add_all(gatherer->context, &gatherer->reached,
                  definitions_named(&gatherer->definitions, iri));
}

static void find_callees(Gatherer *gatherer, const Term *term) {
    bool calls = term->op == OP_APPLY || (term->op >= OP_MAP && term->op <= OP_REDUCE);
    gatherer->calls_by_data |=
        calls && term->arguments[0]->op != OP_RDF && term->arguments[0]->op != OP_LAMBDA;
    if (is_rdf(term, RDF_IRI))
        reach(gatherer, term->rdf->text);
    FOR_ARGUMENTS (argument, term)
        find_callees(gatherer, argument);
}

static void find_locals(Context *context, Term *term, VariableSet *locals) {
    if (is_variable(term))
        set_add(context, locals, term);
    if (term->op != OP_QUERY && term->op != OP_GROUP)
        FOR_ARGUMENTS (argument, term)
            find_locals(context, argument, locals);
}

// An endpoint may know more functions, but it never sees this call.
static void check_callee(const Gatherer *gatherer, const Term *name) {
    Text iri = name->rdf->text;
    if (is_script_name(iri) || function_is_cast(iri) ||
        definitions_named(&gatherer->definitions, iri).count)
        return;
    report_warning(gatherer->context, name->span,
                   "the runtime does not know %s, so this call is an error",
                   diagnostic_quote(gatherer->context, name->span).bytes);
    report_help(gatherer->context,
                "call an engine's own function from a query, and pass its value on");
}

static void list_calls(Gatherer *gatherer, QuerySite site, Term *term);

static void list_nested(Gatherer *gatherer, QuerySite site, Term *term, const VariableSet *locals) {
    Context *context = gatherer->context;
    if (term->op == OP_QUERY || term->op == OP_GROUP) {
        list_query(gatherer, site, term,
                   set_members_among(context, locals, free_variables(context, term)));
        list_calls(gatherer, site, term);
        return;
    }
    if (term->op == OP_CALL)
        check_callee(gatherer, term->arguments[0]);
    if (term->op >= OP_GRAPH_OF && term->op <= OP_SUBJECTS &&
        (term->op != OP_GRAPH_OF || !term->count))
        add_step(gatherer, site.caller, term_constant(context, OP_READ_TRIPLES, term->span));
    FOR_ARGUMENTS (argument, term)
        list_nested(gatherer, site, argument, locals);
}

static void list_function(Gatherer *gatherer, QuerySite site, Term *lambda) {
    VariableSet locals = {0};
    find_locals(gatherer->context, lambda, &locals);
    list_nested(gatherer, site, lambda, &locals);
}

// The queries that a query's own LDScript holds.
static void list_calls(Gatherer *gatherer, QuerySite site, Term *term) {
    if (term->op != OP_LAMBDA) {
        FOR_ARGUMENTS (argument, term)
            list_calls(gatherer, site, argument);
        return;
    }
    if (!site.caller)
        site.caller = term_constant(gatherer->context, OP_NOTHING, term->span);
    list_function(gatherer, site, term);
}

static void list_functions(Gatherer *gatherer, QuerySite site, Term *main) {
    list_calls(gatherer, site, main);
    gatherer->seen = (Table){0};
    gatherer->reached = (Terms){0};
    find_callees(gatherer, main);
    for (size_t i = 0; i < gatherer->reached.count; i++)
        find_callees(gatherer, gatherer->reached.items[i]);
    Terms called =
        gatherer->calls_by_data ? script_definitions(gatherer->script) : gatherer->reached;
    FOR_TERMS (definition, called) {
        site.caller = definition->arguments[0];
        list_function(gatherer, site, last_argument(definition));
    }
}

// λDL's questions

// Adds the steps that the store answers, and collects those that the reasoner does. Each comes
// after the steps that find its object. A chain of lets may be too long to recurse on.
static void find_questions(Gatherer *gatherer, Term *term, Terms *reasoned) {
    for (; term->count && term->op != OP_REASON; term = last_argument(term))
        for (size_t i = 0; i + 1 < term->count; i++)
            find_questions(gatherer, term->arguments[i], reasoned);
    if (term->op != OP_REASON)
        return;
    if (term->count > 1)
        find_questions(gatherer, term->arguments[1], reasoned);
    Term *step = term->arguments[0];
    bool by_store = step->op == OP_BY_STORE || step->op == OP_STORED_FOR;
    if (!table_get(&gatherer->seen, KEY_OF(term->arguments[0])))
        terms_add(gatherer->context, by_store ? &gatherer->steps : reasoned, step);
    table_set(&gatherer->context->arena, &gatherer->seen, KEY_OF(term->arguments[0]), step);
}

static void list_expression(Gatherer *gatherer, Term *main) {
    Terms reasoned = {0};
    find_questions(gatherer, main, &reasoned);
    if (reasoned.count)
        add_step(gatherer, NULL, last_argument(reasoned.items[0])); // the `facts` that they share
    terms_add_all(gatherer->context, &gatherer->steps, reasoned);
    if (main->op != OP_REASON)
        add_step(gatherer, NULL, term_constant(gatherer->context, OP_REMAINDER, main->span));
}

// Programs

static void list_with_calls(Gatherer *gatherer, Term *main, Term *pattern, QuerySite site) {
    list_query(gatherer, site, pattern, (Terms){0});
    add_step(gatherer, NULL, term_constant(gatherer->context, OP_REMAINDER, main->span));
    list_functions(gatherer, site, main);
}

static void list_operation(Gatherer *gatherer, Term *operation) {
    if (is_pure(operation)) {
        add_step(gatherer, NULL, TERM(gatherer->context, OP_REQUEST, operation->span, operation));
        return;
    }
    Term *const *parts = operation->arguments;
    bool has_graph = parts[MODIFY_WITH]->op != OP_NOTHING && !parts[MODIFY_USING]->count;
    QuerySite site = {.dataset = parts[MODIFY_USING],
                      .graph = has_graph ? parts[MODIFY_WITH] : NULL};
    list_with_calls(gatherer, operation, parts[MODIFY_WHERE], site);
}

Term *plan_script(Context *context, Term *script) {
    Term *main = script->arguments[0];
    Gatherer gatherer = {script, context,
                         .definitions = definitions_of(context, script_definitions(script))};
    terms_add(context, &gatherer.steps, script);
    if (main->op == OP_REQUEST)
        FOR_ARGUMENTS (operation, main)
            list_operation(&gatherer, operation);
    else if (main->op == OP_QUERY && is_pure(main))
        add_step(&gatherer, NULL, main);
    else if (main->op == OP_QUERY)
        list_with_calls(&gatherer, main, main,
                        (QuerySite){.dataset = main->arguments[QUERY_DATASET]});
    else if (main->op != OP_NOTHING)
        list_expression(&gatherer, main);
    return term_new(context, OP_EVALUATE, script->span, gatherer.steps);
}
