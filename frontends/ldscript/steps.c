// The steps of a script, for people: each query that the runtime sends to an endpoint, as
// ir/algebra/delegate.h splits them off.
#include "frontends/ldscript/ldscript.h"

#include "ir/algebra/delegate.h"
#include "ir/core/algebra.h"
#include "ir/core/definitions.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"
#include "ir/values/value.h"
#include "support/diagnostics.h"

typedef struct {
    Program *program;
    Context *context;
    Definitions definitions;
    Table seen;         // the names of the functions in `reached`
    Terms reached;      // the definitions that may be called
    bool calls_by_data; // so any of them may
    bool calls_in_graph;
} Lister;

// What the queries of one query or function have in common.
typedef struct {
    Text caller; // empty in the program's query
    Term *dataset, *graph;
    VariableSet *known; // the variables that may have values by now
} Origin;

static void add_step(const Lister *lister, Span span, size_t depth, Text description,
                     Term *sparql) {
    PUSH(&lister->context->arena, lister->program->steps,
         ((PlanStep){span, depth, description, sparql}));
}

static Text describe_request(const Lister *lister, Text caller, Terms keys) {
    Buffer out = {.arena = &lister->context->arena};
    if (caller.length)
        buffer_format(&out, "In %.*s, ask the store", TEXT_ARGUMENTS(caller));
    else
        buffer_add_string(&out, "Ask the store");
    if (caller.length && lister->calls_in_graph)
        buffer_add_string(&out, ", within the GRAPH of the call if it has one");
    for (size_t i = 0; i < keys.count; i++)
        buffer_format(&out, "%s?%.*s", i ? " " : ", in batches, with VALUES for ",
                      TEXT_ARGUMENTS(keys.items[i]->variable->name));
    buffer_add_byte(&out, ':');
    return buffer_text(&out);
}

// The variables that every solution binds come first. They are the ones that may come as VALUES.
static void list_request(const Lister *lister, const Origin *origin, Term *pattern) {
    Context *context = lister->context;
    Span span = pattern->span;
    if (origin->graph)
        pattern =
            TERM(context, OP_GROUP, span, TERM(context, OP_GRAPH, span, origin->graph, pattern));
    Terms all = variables_in_scope(context, pattern);
    Terms columns = variables_among(context, all, certain_variables(context, pattern));
    Terms keys = set_members_among(context, origin->known, columns);
    terms_add_all(context, &columns, variables_except(context, all, columns));
    set_add_all(context, origin->known, all);
    Term *query = algebra_query(context, term_new(context, OP_SELECT, span, columns), pattern);
    query->arguments[QUERY_DATASET] = origin->dataset;
    add_step(lister, span, origin->caller.length > 0,
             describe_request(lister, origin->caller, keys), query);
}

static void list_requests(const Lister *lister, Origin origin, Term *term) {
    if (term->op == OP_SERVICE && term->arguments[0]->op == OP_NOTHING) {
        list_request(lister, &origin, term->arguments[1]);
        return;
    }
    if (term->op == OP_GRAPH)
        origin.graph = term->arguments[0];
    if (term->op == OP_BIND || term->op == OP_UNNEST || term->op == OP_VALUES)
        set_add_all(lister->context, origin.known, variables_in_scope(lister->context, term));
    for (size_t i = 0; i < term->count && term->op != OP_LAMBDA; i++)
        list_requests(lister, origin,
                      term->arguments[term->op == OP_QUERY ? (i + 1) % term->count : i]);
}

static void list_query(const Lister *lister, Origin origin, Term *query, Terms parameters) {
    VariableSet known = set_of(lister->context, parameters);
    origin.known = &known;
    if (query->op == OP_QUERY && query->arguments[QUERY_DATASET]->count)
        origin.dataset = query->arguments[QUERY_DATASET];
    list_requests(lister, origin, delegate(lister->context, query, parameters));
}

// Functions

static void reach(Lister *lister, Text iri) {
    if (table_get(&lister->seen, iri))
        return;
    table_set(&lister->context->arena, &lister->seen, iri, lister);
    terms_add_all(lister->context, &lister->reached, definitions_named(&lister->definitions, iri));
}

static void find_callees(Lister *lister, const Term *term) {
    bool calls = term->op == OP_APPLY || (term->op >= OP_MAP && term->op <= OP_REDUCE);
    lister->calls_by_data |=
        calls && term->arguments[0]->op != OP_RDF && term->arguments[0]->op != OP_LAMBDA;
    if (is_rdf(term, RDF_IRI))
        reach(lister, term->rdf->text);
    FOR_ARGUMENTS (argument, term)
        find_callees(lister, argument);
}

static void find_locals(Context *context, Term *term, VariableSet *locals) {
    if (is_variable(term))
        set_add(context, locals, term);
    if (term->op != OP_QUERY && term->op != OP_GROUP)
        FOR_ARGUMENTS (argument, term)
            find_locals(context, argument, locals);
}

