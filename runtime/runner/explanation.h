// --explain: finds the phrase of a query at which its matches ran out.
#ifndef RUNTIME_RUNNER_EXPLANATION_H
#define RUNTIME_RUNNER_EXPLANATION_H

#include "runtime/runtime.h"

// As `plan_run`. If the answer is empty, or counts nothing, it then reports why as a remark.
bool plan_run_explained(Runtime *runtime, const Answers *answers);

#endif
