// Turns the algebra into nodes. Each file of the planner holds its operators' nodes too.
#ifndef RUNTIME_EVAL_PLANNER_H
#define RUNTIME_EVAL_PLANNER_H

#include "runtime/eval/evaluation.h"

// The scope of one query or subquery.
typedef struct {
    Evaluation *evaluation;
    Terms parameters;
    Table slots;    // from the address of a variable, or the label of a blank node
    Slots assumed;  // those that `may_be_bound`
    Slot *graph;    // the active graph; NULL for the default one
    bool has_graph; // it is certainly known
    size_t stamps;
    Table counts;              // see join_order.c
    struct Grouping *grouping; // takes the aggregates of the expression being planned
} NodePlanner;

// slots.c

NodePlanner planner_new(Evaluation *evaluation, Terms parameters);
// A scope with the same active graph and parameters, and its own variables.
NodePlanner planner_within(const NodePlanner *outer);
// For a variable, a blank node of a pattern, or a constant.
Slot *slot_of(NodePlanner *planner, Term *term);
Slots slots_of(NodePlanner *planner, Terms terms);
// For a value that no variable names.
Slot *slot_new(NodePlanner *planner);
// For an active graph.
Slot *slot_of_new_graph(NodePlanner *planner);
// Notes what a pattern may bind, until `assumed` is cut back to an earlier count.
void assume_bound(NodePlanner *planner, Term *pattern);
void forget_assumptions(NodePlanner *planner, size_t count);

// group_patterns.c, and join_order.c

Node *plan_group(NodePlanner *planner, Term *group);
// Puts the elements of a group, its filters aside, in an order that is quick and means the same.
void order_elements(NodePlanner *planner, Terms elements);

// combinators.c

Node *node_sequence(Evaluation *evaluation, Nodes steps);
Node *node_union(Evaluation *evaluation, Nodes branches);
Node *node_optional(Evaluation *evaluation, Node *inner);
// Runs `inner` as if the slots were unbound, and joins its solutions with what they held.
Node *node_hiding(Evaluation *evaluation, Slots hidden, Node *inner);
// Joins the value of one slot, if it has any, to another.
Node *node_copy(Evaluation *evaluation, const Slot *from, Slot *to);

// matcher.c, and paths.c

// Binds the active graph too.
Node *plan_triple(NodePlanner *planner, Term *triple);
Node *plan_path(NodePlanner *planner, Term *triple);
// Binds the active graph to each named graph, or checks that it is one.
Node *plan_named_graphs(NodePlanner *planner);

// select.c, and grouping.c

typedef struct {
    Node *node;
    Terms variables;
    Slots columns;
} Selection;

// Any form but SELECT has the columns of SELECT *.
Selection plan_query(NodePlanner *planner, Term *query);

typedef struct Grouping Grouping;
Grouping *grouping_new(NodePlanner *planner, Term *query, Node *solutions);
// The slot that will hold the aggregate's result.
Slot *grouping_add(NodePlanner *planner, Term *aggregate);
// Once every aggregate is added.
Node *grouping_node(NodePlanner *planner, Grouping *grouping);

// remote.c

// A `service` whose IRI is `nothing` goes to the store's endpoint.
Node *plan_service(NodePlanner *planner, Term *service);
// Says that the values of these rows may be asked about next, and so can share a request.
void note_origins(Evaluator *evaluator, const Relation *rows, size_t first);

#endif
