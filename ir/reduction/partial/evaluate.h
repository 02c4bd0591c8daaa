// What the parts of the partial evaluator share.
//
// Evaluating a term gives a node, and adds to the steps of the function at hand: what must have a
// value for it to go on, and where it returns. Where it cannot go on at all, the node is an error.
#ifndef IR_REDUCTION_PARTIAL_EVALUATE_H
#define IR_REDUCTION_PARTIAL_EVALUATE_H

#include "ir/reduction/partial/node.h"

// A local variable.
typedef struct LocalCell {
    const Variable *variable;
    ValueNode *value;
    bool is_bound; // the steps so far have checked its value
    uint32_t number;
    struct LocalCell *next;
} LocalCell;

// What a cell was before an assignment.
typedef struct Change {
    LocalCell *cell;
    LocalCell old;
} Change;

typedef enum { STEP_CHECK, STEP_RETURN, STEP_BRANCH } StepKind;

typedef struct ControlStep {
    StepKind kind;
    ValueNode *node;
    const struct ControlStep *then, *otherwise; // of a branch on the node
    const struct ControlStep *previous;
    bool returns, returns_object; // it, or one before it
} ControlStep;

// The result is `value`, or an error if `check` is one. Only an object needs a separate check.
typedef struct {
    ValueNode *check, *value;
} Result;

// The state at the start of a function, a branch or an operand whose error is caught.
typedef struct {
    const ControlStep *steps;
    size_t change_count;
    uint32_t cell_count;
} Region;

// Both ways of a condition. Evaluate each as
//     if (fork_enter(partial, &fork, truth)) fork_leave(partial, &fork, value);
// and then `fork_join`. Start one as `Fork fork = {.condition = node_truth(...)}`.
typedef struct {
    ValueNode *condition;
    bool way;
    Region region;
    struct Arm {
        ValueNode *value;
        const ControlStep *steps;
        VECTOR(Change) changes; // with the new states
    } arms[2];                  // for false and for true
} Fork;

// control.c

// Returns the value. If it is an error, so is the enclosing function or region.
ValueNode *require(Partial *partial, ValueNode *value);
// Requires the value, and gives true unless it is an error.
ValueNode *as_statement(Partial *partial, ValueNode *value);
ValueNode *leave_function(Partial *partial, ValueNode *value);
void set_cell(Partial *partial, LocalCell *cell, ValueNode *value);
Region region_begin(Partial *partial);
Result function_end(Partial *partial, Region region, ValueNode *value);
// Ends the region. Gives the value, or an error where a step of the region fails.
ValueNode *catch_end(Partial *partial, Region region, ValueNode *value);
bool fork_enter(Partial *partial, Fork *fork, bool way);
void fork_leave(Partial *partial, Fork *fork, ValueNode *value);
ValueNode *fork_join(Partial *partial, Fork *fork);

// evaluate.c

// Calls a closure or an IRI, with arguments that have been checked.
ValueNode *call_function(Partial *partial, ValueNode *function, ValueNodes arguments);
bool function_takes(Partial *partial, const ValueNode *function, size_t count);
// xt:value and xt:exists.
ValueNode *read_triple(Partial *partial, Operator op, ValueNodes arguments);
// The value of a closed lambda, whose arguments may be errors.
Result evaluate_lambda(Partial *partial, Term *lambda, ValueNodes arguments);

// lists.c

// NULL unless the value is a list.
ValueNode *as_list(ValueNode *value);
// The same, but it gives up where an item may be absent.
ValueNode *as_whole_list(Partial *partial, ValueNode *value);
// Applies an operator of script.def's library to arguments that have been checked.
ValueNode *call_library(Partial *partial, Operator op, ValueNodes arguments);

#endif
