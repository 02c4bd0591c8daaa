// The steps of a plan that follow links.
#ifndef RUNTIME_TRAVERSAL_TRAVERSAL_STEPS_H
#define RUNTIME_TRAVERSAL_TRAVERSAL_STEPS_H

#include "runtime/runtime.h"

typedef bool StepRunner(Runtime *runtime, Term *step, const Answers *answers);

StepRunner traversal_run;
// Selects the documents, and hands the inner plan to `run` with those as its dataset.
bool with_documents_run(Runtime *runtime, Term *step, const Answers *answers, StepRunner *run);

#endif
