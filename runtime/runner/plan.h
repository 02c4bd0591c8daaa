// Carrying out a compiled program of any language.
#ifndef RUNTIME_RUNNER_PLAN_H
#define RUNTIME_RUNNER_PLAN_H

#include "runtime/runtime.h"

// `answers` may be NULL for a program that gives none.
bool plan_run(Runtime *runtime, const Answers *answers);

#endif
