// What inlining must know of SPARQL's patterns.
#include "ir/algebra.h"
#include "ir/partial/splice.h"
#include "ir/variables.h"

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

static bool fills_column(const Term *values, const Term *variable) {
    const Term *header = values->arguments[0];
    size_t column = 0;
    while (column < header->count && !mentions(header->arguments[column], variable))
        column++;
    for (size_t i = 1; i < values->count && column < header->count; i++)
        if (values->arguments[i]->arguments[column]->op == OP_NOTHING)
            return false;
    return column < header->count;
}

static bool binds(const Term *pattern, const Term *variable);

static bool selects(const Term *query, const Term *variable) {
    const Term *select = query->arguments[QUERY_FORM];
    FOR_ARGUMENTS (column, select)
        if (binds(column, variable))
            return column->op == OP_AS || binds(query->arguments[QUERY_WHERE], variable);
    return !select->count && binds(query->arguments[QUERY_WHERE], variable);
}

static bool binds(const Term *pattern, const Term *variable) {
    switch (pattern->op) {
    case OP_VARIABLE:
    case OP_TRIPLE:
        return mentions(pattern, variable);
    case OP_GROUP:
    case OP_GRAPH:
        return binds_certainly(arguments_of(pattern), variable);
    case OP_UNION:
        FOR_ARGUMENTS (alternative, pattern)
            if (!binds(alternative, variable))
                return false;
        return true;
    case OP_BIND:
    case OP_AS:
        return mentions(pattern->arguments[1], variable) && always_has_value(pattern->arguments[0]);
    case OP_VALUES:
        return fills_column(pattern, variable);
    default:
        return pattern->op == OP_QUERY && selects(pattern, variable);
    }
}

bool binds_certainly(Terms elements, const Term *variable) {
    FOR_TERMS (element, elements)
        if (binds(element, variable))
            return true;
    return false;
}

bool site_binds(const Site *site, const Term *variable) {
    while (site && !binds_certainly(site->rows, variable))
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
    Term *listed = term_new(context, form->op, form->span, columns);
    return term_with(context, query, QUERY_FORM, term_flagged(context, listed, form->flags));
}

// An element that binds none of the variables can only drop or repeat solutions.
Terms slice_for(Context *context, Terms elements, Terms variables) {
    Terms needed = {0};
    Terms backwards = {0};
    terms_add_all(context, &needed, variables);
    for (size_t i = elements.count; i-- > 0;) {
        Term *element = elements.items[i];
        if (!variables_among(context, variables_in_scope(context, element), needed).count)
            continue;
        terms_add(context, &backwards, element);
        terms_add_all(context, &needed,
                      variables_except(context, free_variables(context, element), needed));
    }
    Terms slice = {0};
    while (backwards.count)
        terms_add(context, &slice, backwards.items[--backwards.count]);
    return slice;
}
