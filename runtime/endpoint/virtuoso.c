// Rewrites the algebra for Virtuoso 7. Each rule stands under the fault that it avoids.
#include "runtime/endpoint/virtuoso.h"

#include "ir/core/algebra.h"
#include "ir/core/query_builders.h"
#include "ir/core/variables.h"
#include "runtime/endpoint/virtuoso_parts.h"

typedef struct {
    Context *context;
    const Virtuoso *server;
    const Term *program;
    Terms hidden; // the IRIs of the graphs that GRAPH ?g must not match
    VirtuosoData data;
} VirtuosoRewriter;

// The graphs in which the server describes itself.
static const char system_graphs[][48] = {
    "http://www.openlinksw.com/schemas/virtrdf#", "http://www.w3.org/ns/ldp#",
    "http://localuriqaserver/sparql", "http://localhost:8890/sparql", "http://localhost:8890/DAV/"};

// VALUES after a subquery's WHERE gets a wrong answer. Without groups, it joins with that pattern.
static Term *move_values(Context *context, Term *query) {
    Term *values = query->arguments[QUERY_VALUES];
    if (values->op == OP_NOTHING || query_is_grouped(query))
        return query;
    Term *where = TERM(context, OP_GROUP, values->span, values, query->arguments[QUERY_WHERE]);
    return term_with(context, term_with(context, query, QUERY_WHERE, where), QUERY_VALUES,
                     term_constant(context, OP_NOTHING, values->span));
}

// A triple that has one variable twice may match as if it had two, and so may one with a bare `=`.
static Term *part_repeats(Context *context, Term *group) {
    Terms elements = {0};
    Terms tests = {0};
    FOR_ARGUMENTS (element, group) {
        Span span = element->span;
        bool is_plain = element->op == OP_TRIPLE && !element->arguments[1]->count;
        for (size_t i = 1; is_plain && i < element->count; i++) {
            Term *node = element->arguments[i];
            if (!is_variable(node) || !(term_equal(node, element->arguments[0]) ||
                                        term_equal(node, element->arguments[i - 1])))
                continue;
            element = term_with(context, element, i, unused_variable(context, span));
            Term *same = TERM(context, OP_EQUAL, span, element->arguments[i], node);
            terms_add(context, &tests,
                      TERM(context, OP_FILTER, span,
                           TERM(context, OP_EQUAL, span, same, term_boolean(context, true, span))));
        }
        terms_add(context, &elements, element);
    }
    terms_add_all(context, &elements, tests);
    return term_new(context, OP_GROUP, group->span, elements);
}

static bool starts_with_optional(const Term *group) {
    FOR_ARGUMENTS (element, group)
        if (element->op != OP_BIND && element->op != OP_FILTER)
            return element->op == OP_OPTIONAL;
    return false;
}

static bool only_tests_pattern(const Term *group) {
    bool tests_pattern = false;
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_TRIPLE)
            return false;
        tests_pattern |= element->op == OP_FILTER && (term_contains(element, OP_MATCHED) ||
                                                      term_contains(element, OP_UNMATCHED));
    }
    return tests_pattern;
}

// In a group with no triple pattern or subquery, Virtuoso ignores a filter with EXISTS, and in an
// update it treats a leading OPTIONAL as required. So a one-row table is added; in an update, one
// that Virtuoso cannot simplify away.
static Term *give_table(Context *context, Term *group) {
    if (!only_tests_pattern(group) && !starts_with_optional(group))
        return group;
    Span span = group->span;
    Term *variable = unused_variable(context, span);
    Term *row = TERM(context, OP_VALUES, span, TERM(context, OP_LIST, span, variable),
                     TERM(context, OP_LIST, span, term_integer(context, 1, span)));
    Terms elements =
        terms_joined(context,
                     TERMS(starts_with_optional(group)
                               ? distinct_values(context, TERMS(variable), group_of(context, row))
                               : row),
                     arguments_of(group));
    return term_new(context, OP_GROUP, span, elements);
}

static bool has_groups(const Term *term) {
    FOR_ARGUMENTS (argument, term)
        if (has_groups(argument))
            return true;
    return term->op == OP_QUERY && query_is_grouped(term);
}

