// Reading the SPARQL 1.1 Query Results JSON Format, a row at a time.
#ifndef RUNTIME_RESULTS_JSON_H
#define RUNTIME_RESULTS_JSON_H

#include "runtime/answers.h"
#include "runtime/failure.h"
#include "runtime/rdf/stream.h"

typedef struct {
    const char *name; // of its source, for messages
    Stream stream;
    const Text *columns; // the variables wanted, in order
    size_t column_count;
} ResultsDocument;

// Gives the rows or the truth, but not the columns. Its blank nodes are like no others.
bool results_read_json(Arena *arena, const ResultsDocument *document, const Answers *answers,
                       Failure *failure);

#endif
