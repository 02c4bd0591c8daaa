// Telling the syntax of an RDF document.
#ifndef IR_FORMATS_SYNTAX_H
#define IR_FORMATS_SYNTAX_H

#include "support/text.h"

#define GZIP_MARK "\x1F\x8B"

typedef enum {
    SYNTAX_UNKNOWN,
    SYNTAX_TURTLE,
    SYNTAX_TRIG,
    SYNTAX_NTRIPLES,
    SYNTAX_NQUADS,
    SYNTAX_RDFXML,
    SYNTAX_HTML, // with RDFa
    SYNTAX_JSON, // recognised only to be refused by name
} Syntax;

// By the extension, under any .gz.
Syntax syntax_of_path(Text path);
// By a Content-Type.
Syntax syntax_of_media_type(Text type);
// Whether a link with this `rel` and `type` leads to the same resource in a syntax of RDF.
bool is_link_to_rdf(Text relations, Text type);
// By the first bytes, in any Unicode encoding, and then by what the document is said to be.
Syntax syntax_of_content(Text head, Syntax declared);

#endif
