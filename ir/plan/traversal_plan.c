// From an ordered query to its plan. A variable is selected only if another operand or the answer
// needs it, and is forgotten after its last use.
#include "ir/plan/plan_parts.h"

#include "ir/core/query_builders.h"

typedef struct {
    Context *context;
    // By variable number: the operands that mention it, in the ANDs around the one being lowered.
    size_t *earlier, *later;
} TraversalLowerer;

static Term *lower_conjunction(TraversalLowerer *lowerer, const Term *conjunction);
static Term *lower_path(void *state, Term *path);

static void add_mentions(Scope *scope, const Term *query) {
    if (query->op == OP_QUERY_AND || query->op == OP_QUERY_UNION || query->op == OP_QUERY_GROUP ||
        query->op == OP_QUERY_OPTIONAL) {
        FOR_ARGUMENTS (operand, query)
            add_mentions(scope, operand);
    } else {
        scope_add(scope, query->arguments[0]);
        scope_add(scope, last_argument(query));
    }
}

static Terms mentions_of(Context *context, const Term *query) {
    Scope scope = scope_new(context);
    add_mentions(&scope, query);
    return scope.found;
}

static void tally(size_t *counts, Terms variables, int change) {
    FOR_TERMS (occurrence, variables)
        counts[occurrence->variable->number] += (size_t)change;
}

// For a query that is evaluated by itself. A group that comes first has nothing to be kept apart
// from.
static Term *lower_whole(TraversalLowerer *lowerer, const Term *query, Terms results) {
    tally(lowerer->later, results, 1);
    Term *plan = lower_conjunction(lowerer, query);
    tally(lowerer->later, results, -1);
    if (plan->arguments[0]->op != OP_QUERY_GROUP)
        return plan;
    Terms operands = arguments_of(plan->arguments[0]);
    terms_add_all(lowerer->context, &operands, (Terms){plan->arguments + 1, plan->count - 1, 0});
    return term_new(lowerer->context, plan->op, plan->span, operands);
}

static bool is_link(const Term *path) {
    return path->op == OP_LINK || path->op == OP_MATCHING_LINK;
}

// Alternative link patterns share a query. One without _ leads nowhere, and needs none.
static Term *lower_alternatives(TraversalLowerer *lowerer, Terms alternatives, Span span) {
    Context *context = lowerer->context;
    Terms links[2] = {{0}};
    Terms steps = {0};
    FOR_TERMS (path, alternatives) {
        if (!is_link(path))
            terms_add(context, &steps, lower_path(lowerer, path));
        else if (path->op != OP_LINK || term_contains(path, OP_WILDCARD))
            terms_add(context, &links[term_contains(path, OP_CONTEXT_IRI)], path);
    }
    for (size_t i = 0; i < COUNT_OF(links); i++)
        if (links[i].count)
            terms_add(context, &steps, lower_links(context, links[i]));
    return steps.count == 1 ? steps.items[0] : term_new(context, OP_ALTERNATIVE, span, steps);
}

static Term *lower_path(void *state, Term *path) {
    TraversalLowerer *lowerer = state;
    if (is_link(path) || path->op == OP_ALTERNATIVE)
        return lower_alternatives(lowerer, is_link(path) ? TERMS(path) : arguments_of(path),
                                  path->span);
    if (path->op != OP_QUERY_STEP)
        return term_map(lowerer->context, path, lower_path, lowerer);
    Terms results = {path->arguments, STEP_QUERY, 0};
    return term_with(lowerer->context, path, STEP_QUERY,
                     lower_whole(lowerer, path->arguments[STEP_QUERY], results));
}

static Terms columns_of(const TraversalLowerer *lowerer, const Term *basic) {
    Terms columns = {0};
    FOR_TERMS (column, variables_in_scope(lowerer->context, basic->arguments[BASIC_PATTERN])) {
        uint32_t number = column->variable->number;
        if (lowerer->earlier[number] || lowerer->later[number] ||
            term_equal(column, basic->arguments[BASIC_START]))
            terms_add(lowerer->context, &columns, column);
    }
    return columns;
}

static Term *lower_pattern(const TraversalLowerer *lowerer, const Term *basic) {
    Context *context = lowerer->context;
    Terms columns = columns_of(lowerer, basic);
    Term *pattern = basic->arguments[BASIC_PATTERN];
    Term *query =
        columns.count
            ? distinct_values(context, columns, pattern)
            : algebra_query(context, term_constant(context, OP_ASK, pattern->span), pattern);
    Term *at_once =
        is_variable(basic->arguments[BASIC_START]) ? lower_at_once(context, basic, columns) : NULL;
    return at_once ? TERM(context, OP_AT_ONCE, pattern->span, at_once, query) : query;
}

