// Carrying out the plan of a compiled program of any language.
#ifndef RUNTIME_RUNNER_RUNNER_H
#define RUNTIME_RUNNER_RUNNER_H

#include "runtime/runtime.h"

// `answers` may be NULL for a program that gives none.
bool plan_run(Runtime *runtime, const Answers *answers);
// One of its steps: evaluates a `script` on the machine.
bool script_run(Runtime *runtime, Term *script, const Answers *answers);

#endif
