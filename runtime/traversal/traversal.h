// Carrying out a `traversal`: an LDQL query, or another language's under --traverse.
#ifndef RUNTIME_TRAVERSAL_TRAVERSAL_H
#define RUNTIME_TRAVERSAL_TRAVERSAL_H

#include "runtime/runtime.h"

typedef bool PlanRunner(Runtime *runtime, const Answers *answers);

// `run_inner` carries out the other language's program.
bool traversal_run(Runtime *runtime, Term *plan, const Answers *answers, PlanRunner *run_inner);

#endif
