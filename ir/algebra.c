// Facts about SPARQL's patterns and queries.
#include "ir/algebra.h"

#include "ir/variables.h"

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

bool has_aggregate(const Term *expression) {
    if (operator_has(expression->op, TRAIT_AGGREGATOR))
        return true;
    if (expression->op != OP_GROUP && expression->op != OP_QUERY)
        FOR_ARGUMENTS (argument, expression)
            if (has_aggregate(argument))
                return true;
    return false;
}

bool query_is_grouped(const Term *query) {
    return query->arguments[QUERY_GROUP_BY]->count || has_aggregate(query->arguments[QUERY_FORM]) ||
           has_aggregate(query->arguments[QUERY_HAVING]) ||
           has_aggregate(query->arguments[QUERY_ORDER_BY]);
}
