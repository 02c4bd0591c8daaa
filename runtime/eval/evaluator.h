// Evaluates SPARQL's algebra, with the `invoke`, `unnest` and `collect` of
// ir/core/operators/script.def in it. It reads the embedded store's indexes, and sends an endpoint
// the largest pure patterns.
#ifndef RUNTIME_EVAL_EVALUATOR_H
#define RUNTIME_EVAL_EVALUATOR_H

#include "runtime/machine/machine.h"

// A `query`, or a `request`, which needs no `answers`.
bool evaluate_program(Runtime *runtime, Term *program, const Answers *answers);
// The same, but an endpoint is never sent the whole program.
bool evaluate_locally(Runtime *runtime, Term *program, const Answers *answers);

// A query in a function. `parameters` are the variables that it reads from the function. It sees
// them everywhere, subqueries and filters included; one whose value is an error is unbound.
NestedQuery *nested_query_new(Runtime *runtime, Term *query, Terms parameters);

// SELECT gives its columns for each solution, CONSTRUCT and DESCRIBE three cells for each triple,
// and ASK no cells, once if it holds. The values last until the run ends. The sink may run any
// query. Returns false after a failure.
bool nested_query_run(NestedQuery *query, const Value *parameters, SolutionSink *sink, void *state);

// The graph that nested queries read: a name, a list of triples, or an error for the default one.
Value evaluator_active_graph(Runtime *runtime);
void evaluator_activate_graph(Runtime *runtime, Value graph);

// Functions may update the store only between these two, which make one transaction of it all.
bool evaluator_begin_updates(Runtime *runtime);
void evaluator_end_updates(Runtime *runtime);
// Later queries see the change at once. runtime/eval/update.h describes the items.
bool evaluator_update(Runtime *runtime, Items deleted, Items inserted);
// A `request` without calls.
bool evaluator_manage(Runtime *runtime, const Term *request);

// Accepts NULL.
void evaluator_free(struct Evaluator *evaluator);

#endif
