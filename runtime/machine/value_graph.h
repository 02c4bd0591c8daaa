// Graphs as values. A graph is a list of triples, which gets an index when it is first searched.
#ifndef RUNTIME_MACHINE_VALUE_GRAPH_H
#define RUNTIME_MACHINE_VALUE_GRAPH_H

#include "runtime/machine/collection.h"

// The name that Corese gives the default graph, and the graph of a triple that has no other.
Value default_graph_name(Machine *machine);
// Copies the first three values from elsewhere.
Value triple_new(Machine *machine, const Value *parts, Value graph);

// Ends the run unless the value is a graph.
void graph_check(Machine *machine, Value graph);
// Distinct triples, among which are all that match. An error in the pattern matches anything.
Items graph_candidates(Machine *machine, Value graph, const Value *pattern);

// The operator `update`: changes the graph in focus, or else the store.
Value graph_update(Machine *machine, const List *deleted, const List *inserted);

#endif
