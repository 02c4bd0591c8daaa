// Where the answers to a query go, as they are found.
#ifndef RUNTIME_BASE_ANSWERS_H
#define RUNTIME_BASE_ANSWERS_H

#include "ir/core/rdf.h"

typedef struct {
    const RdfTerm *subject, *predicate, *object;
    const RdfTerm *graph; // NULL for the default graph
} Quad;

// What each function is given lasts only for the call. It returns false to stop.
typedef bool QuadSink(void *state, const Quad *quad);

typedef struct {
    bool (*columns)(void *state, const Text *names, size_t count); // a store takes NULL
    bool (*row)(void *state, const RdfTerm *const *cells);         // NULL where unbound
    bool (*truth)(void *state, bool truth);
    QuadSink *triple;
    void *state;
} Answers;

#endif