static void add_absence(Context *context, Terms *elements, Term *pattern, Terms shared) {
    Span span = pattern->span;
    Term *sign = unused_variable(context, span);
    Terms columns = terms_joined(
        context, shared, TERMS(TERM(context, OP_AS, span, term_integer(context, 1, span), sign)));
    Term *signed_rows = distinct_values(
        context, columns, group_of(context, distinct_values(context, shared, pattern)));
    terms_add(context, elements, TERM(context, OP_OPTIONAL, span, group_of(context, signed_rows)));
    terms_add(context, elements,
              TERM(context, OP_FILTER, span,
                   TERM(context, OP_IS_FALSE, span, TERM(context, OP_BOUND, span, sign))));
}

// The variables in scope in both patterns, or none unless one of them is always bound in both.
static Terms shared_variables(Context *context, Term *left, Term *right) {
    Terms certain = variables_among(context, certain_variables(context, left),
                                    certain_variables(context, right));
    return certain.count ? variables_among(context, variables_in_scope(context, left),
                                           variables_in_scope(context, right))
                         : certain;
}

static bool is_apart(Context *context, Terms left, Term *minus) {
    Terms before = variables_in_scope(context, term_new(context, OP_GROUP, minus->span, left));
    return !variables_among(context, before, variables_in_scope(context, minus->arguments[0]))
                .count;
}

// Virtuoso gets two kinds of MINUS wrong. One that shares no variable removes nothing, and is left
// out. One over aggregates becomes an OPTIONAL, with a filter that it found nothing.
static Term *rewrite_minus(Context *context, Term *group) {
    Terms elements = {0};
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_MINUS && is_apart(context, elements, element))
            continue;
        Terms shared = {0};
        if (element->op == OP_MINUS && has_groups(element))
            shared = shared_variables(context, term_new(context, OP_GROUP, group->span, elements),
                                      element->arguments[0]);
        if (shared.count)
            add_absence(context, &elements, element->arguments[0], shared);
        else
            terms_add(context, &elements, element);
    }
    return term_new(context, OP_GROUP, group->span, elements);
}

// A branch of a UNION that is only VALUES gives nothing, and one that filters aggregates is
// refused.
static Term *rewrite_branch(void *state, Term *branch) {
    Context *context = state;
    FOR_ARGUMENTS (element, branch)
        if (element->op != OP_VALUES && element->op != OP_FILTER && !has_groups(element))
            return branch;
    Term *form = term_new(context, OP_SELECT, branch->span, variables_in_scope(context, branch));
    return form->count ? group_of(context, algebra_query(context, form, branch)) : branch;
}

// Once a default graph is set, GRAPH with an IRI matches nothing, and GRAPH with a variable matches
// the default graph and the server's own graphs too.
static Term *rewrite_graph(const VirtuosoRewriter *rewriter, Term *graph) {
    Context *context = rewriter->context;
    Term *name = graph->arguments[0];
    Term *variable = is_variable(name) ? name : unused_variable(context, name->span);
    Terms operands =
        terms_joined(context, TERMS(variable), is_variable(name) ? rewriter->hidden : TERMS(name));
    Term *test = term_new(context, is_variable(name) ? OP_NOT_IN : OP_EQUAL, name->span, operands);
    return TERM(context, OP_GROUP, graph->span, term_with(context, graph, 0, variable),
                TERM(context, OP_FILTER, name->span, test));
}

// Every node at which a path may start.
static Term *starts_of(Context *context, Term *start, Term *path) {
    Span span = path->span;
    Term *other = unused_variable(context, span);
    bool takes_a_step = path->op == OP_ONE_OR_MORE && is_rdf(path->arguments[0], RDF_IRI);
    Term *step = takes_a_step ? path->arguments[0] : unused_variable(context, span);
    Term *where = group_of(context, TERM(context, OP_TRIPLE, span, start, step, other));
    Term *backward = group_of(context, TERM(context, OP_TRIPLE, span, other, step, start));
    if (!takes_a_step)
        where = group_of(context, TERM(context, OP_UNION, span, where, backward));
    return distinct_values(context, TERMS(start), where);
}

static bool is_free_closure(const Term *element) {
    return element->op == OP_TRIPLE && is_variable(element->arguments[0]) &&
           !is_rdf(element->arguments[2], RDF_IRI) &&
           (term_contains(element->arguments[1], OP_ZERO_OR_MORE) ||
            term_contains(element->arguments[1], OP_ONE_OR_MORE));
}

// p* and p+ are refused unless something binds an end.
static Term *start_paths(Context *context, Term *group) {
    Terms elements = {0};
    FOR_ARGUMENTS (element, group) {
        if (is_free_closure(element))
            terms_add(context, &elements,
                      starts_of(context, element->arguments[0], element->arguments[1]));
        terms_add(context, &elements, element);
    }
    return term_new(context, OP_GROUP, group->span, elements);
}

