// The graph of a CONSTRUCT, made from the rows that a server gives for its pattern.
#ifndef RUNTIME_ENDPOINT_CONSTRUCTION_H
#define RUNTIME_ENDPOINT_CONSTRUCTION_H

#include "ir/core/term.h"
#include "runtime/rdf/read.h"
#include "runtime/results/terms.h"

typedef struct {
    Arena *arena;
    const Term *template;
    Terms variables; // of the columns
    size_t row_count;
    char blank_prefix[BLANK_PREFIX_SIZE];
    Spelling spelling;
    Buffer key;
    Table triples; // those already given
} Construction;

Construction construction_new(Arena *arena, const Term *query, Terms variables);
// Gives the row's new triples. Returns whether to go on.
bool construction_add(Construction *construction, const RdfTerm *const *cells,
                      const Answers *answers);

#endif
