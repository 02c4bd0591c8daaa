// The Link header (RFC 8288).
#ifndef RUNTIME_HTTP_LINK_H
#define RUNTIME_HTTP_LINK_H

#include "runtime/http/transfer.h"
#include "runtime/rdf/data_links.h"

// With absolute URLs.
typedef struct {
    DataLinks data;
    Text context; // of JSON that is not served as JSON-LD; may be empty
} HeaderLinks;

HeaderLinks links_of_response(Arena *arena, const Transfer *transfer, Text url);

#endif
