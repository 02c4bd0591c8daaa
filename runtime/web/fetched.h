// Reading a fetched document whole, as one that fails adds nothing.
#ifndef RUNTIME_WEB_FETCHED_H
#define RUNTIME_WEB_FETCHED_H

#include "runtime/http/spool.h"
#include "runtime/rdf/read.h"
#include "runtime/web/web.h"

// The caller sets the first two fields, and zeroes the rest.
typedef struct {
    Document document; // but for its stream
    size_t limit;      // on the bytes
    bool is_page;
    Text alternate;         // the reference that a page gives to itself in a syntax of RDF
    FetchedTriples triples; // those of all its graphs
    size_t dropped;
    Text reason, example; // of a failure, as in a WebFailure
} Fetched;

bool fetched_parse(Fetched *fetched, Arena *arena, Spool *body, const WebPolicy *policy);
// Has the policy check the triples, and returns its premises.
Text fetched_check(Fetched *fetched, Arena *arena, const WebPolicy *policy);

#endif
