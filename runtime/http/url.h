// The parts of an http or https URL, as libcurl sees them.
#ifndef RUNTIME_HTTP_URL_H
#define RUNTIME_HTTP_URL_H

#include "support/text.h"

typedef struct {
    char *whole;
    char *shown; // without any user or password
    char *scheme, *host, *port;
} Url;

// Fills in a zeroed URL, which the caller frees even if the text is none.
bool url_parse(Url *url, const char *text);
void url_free(Url *url);
bool url_is_http(const char *text);
// Whether nobody on a network can read what is sent there: it is https, or on this machine.
bool url_is_confidential(const Url *url);
// Where a Location header leads. Servers leave spaces and other bytes in it unescaped. NULL if it
// is no reference; otherwise the caller frees it with `curl_free`.
char *url_of_location(const char *base, Text location);

// What a request for an IRI needs.
typedef struct {
    Text url;    // in ASCII but for the host, and without any user or password
    Text origin; // scheme, host and port
    Text host;   // in lower case
    Text path;   // with the query
} Location;

bool location_of_iri(Arena *arena, Text iri, Location *location);
// Undoes the escapes of all bytes but the reserved ones.
Text url_unescape(Arena *arena, Text text, const char *reserved);

#endif
