// Strongly bound variables: those that every solution binds.
#include "frontends/ldql/boundness.h"

#include "frontends/ldql/ldql.h"
#include "ir/core/query_builders.h"
#include "ir/core/variable_sets.h"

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

// sbvars(P) of Buil-Aranda, Arenas and Corcho, extended to BIND and FILTER BOUND.
static Terms strongly_bound(Context *context, Term *pattern) {
    return pattern->op == OP_GROUP   ? bound_in_group(context, pattern)
           : pattern->op == OP_UNION ? variables_in_each(context, pattern, strongly_bound)
                                     : certain_variables(context, pattern);
}

// It binds its seeds too, but only to values that come from elsewhere.
static Boundness seeded_by(Context *context, Terms seeds, Terms in_scope, Terms bound) {
    return (Boundness){seeds, seeds, variables_except(context, in_scope, seeds),
                       variables_except(context, bound, seeds),
                       variables_united(context, seeds, bound)};
}

static Boundness boundness_of_operand(Context *context, Term *operand) {
    Terms start = variables_in_scope(context, operand->arguments[BASIC_START]);
    if (operand->op == OP_IS_SEED)
        return seeded_by(context, start, start, start);
    Term *pattern = operand->arguments[BASIC_PATTERN];
    return seeded_by(context, start, variables_in_scope(context, pattern),
                     strongly_bound(context, pattern));
}

// A computed column may have an error.
static Boundness boundness_of_select(Context *context, Table *known, Term *select) {
    Terms columns = variables_in_scope(context, select->arguments[SELECT_QUERY]);
    Terms certain = boundness_of(context, known, select->arguments[SELECT_BODY])->certain;
    return seeded_by(context, arguments_of(select->arguments[SELECT_SEEDS]), columns,
                     variables_among(context, columns, certain));
}

static Boundness each_once(Context *context, Boundness all, Span span) {
    spend(context, (all.starts.count + all.offers.count) / 4, span);
    return (Boundness){without_repeats(context, all.starts), without_repeats(context, all.needs),
                       without_repeats(context, all.offers), without_repeats(context, all.binds),
                       without_repeats(context, all.certain)};
}

static void add_part(Context *context, Boundness *all, const Boundness *part, bool is_alternative) {
    terms_add_all(context, &all->starts, part->starts);
    terms_add_all(context, &all->offers, part->offers);
    if (is_alternative) {
        all->binds = variables_among(context, all->binds, part->binds);
        all->certain = variables_among(context, all->certain, part->certain);
    } else {
        terms_add_all(context, &all->binds, part->binds);
        terms_add_all(context, &all->certain, part->certain);
    }
}

// Definition 7, rules 2 and 3
static Boundness boundness_of_combination(Context *context, Table *known, Term *query) {
    Boundness all = {0};
    for (size_t i = 0; i < query->count; i++) {
        const Boundness *part = boundness_of(context, known, query->arguments[i]);
        add_part(context, &all, part, query->op == OP_QUERY_UNION && i);
        terms_add_all(context, &all.needs, part->needs);
    }
    all.needs = variables_except(context, all.needs, all.binds);
    return each_once(context, all, query->span);
}

// The parts of a group keep their order, so only an earlier one can bind a seed.
static Boundness boundness_of_group(Context *context, Table *known, Term *group) {
    Boundness all = {0};
    VariableSet bound = {0};
    FOR_ARGUMENTS (query, group) {
        if (query->op == OP_QUERY_FILTER) {
            add_tested(context, &bound, query->arguments[0]);
            continue;
        }
        const Boundness *part = boundness_of(context, known, query);
        add_part(context, &all, part, false);
        FOR_TERMS (seed, part->needs)
            if (!set_has(&bound, seed))
                terms_add(context, &all.needs, seed);
        set_add_all(context, &bound, part->binds);
    }
    all.binds =
        variables_except(context, set_members_among(context, &bound, all.offers), all.needs);
    terms_add_all(context, &all.certain, all.binds);
    return each_once(context, all, group->span);
}

static Boundness find_boundness(Context *context, Table *known, Term *query) {
    switch (query->op) {
    case OP_QUERY_AND:
    case OP_QUERY_UNION:
        return boundness_of_combination(context, known, query);
    case OP_QUERY_GROUP:
        return boundness_of_group(context, known, query);
    case OP_QUERY_OPTIONAL:
        return (Boundness){.offers = boundness_of(context, known, query->arguments[0])->offers};
    case OP_QUERY_SELECT:
        return boundness_of_select(context, known, query);
    default:
        return boundness_of_operand(context, query);
    }
}

const Boundness *boundness_of(Context *context, Table *known, Term *query) {
    Boundness *boundness = table_get(known, KEY_OF(query));
    if (!boundness) {
        boundness = table_object(&context->arena, known, KEY_OF(query), sizeof *boundness);
        *boundness = find_boundness(context, known, query);
    }
    return boundness;
}