static size_t count_uses(const Term *term, const Variable *variable) {
    size_t count = is_variable(term) && term->variable == variable;
    FOR_ARGUMENTS (argument, term)
        count += count_uses(argument, variable);
    return count;
}

// Whether it is GRAPH ?g { ?s ?p ?o }, and nothing else uses those three.
static bool lists_graphs(const Term *program, const Term *element) {
    if (element->op != OP_GRAPH || !is_variable(element->arguments[0]))
        return false;
    const Term *group = element->arguments[1];
    if (group->count != 1 || group->arguments[0]->op != OP_TRIPLE)
        return false;
    FOR_ARGUMENTS (node, group->arguments[0])
        if (!is_variable(node) || count_uses(program, node->variable) > 1)
            return false;
    return true;
}

// An EXISTS that lists the graphs by all their triples takes minutes, or gets a wrong answer.
static Term *list_graphs_once(void *state, Term *element) {
    const VirtuosoRewriter *rewriter = state;
    Context *context = rewriter->context;
    return lists_graphs(rewriter->program, element)
               ? distinct_values(context, TERMS(element->arguments[0]), group_of(context, element))
               : element;
}

static Term *rewrite(void *state, Term *term);

// Only the WHERE clause is rewritten: the rules on patterns do not apply to templates.
static Term *rewrite_modify(VirtuosoRewriter *rewriter, Term *modify) {
    return term_with(rewriter->context, modify, MODIFY_WHERE,
                     rewrite(rewriter, modify->arguments[MODIFY_WHERE]));
}

static Term *rewrite_parts_first(VirtuosoRewriter *rewriter, Term *term) {
    Context *context = rewriter->context;
    term = term_map(context, term, rewrite, rewriter);
    switch (term->op) {
    case OP_GRAPH:
        return rewriter->hidden.count ? rewrite_graph(rewriter, term) : term;
    case OP_UNION:
        return term_map(context, term, rewrite_branch, context);
    case OP_QUERY:
        return virtuoso_rewrite_aggregates(context, move_values(context, term));
    case OP_GROUP:
        term = virtuoso_make_blank_nodes(&rewriter->data, term);
        term = rewrite_minus(context, part_repeats(context, term));
        return give_table(context,
                          rewriter->server->needs_path_start ? start_paths(context, term) : term);
    case OP_REQUEST:
        return virtuoso_rewrite_data(&rewriter->data, term);
    default:
        return virtuoso_rewrite_expression(context, term);
    }
}

static Term *rewrite(void *state, Term *term) {
    VirtuosoRewriter *rewriter = state;
    if (term->op == OP_SERVICE || term->op == OP_CONSTRUCT || term->op == OP_INSERT_DATA ||
        term->op == OP_DELETE_DATA)
        return term;
    if (term->op == OP_MATCHED || term->op == OP_UNMATCHED)
        term =
            term_with(rewriter->context, term, 0,
                      term_map(rewriter->context, term->arguments[0], list_graphs_once, rewriter));
    if (term->op == OP_QUERY && !rewriter->server->default_graph.length)
        term = virtuoso_count_once(rewriter->context, term);
    if (term->op == OP_DELETE_WHERE)
        term = as_modify(rewriter->context, term);
    return term->op == OP_MODIFY ? rewrite_modify(rewriter, term)
                                 : rewrite_parts_first(rewriter, term);
}

static bool has_dataset(const Term *program) {
    return program->op == OP_QUERY && program->arguments[QUERY_DATASET]->count;
}

static Terms hidden_graphs(Context *context, const Virtuoso *server, Span span) {
    Terms graphs = {0};
    for (size_t i = 0; i < COUNT_OF(system_graphs); i++)
        terms_add(context, &graphs, term_iri(context, text_of(system_graphs[i]), span));
    Text own = server->is_users_graph ? server->default_graph : TEXT(VIRTUOSO_DEFAULT_GRAPH);
    terms_add(context, &graphs, term_iri(context, own, span));
    return graphs;
}

static Term *values_to_describe(Context *context, Term *query, Term *variable) {
    Span span = variable->span;
    Term *solutions =
        term_with(context, query, QUERY_FORM, TERM(context, OP_SELECT, span, variable));
    solutions = term_with(context, solutions, QUERY_DATASET, term_constant(context, OP_LIST, span));
    Term *test = TERM(context, OP_FILTER, span, TERM(context, OP_BOUND, span, variable));
    return distinct_values(context, TERMS(variable),
                           TERM(context, OP_GROUP, span, solutions, test));
}

