// What the parts of the partial evaluator share.
//
// Evaluating a term gives a node, and adds to the steps of the function at hand: what must have a
// value for it to go on, and where it returns. Where it cannot go on at all, the node is an error.
#ifndef IR_REDUCTION_PARTIAL_EVALUATE_H
#define IR_REDUCTION_PARTIAL_EVALUATE_H

#include "ir/reduction/partial/node.h"

// A local variable.
typedef struct Cell {
    const Variable *variable;
    Node *value;
    bool is_bound; // the steps so far have checked its value
    uint32_t number;
    struct Cell *next;
} Cell;

// What a cell was before an assignment.
typedef struct Change {
    Cell *cell;
    Cell old;
} Change;

typedef enum { STEP_CHECK, STEP_RETURN, STEP_BRANCH } StepKind;

typedef struct Step {
    StepKind kind;
    Node *node;
    const struct Step *then, *otherwise; // of a branch on the node
    const struct Step *previous;
    bool returns, returns_object; // it, or one before it
} Step;

// A value, and what must have no error for it to count. Only an object needs the two apart.
typedef struct {
    Node *check, *value;
} Result;

// The state at the start of a function, a branch or an operand whose error is caught.
typedef struct {
    const Step *steps;
    size_t change_count;
    uint32_t cell_count;
} Region;

// Both ways of a condition. Evaluate each as
//     if (fork_enter(partial, &fork, truth)) fork_leave(partial, &fork, value);
// and then `fork_join`. Start one as `Fork fork = {.condition = node_truth(...)}`.
typedef struct {
    Node *condition;
    bool way;
    Region region;
    struct Arm {
        Node *value;
        const Step *steps;
        VECTOR(Change) changes; // with the new states
    } arms[2];                  // for false and for true
} Fork;

// control.c

// Returns the value, whose error is now that of the whole.
Node *require(Partial *partial, Node *value);
// Requires the value, and gives true unless it is an error.
Node *as_statement(Partial *partial, Node *value);
Node *leave_function(Partial *partial, Node *value);
void set_cell(Partial *partial, Cell *cell, Node *value);
Region region_begin(Partial *partial);
Result function_end(Partial *partial, Region region, Node *value);
// The value, with the region's errors as its own.
Node *catch_end(Partial *partial, Region region, Node *value);
bool fork_enter(Partial *partial, Fork *fork, bool way);
void fork_leave(Partial *partial, Fork *fork, Node *value);
Node *fork_join(Partial *partial, Fork *fork);

// evaluate.c

// Calls a closure or an IRI, with arguments that have been checked.
Node *call_function(Partial *partial, Node *function, Nodes arguments);
bool function_takes(Partial *partial, const Node *function, size_t count);
// The value of a closed lambda, whose arguments may be errors.
Result evaluate_lambda(Partial *partial, Term *lambda, Nodes arguments);

// lists.c

// NULL unless the value is a list.
Node *as_list(Node *value);
// The same, but it gives up where an item may be absent.
Node *as_whole_list(Partial *partial, Node *value);
// Applies an operator of script.def's library to arguments that have been checked.
Node *call_library(Partial *partial, Operator op, Nodes arguments);

#endif
