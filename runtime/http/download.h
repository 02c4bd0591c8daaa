// RDF documents as they are served.
#ifndef RUNTIME_HTTP_DOWNLOAD_H
#define RUNTIME_HTTP_DOWNLOAD_H

#include "runtime/http/http.h"
#include "runtime/rdf/read.h"

// Short, as a long one makes some servers fail.
#define ACCEPT_RDF                                                                                 \
    "text/turtle, application/n-triples, application/rdf+xml;q=0.8, application/ld+json;q=0.7, "   \
    "*/*;q=0.1"
#define ACCEPT_CONTEXT "application/ld+json, application/json;q=0.9, */*;q=0.1"

#define TOO_LARGE "the document is larger than the limit; raise --max-document-size"
#define NO_ROOM "there is no room for the document, in memory or in a temporary file"

// By its Content-Type, and without a stream. The IRI ends in NUL.
RdfDocument document_served(Text iri, Text type);
// Its base is the URL after redirects.
RdfDocument document_of_response(HttpResponse *response);
// Reads the document at a URL that the user named, whole or not at all. For a page with no data of
// its own, it reads the one that the page links to.
bool download_document(Http *http, Arena *arena, const char *url, const Destination *destination,
                       Failure *failure);

#endif
