// Pieces of the queries that the runtime makes up for itself.
#ifndef RUNTIME_STORE_QUERIES_H
#define RUNTIME_STORE_QUERIES_H

#include "ir/core/algebra.h"

#define NOWHERE ((Span){0})

static inline Term *named_variable(Context *context, Text name) {
    Term *term = term_new_variable(context, NOWHERE);
    term->variable->name = name;
    return term;
}

static inline Term *group_of(Context *context, Term *element) {
    return TERM(context, OP_GROUP, element->span, element);
}

// GRAPH graph { element }
static inline Term *in_graph(Context *context, Term *graph, Term *element) {
    return TERM(context, OP_GRAPH, graph->span, graph, group_of(context, element));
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
