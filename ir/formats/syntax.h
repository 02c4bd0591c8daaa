// Telling the syntax of an RDF document.
#ifndef IR_FORMATS_SYNTAX_H
#define IR_FORMATS_SYNTAX_H

#include "support/text.h"

// For messages, after "is".
#define RDF_1_2 "RDF 1.2, and squallc reads only RDF 1.1"

typedef enum {
    COMPRESSION_NONE,
    COMPRESSION_GZIP,
    COMPRESSION_BZIP2,
    COMPRESSION_XZ,
    COMPRESSION_ZSTD,
} Compression;

// By the first bytes.
Compression compression_of(Text head);

typedef enum {
    SYNTAX_UNKNOWN,
    SYNTAX_TURTLE,
    SYNTAX_TRIG,
    SYNTAX_NTRIPLES,
    SYNTAX_NQUADS,
    SYNTAX_RDFXML,
    SYNTAX_HTML,      // with RDFa, microdata or JSON-LD
    SYNTAX_JSONLD,    // or any other JSON
    SYNTAX_OTHER_XML, // such as a feed or a site map
} Syntax;

// By the extension, under that of any compression.
Syntax syntax_of_path(Text path);
// Also true for an extension that several syntaxes of RDF share, such as .owl; not for a page.
bool is_named_as_rdf(Text path);
// By a Content-Type.
Syntax syntax_of_media_type(Text type);
// How many terms a line of N-Quads has, or -1 if it is no such line.
int nquads_term_count(Text line);
// By the first bytes, in any Unicode encoding, and then by what the document is said to be.
Syntax syntax_of_content(Text head, Syntax declared);

#endif
