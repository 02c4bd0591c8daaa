// Reading a fetched document whole, as one that fails adds nothing.
#ifndef RUNTIME_WEB_READING_H
#define RUNTIME_WEB_READING_H

#include "runtime/rdf/read.h"
#include "runtime/web/web.h"

typedef struct {
    Failure failure;
    bool is_too_large, is_page;
    Text alternate; // the reference that a page gives to itself in a syntax of RDF
    Quads triples;  // those of all its graphs
    size_t dropped;
} Reading;

// Fills in a zeroed reading.
bool reading_parse(Reading *reading, Arena *arena, const Document *document,
                   const WebPolicy *policy);
// Has the policy check the triples.
void reading_check(Reading *reading, Arena *arena, const WebPolicy *policy);

#endif
