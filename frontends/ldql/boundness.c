// Strongly bound variables: those that every solution binds.
#include "frontends/ldql/boundness.h"

#include "frontends/ldql/ldql.h"
#include "ir/core/algebra.h"
#include "ir/core/variable_sets.h"
#include "ir/core/variables.h"

static Terms strongly_bound(Context *context, Term *pattern);

static Terms without_repeats(Context *context, Terms variables) {
    return variables_in_scope(context, term_new(context, OP_LIST, (Span){0}, variables));
}

// The variables without which a filter fails.
static void add_tested(Context *context, VariableSet *bound, Term *test) {
    if (test->op == OP_BOTH)
        FOR_ARGUMENTS (operand, test)
            add_tested(context, bound, operand);
    else if ((test->op == OP_BOUND || test->op == OP_IS_IRI) && is_variable(test->arguments[0]))
        set_add(context, bound, test->arguments[0]);
}

// An expression may have an error, but a constant or a bound variable has none.
static bool is_certain(const Term *expression, const VariableSet *bound) {
    return expression->op == OP_RDF || (is_variable(expression) && set_has(bound, expression));
}

static Terms bound_in_group(Context *context, Term *group) {
    VariableSet bound = {0};
    FOR_ARGUMENTS (element, group) {
        if (element->op == OP_FILTER)
            add_tested(context, &bound, element->arguments[0]);
        else if (element->op != OP_BIND)
            set_add_all(context, &bound, strongly_bound(context, element));
        else if (is_certain(element->arguments[0], &bound))
            set_add(context, &bound, element->arguments[1]);
    }
    return set_members_among(context, &bound, variables_in_scope(context, group));
}

static Terms bound_in_union(Context *context, const Term *branches) {
    Terms bound = strongly_bound(context, branches->arguments[0]);
    for (size_t i = 1; i < branches->count; i++)
        bound = variables_among(context, bound, strongly_bound(context, branches->arguments[i]));
    return bound;
}

// sbvars(P) of Buil-Aranda, Arenas and Corcho, extended to BIND and FILTER BOUND.
static Terms strongly_bound(Context *context, Term *pattern) {
    return pattern->op == OP_GROUP   ? bound_in_group(context, pattern)
           : pattern->op == OP_UNION ? bound_in_union(context, pattern)
                                     : certain_variables(context, pattern);
}

static Boundness boundness_of_operand(Context *context, Term *operand) {
    Terms start = variables_in_scope(context, operand->arguments[BASIC_START]);
    if (operand->op == OP_IS_SEED)
        return (Boundness){.starts = start, .needs = start};
    Term *pattern = operand->arguments[BASIC_PATTERN];
    return (Boundness){start, start,
                       variables_except(context, variables_in_scope(context, pattern), start),
                       variables_except(context, strongly_bound(context, pattern), start)};
}

// Definition 7, rules 2 and 3
static Boundness boundness_of_combination(Context *context, Table *known, Term *query) {
    Boundness all = {0};
    for (size_t i = 0; i < query->count; i++) {
        const Boundness *part = boundness_of(context, known, query->arguments[i]);
        terms_add_all(context, &all.starts, part->starts);
        terms_add_all(context, &all.needs, part->needs);
        terms_add_all(context, &all.offers, part->offers);
        if (query->op == OP_QUERY_UNION && i)
            all.binds = variables_among(context, all.binds, part->binds);
        else
            terms_add_all(context, &all.binds, part->binds);
    }
    spend(context, (all.starts.count + all.offers.count) / 4, query->span);
    return (Boundness){without_repeats(context, all.starts),
                       variables_except(context, without_repeats(context, all.needs), all.binds),
                       without_repeats(context, all.offers), without_repeats(context, all.binds)};
}

const Boundness *boundness_of(Context *context, Table *known, Term *query) {
    Text key = KEY_OF(query);
    Boundness *boundness = table_get(known, key);
    if (boundness)
        return boundness;
    boundness = NEW(&context->arena, Boundness);
    *boundness = query->op == OP_QUERY_AND || query->op == OP_QUERY_UNION
                     ? boundness_of_combination(context, known, query)
                     : boundness_of_operand(context, query);
    table_set(&context->arena, known, text_copy(&context->arena, key), boundness);
    return boundness;
}
