// Carrying out a `script`: a program with functions.
#ifndef RUNTIME_RUNNER_SCRIPT_H
#define RUNTIME_RUNNER_SCRIPT_H

#include "runtime/runtime.h"

bool script_run(Runtime *runtime, Term *script, const Answers *answers);

#endif
