// Rewrites counts and HAVING for Virtuoso 7. Each rule stands under the fault that it avoids.
#include "ir/core/variables.h"
#include "runtime/endpoint/virtuoso_parts.h"

typedef struct {
    Context *context;
    Terms columns;
} Aggregates;

static Term *name_aggregates(void *state, Term *term) {
    Aggregates *found = state;
    Context *context = found->context;
    if (!operator_has(term->op, TRAIT_AGGREGATOR))
        return has_aggregate(term) ? term_map(context, term, name_aggregates, state) : term;
    Term *variable = unused_variable(context, term->span);
    terms_add(context, &found->columns, TERM(context, OP_AS, term->span, term, variable));
    return variable;
}

// HAVING without GROUP BY is refused. It is a filter on the one row of a subquery.
static Term *move_having(Context *context, Term *query) {
    Term *none = query->arguments[QUERY_GROUP_BY];
    Term *having = query->arguments[QUERY_HAVING];
    if (!having->count || none->count || !query_is_grouped(query))
        return query;
    Aggregates found = {.context = context};
    Term *outer = term_with(context, query, QUERY_HAVING, none);
    outer->arguments[QUERY_FORM] = name_aggregates(&found, query->arguments[QUERY_FORM]);
    outer->arguments[QUERY_ORDER_BY] = none;
    Terms elements = {0};
    terms_add(context, &elements, query);
    FOR_ARGUMENTS (test, name_aggregates(&found, having))
        terms_add(context, &elements, TERM(context, OP_FILTER, test->span, test));
    elements.items[0] =
        algebra_query(context, term_new(context, OP_SELECT, none->span, found.columns),
                      query->arguments[QUERY_WHERE]);
    outer->arguments[QUERY_WHERE] = term_new(context, OP_GROUP, none->span, elements);
    return found.columns.count ? outer : query;
}

typedef struct {
    Context *context;
    Term *counted;
    bool has_others;
} Counts;

static Term *drop_distinct(void *state, Term *term) {
    Counts *counts = state;
    if (!operator_has(term->op, TRAIT_AGGREGATOR))
        return has_aggregate(term) ? term_map(counts->context, term, drop_distinct, state) : term;
    bool is_count = term->op == OP_COUNT && term->flags == FLAG_DISTINCT && term->count &&
                    is_variable(term->arguments[0]);
    if (is_count && !counts->counted)
        counts->counted = term->arguments[0];
    counts->has_others |= !is_count || !term_equal(term->arguments[0], counts->counted);
    return term_flagged(counts->context, term, 0);
}

typedef struct {
    Context *context;
    Term *query;
} HavingRewrite;

static Term *add_distinct(void *state, Term *term) {
    const HavingRewrite *grouping = state;
    Context *context = grouping->context;
    if (term->op != OP_COUNT)
        return has_aggregate(term) ? term_map(context, term, add_distinct, state) : term;
    if (!term->count || !is_variable(term->arguments[0]))
        return term;
    Terms variables = query_keys(context, grouping->query);
    terms_add(context, &variables, term->arguments[0]);
    return gives_each_once(context, grouping->query->arguments[QUERY_WHERE], variables)
               ? term_flagged(context, term, FLAG_DISTINCT)
               : term;
}

// In the union of its graphs, a triple matches once for each graph that has it.
Term *virtuoso_count_once(Context *context, Term *query) {
    return term_map(context, query, add_distinct, &(HavingRewrite){context, query});
}

static bool are_all(const Term *list, Operator op) {
    FOR_ARGUMENTS (item, list)
        if (item->op != op)
            return false;
    return list->count;
}

// COUNT(DISTINCT ?x) in groups takes several times as long as counting distinct rows.
static Term *count_distinct_rows(Context *context, Term *query) {
    Term *keys = query->arguments[QUERY_GROUP_BY];
    Term *where = query->arguments[QUERY_WHERE];
    if (!are_all(keys, OP_VARIABLE) || !are_all(where, OP_TRIPLE) ||
        query->arguments[QUERY_VALUES]->op != OP_NOTHING)
        return query;
    Counts counts = {.context = context};
    Term *plain = term_map(context, query, drop_distinct, &counts);
    if (!counts.counted || counts.has_others)
        return query;
    Terms columns =
        free_variables(context, TERM(context, OP_LIST, keys->span, keys, counts.counted));
    if (variables_except(context, columns, free_variables(context, where)).count)
        return query;
    Term *rows = distinct_values(context, columns, where);
    return term_with(context, plain, QUERY_WHERE, group_of(context, rows));
}

Term *virtuoso_rewrite_aggregates(Context *context, Term *query) {
    return count_distinct_rows(context, move_having(context, query));
}