// An endpoint may know more functions, but it never sees this call.
static void check_callee(const Lister *lister, const Term *name) {
    Text iri = name->rdf->text;
    if (is_script_name(iri) || function_is_cast(iri) ||
        definitions_named(&lister->definitions, iri).count)
        return;
    report_warning(lister->context, name->span,
                   "the runtime does not know %s, so this call is an error",
                   diagnostic_quote(lister->context, name->span).bytes);
    report_help(lister->context,
                "call an engine's own function from a query, and pass its value on");
}

static void list_calls(const Lister *lister, Origin origin, Term *term);

static void list_nested(const Lister *lister, Origin origin, Term *term,
                        const VariableSet *locals) {
    Context *context = lister->context;
    if (term->op == OP_QUERY || term->op == OP_GROUP) {
        list_query(lister, origin, term,
                   set_members_among(context, locals, free_variables(context, term)));
        list_calls(lister, origin, term);
        return;
    }
    if (term->op == OP_CALL)
        check_callee(lister, term->arguments[0]);
    if (term->op >= OP_GRAPH_OF && term->op <= OP_SUBJECTS &&
        (term->op != OP_GRAPH_OF || !term->count))
        add_step(lister, term->span, 1,
                 text_format(&context->arena, "In %.*s, ask the store for the triples of %s.",
                             TEXT_ARGUMENTS(origin.caller),
                             diagnostic_quote(context, term->span).bytes),
                 NULL);
    FOR_ARGUMENTS (argument, term)
        list_nested(lister, origin, argument, locals);
}

static void list_function(const Lister *lister, Origin origin, Term *lambda) {
    VariableSet locals = {0};
    find_locals(lister->context, lambda, &locals);
    list_nested(lister, origin, lambda, &locals);
}

// The queries that a query's own LDScript holds.
static void list_calls(const Lister *lister, Origin origin, Term *term) {
    if (term->op != OP_LAMBDA) {
        FOR_ARGUMENTS (argument, term)
            list_calls(lister, origin, argument);
        return;
    }
    origin.caller = origin.caller.length ? origin.caller : TEXT("a call");
    list_function(lister, origin, term);
}

static void list_functions(Lister *lister, Origin origin, Term *main) {
    list_calls(lister, origin, main);
    lister->seen = (Table){0};
    lister->reached = (Terms){0};
    find_callees(lister, main);
    for (size_t i = 0; i < lister->reached.count; i++)
        find_callees(lister, lister->reached.items[i]);
    Terms called =
        lister->calls_by_data ? script_definitions(lister->program->term) : lister->reached;
    FOR_TERMS (definition, called) {
        origin.caller = source_text(lister->context, definition->arguments[0]->span);
        list_function(lister, origin, last_argument(definition));
    }
}

// Programs

static void list_with_calls(Lister *lister, Term *main, Term *pattern, Origin origin, Text rest) {
    list_query(lister, origin, pattern, (Terms){0});
    add_step(lister, main->span, 0, rest, NULL);
    list_functions(lister, origin, main);
}

static void list_operation(Lister *lister, Term *operation) {
    if (is_pure(operation)) {
        add_step(lister, operation->span, 0, TEXT("Update the store:"),
                 TERM(lister->context, OP_REQUEST, operation->span, operation));
        return;
    }
    Term *const *parts = operation->arguments;
    bool has_graph = parts[MODIFY_WITH]->op != OP_NOTHING && !parts[MODIFY_USING]->count;
    Origin origin = {.dataset = parts[MODIFY_USING],
                     .graph = has_graph ? parts[MODIFY_WITH] : NULL};
    list_with_calls(lister, operation, parts[MODIFY_WHERE], origin,
                    TEXT("Evaluate the rest of the pattern, with its calls, and delete and insert "
                         "the triples that it gives."));
}

static bool has_call_in_graph(const Term *term) {
    FOR_ARGUMENTS (argument, term)
        if (has_call_in_graph(argument))
            return true;
    return term->op == OP_GRAPH && !is_pure(term);
}

void ldscript_plan(Program *program) {
    if (program_is_pure(program))
        return;
    Context *context = program->context;
    Term *main = program->term->arguments[0];
    Lister lister = {program, context, definitions_of(context, script_definitions(program->term)),
                     .calls_in_graph = has_call_in_graph(program->term)};
    if (main->op == OP_REQUEST)
        FOR_ARGUMENTS (operation, main)
            list_operation(&lister, operation);
    else if (main->op == OP_QUERY && is_pure(main))
        add_step(&lister, main->span, 0, TEXT("Ask the store:"), main);
    else if (main->op == OP_QUERY)
        list_with_calls(&lister, main, main, (Origin){.dataset = main->arguments[QUERY_DATASET]},
                        TEXT("Evaluate the rest of the query, with its calls."));
}
