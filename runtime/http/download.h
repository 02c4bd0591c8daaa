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

// The caller sets the first paragraph, and zeroes the rest.
typedef struct {
    Http *http;
    Arena *arena;
    const Destination *destination;
    Failure *failure;
    bool is_guarded; // as in an HttpRequest

    DataLinks links; // afterwards, those of a page that has no data of its own; otherwise none
    PageTraits page;
    bool is_page, has_triples, has_content; // the last is more than a page's metadata
} Download;

// Reads the document at a URL. It fails unless that is whole, and is no sign-in page or bot check.
bool download_document(Download *download, const char *url);

#endif
