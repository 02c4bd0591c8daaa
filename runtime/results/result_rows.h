// Reading the results that a server sends, a row at a time.
#ifndef RUNTIME_RESULTS_RESULT_ROWS_H
#define RUNTIME_RESULTS_RESULT_ROWS_H

#include "runtime/rdf/read.h"

// The caller fills in the first part.
typedef struct {
    const char *name; // of its source, for messages
    Stream stream;
    const Text *columns; // the variables wanted, in order
    size_t column_count;
    const Answers *answers; // they get the rows or the truth, but not the columns
    Failure *failure;
    char blank_prefix[BLANK_PREFIX_SIZE]; // empty, or that of an earlier page of the same answer

    const char *format;
    bool has_answer, has_error; // the second is a member of JSON beside the answer
    const RdfTerm **cells;      // of the current row
    struct ResultsCell *storage;
} ResultsDocument;

// Blank nodes get labels that no other response shares.
bool results_read_json(Arena *arena, ResultsDocument *document);
bool results_read_xml(Arena *arena, ResultsDocument *document);

// What the two readers share. Each function that can, returns whether to go on.

void results_start_reading(Arena *arena, ResultsDocument *document, const char *format);
// `what` is something that only RDF 1.2 has.
bool results_are_too_new(const ResultsDocument *document, const char *what);
bool results_are_malformed(const ResultsDocument *document, const char *why);
// Copies the term. Both formats call its sort "uri", "bnode" or "literal".
bool results_set_cell(ResultsDocument *document, size_t column, Text sort, RdfTerm literal);
bool results_end_row(ResultsDocument *document);
bool results_end_reading(const ResultsDocument *document);

#endif
