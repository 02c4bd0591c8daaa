// The Link header (RFC 8288).
#ifndef RUNTIME_HTTP_LINK_H
#define RUNTIME_HTTP_LINK_H

#include "support/text.h"

// The reference of the first link to the same resource in a syntax of RDF; empty if there is none.
Text link_to_rdf(Text header);

#endif
