// A page of HTML as people write it, made into the XML that an RDFa parser needs.
#ifndef RUNTIME_RDF_PAGE_H
#define RUNTIME_RDF_PAGE_H

#include "runtime/rdf/reader.h"

typedef struct {
    Text xhtml;
    Text base;
    Text alternate;  // a reference to the same resource in a syntax of RDF; may be empty
    Position damage; // the first bytes that were not UTF-8, and became U+FFFD; or zeroes
} Page;

// Takes the rest of the reader's document.
bool page_read(Reader *reader, Page *page);

#endif
