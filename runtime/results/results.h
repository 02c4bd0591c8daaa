// Writing answers, as they come, in the formats of the W3C and as a table.
#ifndef RUNTIME_RESULTS_RESULTS_H
#define RUNTIME_RESULTS_RESULTS_H

#include <stdio.h>

#include "runtime/base/answers.h"
#include "runtime/base/failure.h"
#include "runtime/results/terms.h"

typedef enum {
    FORMAT_TABLE,
    FORMAT_TSV,
    FORMAT_CSV,
    FORMAT_JSON,
    FORMAT_XML,
    // These are for graphs.
    FORMAT_TURTLE,
    FORMAT_NTRIPLES, // N-Quads, where a quad has a graph
} Format;

#define FORMAT_NAMES "table|tsv|csv|json|xml|turtle|ntriples"

typedef struct Results Results;

// The table and Turtle abbreviate IRIs by the prologue, and hold everything back until the end.
Results *results_new(Arena *arena, Format format, const Prologue *prologue, FILE *out,
                     Failure *failure);
// Each of its functions stops the query once `out` has an error.
Answers results_answers(Results *results);
// Call it only if the answers are complete. Otherwise JSON and XML stay unclosed, so that no
// reader takes them for complete.
void results_finish(Results *results);

#endif
