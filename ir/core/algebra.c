// Facts about SPARQL's patterns and queries.
#include "ir/core/algebra.h"

#include "ir/core/variables.h"

Term *algebra_query(Context *context, Term *form, Term *where) {
    Term *none = term_constant(context, OP_LIST, form->span);
    Term *nothing = term_constant(context, OP_NOTHING, form->span);
    return TERM(context, OP_QUERY, form->span, form, none, where, none, none, none, nothing,
                nothing, nothing);
}

Scope scope_new(Context *context) {
    return (Scope){.context = context, .mark = new_mark(context)};
}

void scope_add(Scope *scope, Term *term) {
    switch (term->op) {
    case OP_VARIABLE:
        if (!scope_has(scope, term))
            terms_add(scope->context, &scope->found, term);
        term->variable->mark = scope->mark;
        return;
    case OP_FILTER:
    case OP_MINUS:
        return;
    case OP_BIND:
    case OP_AS:
    case OP_SERVICE:
        scope_add(scope, term->arguments[1]);
        return;
    case OP_UNNEST:
        for (size_t i = 1; i < term->count; i++)
            scope_add(scope, term->arguments[i]);
        return;
    case OP_QUERY:
        if (term->arguments[QUERY_FORM]->count) {
            scope_add(scope, term->arguments[QUERY_FORM]);
        } else {
            scope_add(scope, term->arguments[QUERY_WHERE]);
            scope_add(scope, term->arguments[QUERY_VALUES]);
        }
        return;
    default:
        FOR_ARGUMENTS (argument, term)
            scope_add(scope, argument);
    }
}

Terms variables_in_scope(Context *context, Term *pattern) {
    Scope scope = scope_new(context);
    scope_add(&scope, pattern);
    return scope.found;
}

static bool is_plain_node(const Term *node) {
    return !operator_has(node->op, TRAIT_PATH) && !is_rdf(node, RDF_BLANK);
}

static bool query_may_repeat(Context *context, Term *query) {
    if (query->arguments[QUERY_FORM]->flags & FLAG_DISTINCT)
        return false;
    Terms selected = variables_in_scope(context, query);
    FOR_ARGUMENTS (key, query->arguments[QUERY_GROUP_BY])
        if (!is_variable(key) || !variables_have(selected, key->variable))
            return true;
    return !query_is_grouped(query) || query->arguments[QUERY_VALUES]->op != OP_NOTHING;
}

// Engines differ on how often a path matches.
static bool may_repeat(Context *context, Term *pattern) {
    switch (pattern->op) {
    case OP_FILTER:
    case OP_MINUS:
    case OP_BIND:
        return false;
    case OP_TRIPLE:
        return !is_plain_node(pattern->arguments[0]) || !is_plain_node(pattern->arguments[1]) ||
               !is_plain_node(pattern->arguments[2]);
    case OP_VALUES:
        return pattern->count > 2;
    case OP_QUERY:
        return query_may_repeat(context, pattern);
    case OP_OPTIONAL:
    case OP_GRAPH:
        return may_repeat(context, last_argument(pattern));
    case OP_GROUP:
        FOR_ARGUMENTS (element, pattern)
            if (may_repeat(context, element))
                return true;
        return false;
    default:
        return true;
    }
}

bool gives_each_once(Context *context, Term *pattern, Terms variables) {
    return !may_repeat(context, pattern) &&
           !variables_except(context, variables_in_scope(context, pattern), variables).count;
}

bool has_aggregate(const Term *expression) {
    if (operator_has(expression->op, TRAIT_AGGREGATOR))
        return true;
    if (expression->op != OP_GROUP && expression->op != OP_QUERY)
        FOR_ARGUMENTS (argument, expression)
            if (has_aggregate(argument))
                return true;
    return false;
}

Terms query_keys(Context *context, const Term *query) {
    Scope keys = scope_new(context);
    FOR_ARGUMENTS (key, query->arguments[QUERY_GROUP_BY])
        if (is_variable(key) || key->op == OP_AS)
            scope_add(&keys, key);
    return keys.found;
}

bool query_is_grouped(const Term *query) {
    return query->arguments[QUERY_GROUP_BY]->count || has_aggregate(query->arguments[QUERY_FORM]) ||
           has_aggregate(query->arguments[QUERY_HAVING]) ||
           has_aggregate(query->arguments[QUERY_ORDER_BY]);
}

static Terms certain_in_values(Context *context, const Term *values) {
    Terms certain = {0};
    for (size_t column = 0; column < values->arguments[0]->count; column++) {
        size_t row = 1;
        while (row < values->count && values->arguments[row]->arguments[column]->op != OP_NOTHING)
            row++;
        if (row == values->count)
            terms_add(context, &certain, values->arguments[0]->arguments[column]);
    }
    return certain;
}

Terms variables_in_each(Context *context, const Term *alternatives, PatternVariables *of) {
    Terms common = {0};
    for (size_t i = 0; i < alternatives->count; i++) {
        Terms here = of(context, alternatives->arguments[i]);
        common = i ? variables_among(context, common, here) : here;
    }
    return common;
}

static Terms certain_in_parts(Context *context, const Term *pattern) {
    Terms certain = {0};
    FOR_ARGUMENTS (part, pattern) {
        if (is_variable(part))
            terms_add(context, &certain, part);
        else if (pattern->op != OP_TRIPLE)
            terms_add_all(context, &certain, certain_variables(context, part));
    }
    return certain;
}

static Terms certain_in_query(Context *context, Term *query) {
    Terms certain = certain_variables(context, query->arguments[QUERY_WHERE]);
    return variables_among(context, variables_in_scope(context, query), certain);
}

Terms certain_variables(Context *context, Term *pattern) {
    switch (pattern->op) {
    case OP_TRIPLE:
    case OP_GROUP:
    case OP_GRAPH:
        return certain_in_parts(context, pattern);
    case OP_UNION:
        return variables_in_each(context, pattern, certain_variables);
    case OP_VALUES:
        return certain_in_values(context, pattern);
    case OP_QUERY:
        return certain_in_query(context, pattern);
    case OP_SERVICE:
        return pattern->flags & FLAG_SILENT ? (Terms){0}
                                            : certain_variables(context, pattern->arguments[1]);
    default:
        return (Terms){0};
    }
}

bool is_pure(const Term *term) {
    FOR_ARGUMENTS (argument, term)
        if (!is_pure(argument))
            return false;
    return term->op != OP_INVOKE && term->op != OP_UNNEST && term->op != OP_COLLECT;
}

Term *query_with_columns(Context *context, const Term *query, Terms columns) {
    const Term *form = query->arguments[QUERY_FORM];
    Term *listed = term_new(context, form->op, form->span, columns);
    return term_with(context, query, QUERY_FORM, term_flagged(context, listed, form->flags));
}
