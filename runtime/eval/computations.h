// Expressions over slots, and the nodes that evaluate one for each solution.
#ifndef RUNTIME_EVAL_COMPUTATIONS_H
#define RUNTIME_EVAL_COMPUTATIONS_H

#include "runtime/eval/planner.h"

typedef struct Expression Expression;
typedef VECTOR(Expression *) Expressions;

Expression *plan_expression(NodePlanner *planner, Term *term);
// The slot of a variable, a constant or an aggregate; NULL for anything else.
const Slot *expression_slot(const Expression *expression);
// Unless it has a slot, its value lasts only until another expression is evaluated.
Value expression_value(Evaluation *evaluation, Expression *expression);
// 0 for an error.
Id expression_id(Evaluation *evaluation, Expression *expression);

Node *plan_filter(NodePlanner *planner, Term *condition);
// For `bind` and `as`.
Node *plan_bind(NodePlanner *planner, Term *bind);
Node *plan_unnest(NodePlanner *planner, Term *unnest);

#endif
