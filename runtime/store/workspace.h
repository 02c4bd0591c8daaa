// For the queries of which a run makes any number, such as one for each document.
#ifndef RUNTIME_STORE_WORKSPACE_H
#define RUNTIME_STORE_WORKSPACE_H

#include "runtime/store/store.h"

// As the store's `run`, for a pure program whose variables stand for their `replacement`s. Whatever
// memory the store needs for it is used again by the next.
bool workspace_run(Store *store, Term *program, const Answers *answers);

#endif
