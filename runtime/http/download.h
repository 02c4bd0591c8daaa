// RDF documents that an IRI names.
#ifndef RUNTIME_HTTP_DOWNLOAD_H
#define RUNTIME_HTTP_DOWNLOAD_H

#include "runtime/http/http.h"
#include "runtime/rdf/read.h"

// Short, as a long one makes some servers fail.
#define ACCEPT_RDF "text/turtle, application/n-triples, application/rdf+xml;q=0.8, */*;q=0.1"

#define TOO_LARGE "the document is larger than the limit; raise --max-document-size"
#define NO_ROOM "there is no room for the document, in memory or in a temporary file"

// By its Content-Type, and without a stream. The IRI ends in NUL.
Document document_served(Text iri, Text type);
// Its base is the URL after redirects.
Document document_of_response(HttpResponse *response);
// For LOAD, where the user names the document: an http, https or file IRI, or a relative path.
bool document_load(Http *http, const char *iri, const Destination *destination, Failure *failure);

#endif
