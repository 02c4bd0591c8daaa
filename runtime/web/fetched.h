// Reading a fetched document whole, as one that fails adds nothing.
#ifndef RUNTIME_WEB_FETCHED_H
#define RUNTIME_WEB_FETCHED_H

#include "runtime/http/spool.h"
#include "runtime/rdf/read.h"
#include "runtime/web/archive.h"

// The caller sets the first paragraph, and zeroes the rest.
typedef struct {
    Arena *arena;
    const WebPolicy *policy;
    size_t limit; // on the bytes
    ContextLoader contexts;

    FetchedTriples triples; // those of all its graphs
    size_t bad_count;       // of the triples that were left out
    Text first_bad;         // the place and the fault of the first
    bool is_page;
    PageTraits page;
    DocumentGrade grade;
    WebFailure failure; // why it cannot be read, or else why a script of it cannot; or zeroes
} Fetched;

// The document needs no stream.
bool fetched_parse(Fetched *fetched, RdfDocument document, Spool *body);

#endif