// The variables on which a query that is evaluated by itself is then joined.
static Terms join_variables(const TraversalLowerer *lowerer, const Term *query) {
    Terms shared = {0};
    FOR_TERMS (variable, mentions_of(lowerer->context, query))
        if (lowerer->earlier[variable->variable->number])
            terms_add(lowerer->context, &shared, variable);
    return shared;
}

static Term *lower_optional(TraversalLowerer *lowerer, const Term *optional) {
    Terms results = join_variables(lowerer, optional);
    for (size_t i = 1; i < optional->count; i++)
        terms_add_all(lowerer->context, &results,
                      mentions_of(lowerer->context, optional->arguments[i]));
    return term_with(lowerer->context, optional, 0,
                     lower_whole(lowerer, optional->arguments[0], results));
}

// Duplicates and aggregates depend on every variable of the body, selected or not.
static Term *lower_select(TraversalLowerer *lowerer, const Term *select) {
    Context *context = lowerer->context;
    Terms results =
        variables_in_scope(context, select->arguments[SELECT_QUERY]->arguments[QUERY_WHERE]);
    terms_add_all(context, &results, arguments_of(select->arguments[SELECT_SEEDS]));
    return term_with(context, select, SELECT_BODY,
                     lower_whole(lowerer, select->arguments[SELECT_BODY], results));
}

static Term *lower_operand(void *state, Term *query) {
    TraversalLowerer *lowerer = state;
    switch (query->op) {
    case OP_QUERY_AND:
        return lower_conjunction(lowerer, query);
    case OP_QUERY_UNION:
        return term_map(lowerer->context, query, lower_operand, lowerer);
    case OP_QUERY_GROUP:
        return lower_whole(lowerer, query, join_variables(lowerer, query));
    case OP_QUERY_OPTIONAL:
        return lower_optional(lowerer, query);
    case OP_QUERY_SELECT:
        return lower_select(lowerer, query);
    case OP_BASIC_QUERY:
        return TERM(lowerer->context, OP_BASIC_QUERY, query->span, query->arguments[BASIC_START],
                    lower_path(lowerer, query->arguments[BASIC_PATH]),
                    lower_pattern(lowerer, query));
    default:
        return query;
    }
}

static void add_forgetting(const TraversalLowerer *lowerer, Terms *plan, Terms mentions,
                           Span span) {
    Terms dead = {0};
    FOR_TERMS (occurrence, mentions)
        if (!lowerer->later[occurrence->variable->number])
            terms_add(lowerer->context, &dead, occurrence);
    if (dead.count)
        terms_add(lowerer->context, plan, term_new(lowerer->context, OP_FORGET, span, dead));
}

static Term *lower_conjunction(TraversalLowerer *lowerer, const Term *conjunction) {
    Context *context = lowerer->context;
    Terms *mentions = NEW_ARRAY(&context->arena, Terms, conjunction->count);
    for (size_t i = 0; i < conjunction->count; i++) {
        mentions[i] = mentions_of(context, conjunction->arguments[i]);
        tally(lowerer->later, mentions[i], 1);
    }
    Terms plan = {0};
    for (size_t i = 0; i < conjunction->count; i++) {
        tally(lowerer->later, mentions[i], -1);
        terms_add(context, &plan, lower_operand(lowerer, conjunction->arguments[i]));
        add_forgetting(lowerer, &plan, mentions[i], conjunction->arguments[i]->span);
        tally(lowerer->earlier, mentions[i], 1);
    }
    for (size_t i = 0; i < conjunction->count; i++)
        tally(lowerer->earlier, mentions[i], -1);
    return term_new(context, conjunction->op, conjunction->span, plan);
}

void ldql_lower(Program *program) {
    Context *context = program->context;
    TraversalLowerer lowerer = {
        context, .earlier = NEW_ARRAY(&context->arena, size_t, context->variable_count),
        .later = NEW_ARRAY(&context->arena, size_t, context->variable_count)};
    const Term *query = program->term->arguments[0];
    Terms columns = arguments_of(program->term->arguments[1]);
    program->term = term_with(context, program->term, 0,
                              query->op == OP_QUERY_SELECT ? lower_select(&lowerer, query)
                                                           : lower_whole(&lowerer, query, columns));
}
