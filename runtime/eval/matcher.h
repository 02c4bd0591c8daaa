// Matching a triple in the active graph of a query's dataset.
#ifndef RUNTIME_EVAL_MATCHER_H
#define RUNTIME_EVAL_MATCHER_H

#include "runtime/eval/evaluation.h"

// Start one as `Matcher matcher = {.graph = graph}`.
typedef struct {
    const Slot *graph; // NULL for the default graph; while it is unbound, any named graph
    Cursor cursor;     // its `quad` is the match
    IdQuad previous;
    // Where a function may change the graph, all the matches are found first.
    bool is_buffered;
    IdQuads matches;
    size_t taken;
} Matcher;

// Each part may be ANY.
void matcher_start(Evaluation *evaluation, Matcher *matcher, Id subject, Id predicate, Id object);
bool matcher_next(Evaluation *evaluation, Matcher *matcher);

#endif
