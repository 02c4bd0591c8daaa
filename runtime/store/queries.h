// Pieces of the queries that the runtime makes up for itself.
#ifndef RUNTIME_STORE_QUERIES_H
#define RUNTIME_STORE_QUERIES_H

#include "ir/core/query_builders.h"

static inline Term *named_variable(Context *context, Text name) {
    return variable_at(context, name, NOWHERE);
}

// form WHERE { element }
static inline Term *query_of(Context *context, Term *form, Term *element) {
    return algebra_query(context, form, group_of(context, element));
}

// The `truth` of Answers whose state is a bool.
static inline bool keep_truth(void *state, bool truth) {
    *(bool *)state = truth;
    return true;
}

#endif
