// Nodes that join the solution with rows that are all found first.
#ifndef RUNTIME_EVAL_TABLES_H
#define RUNTIME_EVAL_TABLES_H

#include "runtime/eval/planner.h"

// The start of a node that fills `rows` when it likes, and then calls `join_next`.
typedef struct {
    Node node;
    Slots columns;
    Relation rows;
    Id *buffer; // room for a row
    Probe probe;
} Join;

Join join_new(Evaluation *evaluation, NextSolution *next, Slots columns);
bool join_next(Evaluation *evaluation, Node *node, bool is_first);

Node *plan_values(NodePlanner *planner, Term *values);
Node *plan_subquery(NodePlanner *planner, Term *query);
// `left` are the variables of the elements before it.
Node *plan_minus(NodePlanner *planner, Term *group, Terms left);
// Finds all of `inner`'s solutions before it gives the first, so that they can share requests.
Node *plan_buffer(NodePlanner *planner, Node *inner, Terms variables);

#endif
