// Corese's SELECT is looser than SPARQL's. A star may stand beside other columns. In a grouped
// query, an aggregate may read an earlier column, and a variable that is not grouped has its value
// in some solution. The last two hold here where the query has such a star, or Corese's
// aggregate().
#include "frontends/ldscript/resolver.h"

#include "ir/core/algebra.h"
#include "ir/core/variables.h"

bool has_star_column(const Term *term) {
    return term->op == OP_QUERY && term->arguments[QUERY_FORM]->count &&
           term->arguments[QUERY_FORM]->arguments[0]->op == OP_NOTHING;
}

bool has_loose_columns(const Term *term) {
    return term->op == OP_QUERY && query_is_grouped(term) &&
           (has_star_column(term) || term_contains(term->arguments[QUERY_FORM], OP_COLLECT));
}

static Terms starred_columns(Context *context, Term *query) {
    Scope scope = scope_new(context);
    scope_add(&scope, query->arguments[QUERY_WHERE]);
    scope_add(&scope, query->arguments[QUERY_VALUES]);
    FOR_ARGUMENTS (column, query->arguments[QUERY_FORM])
        if (column->op == OP_AS || (is_variable(column) && !scope_has(&scope, column)))
            terms_add(context, &scope.found, column);
    return scope.found;
}

Term *without_star(Context *context, Term *query) {
    return query_with_columns(context, query, starred_columns(context, query));
}

// Adds the variables that stand within aggregates, or else those that stand outside them.
static void find_variables(Context *context, Term *term, bool is_within, Terms *found) {
    if (operator_has(term->op, TRAIT_AGGREGATOR)) {
        terms_add_all(context, found, is_within ? free_variables(context, term) : (Terms){0});
    } else if (is_variable(term) && !is_within) {
        terms_add(context, found, term);
    } else if (term->op != OP_GROUP && term->op != OP_LAMBDA) {
        FOR_ARGUMENTS (argument, term)
            find_variables(context, argument, is_within, found);
    }
}

// If an aggregate reads one of the columns before the first aggregate, those become BINDs.
static Term *bind_early_columns(Context *context, Term *query) {
    Term *form = query->arguments[QUERY_FORM];
    Terms aggregated = {0};
    Terms columns = {0};
    Terms elements = TERMS(query->arguments[QUERY_WHERE]);
    bool is_early = true;
    bool is_read = false;
    find_variables(context, form, true, &aggregated);
    FOR_ARGUMENTS (column, form) {
        is_early &= !has_aggregate(column);
        bool moves = is_early && column->op == OP_AS;
        terms_add(context, &columns, moves ? last_argument(column) : column);
        if (moves)
            terms_add(context, &elements,
                      term_new(context, OP_BIND, column->span, arguments_of(column)));
        is_read |= moves && variables_have(aggregated, last_argument(column)->variable);
    }
    Term *where = term_new(context, OP_GROUP, elements.items[0]->span, elements);
    return is_read
               ? term_with(context, query_with_columns(context, query, columns), QUERY_WHERE, where)
               : query;
}

Term *prepare_columns(void *context, Term *term) {
    term = term_map(context, term, prepare_columns, context);
    if (has_loose_columns(term))
        term = bind_early_columns(context, term);
    if (!has_star_column(term))
        return term;
    Terms columns = TERMS(term->arguments[QUERY_FORM]->arguments[0]);
    terms_add_all(context, &columns, starred_columns(context, term));
    return query_with_columns(context, term, columns);
}

typedef struct {
    Context *context;
    Terms loose, renamed; // the pattern has the second in place of the first
    VariableSet assigned; // by the columns so far
} ColumnSampler;

static Term *renamed(const ColumnSampler *sampler, Term *term) {
    return term_rename(sampler->context, term, sampler->loose, sampler->renamed);
}

static Term *sampled(void *state, Term *term) {
    ColumnSampler *sampler = state;
    Context *context = sampler->context;
    if (operator_has(term->op, TRAIT_AGGREGATOR))
        return renamed(sampler, term);
    if (is_variable(term) && variables_have(sampler->loose, term->variable) &&
        !set_has(&sampler->assigned, term))
        return TERM(context, OP_SAMPLE, term->span, renamed(sampler, term));
    return term->op == OP_GROUP || term->op == OP_LAMBDA ? term
                                                         : term_map(context, term, sampled, state);
}

static Term *sampled_column(void *state, Term *column) {
    ColumnSampler *sampler = state;
    Term *variable = column->op == OP_AS ? last_argument(column) : column;
    Term *value = sampled(sampler, column->op == OP_AS ? column->arguments[0] : column);
    set_add(sampler->context, &sampler->assigned, variable);
    return value == column ? column : TERM(sampler->context, OP_AS, column->span, value, variable);
}

static Terms loose_variables(Context *context, Term *query, Terms given) {
    Term **parts = query->arguments;
    Terms outside = {0};
    find_variables(context, parts[QUERY_FORM], false, &outside);
    find_variables(context, parts[QUERY_HAVING], false, &outside);
    find_variables(context, parts[QUERY_ORDER_BY], false, &outside);
    Terms loose =
        variables_among(context, variables_in_scope(context, parts[QUERY_WHERE]), outside);
    return variables_except(context, variables_except(context, loose, given),
                            query_keys(context, query));
}

void sample_loose_variables(Context *context, Term *query, Terms given) {
    Term **parts = query->arguments;
    ColumnSampler sampler = {context, .loose = loose_variables(context, query, given)};
    if (!sampler.loose.count)
        return;
    FOR_TERMS (variable, sampler.loose)
        terms_add(context, &sampler.renamed, variable_like(context, variable));
    parts[QUERY_WHERE] = renamed(&sampler, parts[QUERY_WHERE]);
    parts[QUERY_GROUP_BY] = renamed(&sampler, parts[QUERY_GROUP_BY]);
    parts[QUERY_HAVING] = sampled(&sampler, parts[QUERY_HAVING]);
    parts[QUERY_FORM] = term_map(context, parts[QUERY_FORM], sampled_column, &sampler);
    parts[QUERY_ORDER_BY] = sampled(&sampler, parts[QUERY_ORDER_BY]);
}
