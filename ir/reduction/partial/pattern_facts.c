// What inlining must know of SPARQL's patterns.
#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/reduction/partial/splice.h"

bool mentions(const Term *term, const Term *variable) {
    if (is_variable(term))
        return term->variable == variable->variable;
    FOR_ARGUMENTS (argument, term)
        if (argument->op != OP_LAMBDA && mentions(argument, variable))
            return true;
    return false;
}

bool is_repeatable(const Term *term) {
    if (operator_has(term->op, TRAIT_VOLATILE) || term->op == OP_SAMPLE ||
        term->op == OP_GROUP_CONCAT || term->op == OP_UNNEST || term->op == OP_COLLECT)
        return false;
    FOR_ARGUMENTS (argument, term)
        if (!is_repeatable(argument))
            return false;
    return true;
}

static bool always_has_value(const Term *expression) {
    if (expression->op == OP_COALESCE && expression->count)
        return always_has_value(last_argument(expression));
    return expression->op == OP_RDF || expression->op == OP_COUNT;
}

static void add_bound(Context *context, Terms *bound, Term *pattern);

static Terms bound_by(Context *context, Terms elements) {
    Terms bound = {0};
    FOR_TERMS (element, elements)
        add_bound(context, &bound, element);
    return bound;
}

static Terms bound_by_one(Context *context, Term *pattern) {
    return bound_by(context, TERMS(pattern));
}

static Terms bound_by_query(Context *context, Term *query) {
    Terms inner = bound_by_one(context, query->arguments[QUERY_WHERE]);
    Terms bound = variables_among(context, variables_in_scope(context, query), inner);
    FOR_ARGUMENTS (column, query->arguments[QUERY_FORM])
        if (column->op == OP_AS)
            add_bound(context, &bound, column);
    return bound;
}

// `certain_variables`, and those that are given a value that cannot be an error.
static void add_bound(Context *context, Terms *bound, Term *pattern) {
    Operator op = pattern->op;
    if (op == OP_VARIABLE)
        terms_add(context, bound, pattern);
    else if (op == OP_TRIPLE || op == OP_GROUP || op == OP_GRAPH)
        FOR_ARGUMENTS (part, pattern)
            add_bound(context, bound, part);
    else if ((op == OP_BIND || op == OP_AS) && always_has_value(pattern->arguments[0]))
        terms_add(context, bound, pattern->arguments[1]);
    else if (op == OP_UNION && pattern->count)
        terms_add_all(context, bound, variables_in_each(context, pattern, bound_by_one));
    else if (op == OP_QUERY)
        terms_add_all(context, bound, bound_by_query(context, pattern));
    else if (op == OP_VALUES)
        terms_add_all(context, bound, certain_variables(context, pattern));
}

bool binds_certainly(Context *context, Terms elements, const Term *variable) {
    return variables_have(bound_by(context, elements), variable->variable);
}

bool rows_bind(Context *context, const Site *site, const Term *variable) {
    RowSummary *summary = site->summary;
    if (!summary)
        return false;
    for (; summary->count < site->rows.count; summary->count++)
        set_add_all(context, &summary->bound,
                    bound_by(context, TERMS(site->rows.items[summary->count])));
    return set_has(&summary->bound, variable);
}

bool site_binds(Context *context, const Site *site, const Term *variable) {
    while (site && !rows_bind(context, site, variable))
        site = site->outer;
    return site;
}

static bool has_argument(const Term *term, const Term *variable) {
    FOR_ARGUMENTS (argument, term)
        if (is_variable(argument) && mentions(argument, variable))
            return true;
    return false;
}

static bool is_place_for(const Term *term, const Term *variable, bool is_iri) {
    switch (term->op) {
    case OP_BOUND:
    case OP_MINUS:
    case OP_VALUES:
    case OP_UNNEST:
        return !mentions(term, variable);
    case OP_BIND:
    case OP_AS:
        return !mentions(term->arguments[1], variable);
    case OP_QUERY:
        return !has_argument(term->arguments[QUERY_FORM], variable) &&
               !has_argument(term->arguments[QUERY_GROUP_BY], variable);
    case OP_TRIPLE:
        return is_iri ||
               !(mentions(term->arguments[0], variable) || mentions(term->arguments[1], variable));
    case OP_GRAPH:
    case OP_SERVICE:
        return is_iri || !mentions(term->arguments[0], variable);
    default:
        return true;
    }
}

bool takes_constant(const Term *pattern, const Term *variable, bool is_iri) {
    FOR_ARGUMENTS (argument, pattern)
        if (argument->op != OP_LAMBDA && !takes_constant(argument, variable, is_iri))
            return false;
    return is_place_for(pattern, variable, is_iri);
}

bool hides(const Term *pattern, const Term *variable) {
    if (pattern->op == OP_QUERY)
        return mentions(pattern, variable);
    if (pattern->op == OP_BIND && mentions(pattern->arguments[1], variable))
        return true;
    FOR_ARGUMENTS (argument, pattern)
        if (argument->op != OP_LAMBDA && hides(argument, variable))
            return true;
    return false;
}

typedef struct {
    Context *context;
    Table variables; // by label
} Blanks;

// A SELECT * would gain the new variables, so its columns are written out first.
static Term *replace_blanks(void *state, Term *term) {
    Blanks *blanks = state;
    Context *context = blanks->context;
    if (term->op == OP_LAMBDA)
        return term;
    if (term->op == OP_QUERY)
        term = with_columns(context, term, variables_in_scope(context, term));
    if (!is_rdf(term, RDF_BLANK))
        return term_map(context, term, replace_blanks, blanks);
    Term *variable = table_get(&blanks->variables, term->rdf->text);
    if (!variable)
        variable = term_new_variable(context, term->span);
    table_set(&context->arena, &blanks->variables, term->rdf->text, variable);
    return variable;
}

Term *without_blanks(Context *context, Term *pattern) {
    return replace_blanks(&(Blanks){.context = context}, pattern);
}

Term *with_columns(Context *context, Term *query, Terms columns) {
    const Term *form = query->arguments[QUERY_FORM];
    if (form->count || form->op == OP_ASK)
        return query;
    return query_with_columns(context, query, columns);
}

// An element that binds none of the variables can only drop or repeat solutions.
Terms slice_for(Context *context, Terms elements, Terms variables) {
    VariableSet needed = set_of(context, variables);
    Terms backwards = {0};
    for (size_t i = elements.count; i-- > 0;) {
        Term *element = elements.items[i];
        if (!set_members_among(context, &needed, variables_in_scope(context, element)).count)
            continue;
        terms_add(context, &backwards, element);
        set_add_all(context, &needed, free_variables(context, element));
    }
    Terms slice = {0};
    while (backwards.count)
        terms_add(context, &slice, backwards.items[--backwards.count]);
    return slice;
}
