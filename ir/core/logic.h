// Building and taking apart formulas. `true` is the empty `and`, and `false` the empty `or`.
#ifndef IR_CORE_LOGIC_H
#define IR_CORE_LOGIC_H

#include "ir/core/variables.h"

static inline bool is_true(const Term *formula) {
    return formula->op == OP_AND && !formula->count;
}

static inline bool is_false(const Term *formula) {
    return formula->op == OP_OR && !formula->count;
}

// A fact, perhaps in a graph or from a service.
static inline bool is_fact(const Term *formula) {
    return formula->op == OP_FACT || formula->op == OP_IN_GRAPH || formula->op == OP_FROM_SERVICE;
}

static inline Term *bare_fact(Term *fact) {
    return fact->op == OP_FACT ? fact : bare_fact(last_argument(fact));
}

static inline bool is_expression(const Term *value) {
    return operator_has(value->op, TRAIT_EXPRESSION);
}

// The arguments of `aggregate` and of `ranked`.
enum { AGGREGATE_FUNCTION, AGGREGATE_RESULT, AGGREGATE_DIMENSIONS, AGGREGATE_ITEMS };
enum { RANKED_FIRST, RANKED_LAST, RANKED_VALUES, RANKED_CANDIDATES };

static inline bool has_value_when_empty(const Term *aggregate) {
    Operator function = aggregate->arguments[AGGREGATE_FUNCTION]->op;
    return (function == OP_COUNT || function == OP_SUM || function == OP_GROUP_CONCAT) &&
           !aggregate->arguments[AGGREGATE_DIMENSIONS]->count;
}

// Whether a whole program is still logic, which `lower` has yet to make algebra of.
bool is_logic(const Term *program);
// One operand stands for itself.
Term *logic_join(Context *context, Operator op, Terms operands, Span span);
// Without variables, the body stands for itself.
Term *logic_exists(Context *context, Terms variables, Term *body);
// The operands of a conjunction, or the formula alone.
Terms conjuncts_of(Context *context, Term *formula);
// Binds the variables of a formula that was written about `variables` afresh.
Term *logic_abstract(Context *context, Terms variables, Term *formula);
// Whether an expression may give another value at each evaluation.
bool is_volatile(const Term *expression);

#endif