// A description is the triples of which the resource is the subject.
static Term *construct_of_describe(Context *context, Term *query) {
    Term *form = query->arguments[QUERY_FORM];
    Span span = form->span;
    Terms resources = form->count ? arguments_of(form) : variables_in_scope(context, query);
    Terms template = {0};
    Terms branches = {0};
    FOR_TERMS (resource, resources) {
        Term *triple = TERM(context, OP_TRIPLE, span, resource, unused_variable(context, span),
                            unused_variable(context, span));
        terms_add(context, &template, triple);
        terms_add(context, &branches,
                  is_variable(resource) ? TERM(context, OP_GROUP, span,
                                               values_to_describe(context, query, resource), triple)
                                        : group_of(context, triple));
    }
    Term *where = branches.count > 1
                      ? group_of(context, term_new(context, OP_UNION, span, branches))
                      : term_new(context, OP_GROUP, span, branches);
    form = TERM(context, OP_CONSTRUCT, span, term_new(context, OP_GROUP, span, template));
    return term_with(context, algebra_query(context, form, where), QUERY_DATASET,
                     query->arguments[QUERY_DATASET]);
}

Term *virtuoso_rewrite(Context *context, const Virtuoso *server, Term *program) {
    if (program->op == OP_QUERY && program->arguments[QUERY_FORM]->op == OP_DESCRIBE)
        program = construct_of_describe(context, program);
    Terms hidden =
        has_dataset(program) ? (Terms){0} : hidden_graphs(context, server, program->span);
    VirtuosoRewriter rewriter = {context, server, program, .hidden = hidden,
                                 .data = virtuoso_data_new(context)};
    return rewrite(&rewriter, program);
}

// A variable that the pattern does not bind may be refused.
Term *virtuoso_select(Context *context, Term *construct) {
    Term *form = construct->arguments[QUERY_FORM];
    Terms used = variables_in_scope(context, form->arguments[0]);
    Terms bound = variables_in_scope(context, construct->arguments[QUERY_WHERE]);
    Terms columns = query_is_grouped(construct) ? used : variables_among(context, used, bound);
    return term_with(context, construct, QUERY_FORM,
                     term_new(context, OP_SELECT, form->span, columns));
}

// Without a dataset, a query also sees the server's own graphs, and an update is refused.
Text virtuoso_pragmas(Context *context, const Virtuoso *server, const Term *program) {
    if (server->default_graph.length || has_dataset(program))
        return TEXT("");
    if (program->op == OP_REQUEST)
        return TEXT("DEFINE input:default-graph-uri <" VIRTUOSO_DEFAULT_GRAPH ">\n");
    Buffer out = {.arena = &context->arena};
    for (size_t i = 0; i < COUNT_OF(system_graphs); i++)
        buffer_format(&out, "DEFINE input:default-graph-exclude <%s>\n", system_graphs[i]);
    return buffer_text(&out);
}

Term *virtuoso_default_graph_alone(Context *context, const Virtuoso *server, Term *group) {
    if (server->default_graph.length)
        return group;
    Term *name = term_iri(context, TEXT(VIRTUOSO_DEFAULT_GRAPH), group->span);
    return group_of(context, TERM(context, OP_GRAPH, group->span, name, group));
}

bool virtuoso_reads_default_graph(const Term *update) {
    Operator op = update->op;
    if (op == OP_MODIFY)
        return update->arguments[MODIFY_WITH]->op == OP_NOTHING &&
               (virtuoso_reads_default_graph(update->arguments[MODIFY_DELETE]) ||
                (!update->arguments[MODIFY_USING]->count &&
                 virtuoso_reads_default_graph(update->arguments[MODIFY_WHERE])));
    if (op != OP_INSERT_DATA && op != OP_GRAPH && op != OP_SERVICE)
        FOR_ARGUMENTS (argument, update)
            if (virtuoso_reads_default_graph(argument))
                return true;
    return op == OP_TRIPLE || op == OP_DEFAULT_GRAPH;
}

Term *virtuoso_ask_for_graphs(Context *context) {
    Span span = {0};
    Term *triple = TERM(context, OP_TRIPLE, span, unused_variable(context, span),
                        unused_variable(context, span), unused_variable(context, span));
    Term *graph =
        TERM(context, OP_GRAPH, span, unused_variable(context, span), group_of(context, triple));
    return algebra_query(context, term_constant(context, OP_ASK, span), group_of(context, graph));
}
