// Fetches and reads one RDF document.
#include "runtime/http/download.h"

#include <serd/serd.h>

#include "runtime/rdf/encoding.h"

// Turtle includes N-Triples, and some servers send the first as the second.
Document document_served(Text iri, Text type) {
    Syntax syntax = syntax_of_media_type(type);
    return (Document){iri.bytes, iri, syntax == SYNTAX_NTRIPLES ? SYNTAX_TURTLE : syntax,
                      .charset = encoding_declared(type, "charset")};
}

Document document_of_response(HttpResponse *response) {
    Document document =
        document_served(text_of(http_url(response)), http_header(response, "Content-Type"));
    document.stream = http_body(response);
    return document;
}

static bool load_file(const char *iri, const Destination *destination, Failure *failure) {
    uint8_t *host = NULL;
    uint8_t *path = serd_file_uri_parse((const uint8_t *)iri, &host);
    bool is_local = path && (!host || strcmp((char *)host, "localhost") == 0);
    bool is_read = is_local ? rdf_read_file((char *)path, destination, failure)
                            : fail(failure, "%s is not a file on this machine", iri);
    serd_free(path);
    serd_free(host);
    return is_read;
}

static bool load_response(HttpResponse *response, size_t limit, const Destination *destination,
                          Failure *failure) {
    Document document = document_of_response(response);
    Spool *body = http_whole_body(response, limit);
    if (spool_exceeds(body, limit))
        return fail(failure, "cannot read %s: " TOO_LARGE, document.name);
    document.stream = spool_stream(body);
    bool is_read = !has_failed(failure) && rdf_read(&document, destination, failure);
    return body->has_failed ? fail(failure, "cannot read %s: " NO_ROOM, document.name) : is_read;
}

bool document_load(Http *http, const char *iri, const Destination *destination, Failure *failure) {
    if (text_starts_with(text_of(iri), TEXT("file://")) || !iri_is_absolute(text_of(iri)))
        return load_file(iri, destination, failure);
    HttpRequest request = {.url = iri, .accept = ACCEPT_RDF, .may_repeat = true};
    HttpResponse *response = http_send(http, &request, failure);
    bool is_read = response && http_succeeded(response) &&
                   load_response(response, http_limits(http)->document_size, destination, failure);
    http_close(response);
    return is_read;
}
