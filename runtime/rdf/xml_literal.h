// The lexical form of an rdf:XMLLiteral.
#ifndef RUNTIME_RDF_XML_LITERAL_H
#define RUNTIME_RDF_XML_LITERAL_H

#include <libxml/tree.h>

#include "support/text.h"

Text xml_canonical_content(Arena *arena, const xmlNode *element);

#endif
