// Building and taking apart formulas.
#include "ir/core/logic.h"

bool is_logic(const Term *program) {
    FOR_ARGUMENTS (operation, program)
        if (operation->op == OP_CHANGES)
            return true;
    return program->op == OP_ANSWERS || program->op == OP_TRIPLES;
}

Term *logic_join(Context *context, Operator op, Terms operands, Span span) {
    return operands.count == 1 ? operands.items[0] : term_new(context, op, span, operands);
}

Term *logic_exists(Context *context, Terms variables, Term *body) {
    if (!variables.count)
        return body;
    return TERM(context, OP_EXISTS, body->span, term_lambda(context, variables, body));
}

Terms conjuncts_of(Context *context, Term *formula) {
    if (formula->op == OP_AND)
        return arguments_of(formula);
    Terms alone = {0};
    terms_add(context, &alone, formula);
    return alone;
}

Term *logic_abstract(Context *context, Terms variables, Term *formula) {
    Terms parameters = {0};
    FOR_TERMS (variable, variables)
        terms_add(context, &parameters, variable_like(context, variable));
    return term_lambda(context, parameters, term_rename(context, formula, variables, parameters));
}

bool is_volatile(const Term *expression) {
    FOR_ARGUMENTS (argument, expression)
        if (is_volatile(argument))
            return true;
    return operator_has(expression->op, TRAIT_VOLATILE);
}
