// SPARQL 1.1 Update.
#ifndef RUNTIME_EVAL_UPDATE_H
#define RUNTIME_EVAL_UPDATE_H

#include "runtime/eval/evaluation.h"
#include "runtime/machine/machine.h"

// Within the caller's transaction. An endpoint gets a request for each operation.
void update_run(Evaluator *evaluator, const Term *request);

// Each item points to four values, of which the graph is an error for the default one.
void update_quads(Evaluator *evaluator, Items deleted, Items inserted);

// A QuadSink whose state is the Quads.
bool update_add_quad(void *state, const Quad *quad);

#endif
