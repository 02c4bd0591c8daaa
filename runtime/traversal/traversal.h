// Carrying out a `traversal`: an LDQL query, or another language's under --traverse.
#ifndef RUNTIME_TRAVERSAL_TRAVERSAL_H
#define RUNTIME_TRAVERSAL_TRAVERSAL_H

#include "runtime/runtime.h"

bool traversal_run(Runtime *runtime, Term *plan, const Answers *answers);

#endif
