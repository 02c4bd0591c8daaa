// From an ordered query to its plan. A variable is selected only if another operand or the answer
// needs it, and is forgotten after its last use.
#include "ir/plan/plan_parts.h"

#include "ir/core/query_builders.h"

typedef struct {
    Context *context;
    Table names; // of the user's variables
    // By variable number: the operands that mention it, in the ANDs around the one being lowered.
    size_t *earlier, *later;
} TraversalLowerer;

static Term *lower_conjunction(TraversalLowerer *lowerer, const Term *conjunction);
static Term *lower_path(void *state, Term *path);

static void add_mentions(Scope *scope, const Term *query) {
    if (query->op == OP_QUERY_AND || query->op == OP_QUERY_UNION) {
        FOR_ARGUMENTS (operand, query)
            add_mentions(scope, operand);
    } else {
        scope_add(scope, query->arguments[BASIC_START]);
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

static Term *lower_whole(TraversalLowerer *lowerer, const Term *query, Terms results) {
    tally(lowerer->later, results, 1);
    Term *plan = lower_conjunction(lowerer, query);
    tally(lowerer->later, results, -1);
    return plan;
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
    Term *at_once = is_variable(basic->arguments[BASIC_START])
                        ? lower_at_once(context, &lowerer->names, basic, columns)
                        : NULL;
    return at_once ? TERM(context, OP_AT_ONCE, pattern->span, at_once, query) : query;
}

static Term *lower_operand(void *state, Term *query) {
    TraversalLowerer *lowerer = state;
    if (query->op == OP_QUERY_AND)
        return lower_conjunction(lowerer, query);
    if (query->op != OP_BASIC_QUERY)
        return term_map(lowerer->context, query, lower_operand, lowerer);
    return TERM(lowerer->context, OP_BASIC_QUERY, query->span, query->arguments[BASIC_START],
                lower_path(lowerer, query->arguments[BASIC_PATH]), lower_pattern(lowerer, query));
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
    return term_new(context, OP_QUERY_AND, conjunction->span, plan);
}

void ldql_lower(Program *program) {
    Context *context = program->context;
    TraversalLowerer lowerer = {
        context, .earlier = NEW_ARRAY(&context->arena, size_t, context->variable_count),
        .later = NEW_ARRAY(&context->arena, size_t, context->variable_count)};
    FOR_TERMS (occurrence, program->typed)
        table_set(&context->arena, &lowerer.names, occurrence->variable->name, occurrence);
    Term *whole = program->term;
    program->term =
        term_with(context, whole, 0,
                  lower_whole(&lowerer, whole->arguments[0], arguments_of(whole->arguments[1])));
}
