// The steps of a λDL program that ask the store for a set, or ask the reasoner.
#ifndef RUNTIME_RUNNER_REASONING_H
#define RUNTIME_RUNNER_REASONING_H

#include "runtime/runtime.h"

// Gives the value of a `reason`, whose steps are in ir/core/operators/concepts.def. The state
// starts as NULL, and lives in the program's arena. Returns false after a failure.
bool reasoning_decide(Runtime *runtime, void **state, Term *step, const Value *arguments,
                      size_t count, Value *result);

#endif
