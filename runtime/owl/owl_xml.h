// The two XML formats that come with ontologies: OWL/XML, and Protégé's catalog of imports. Nothing
// is loaded from the network or from other files, whatever their DTDs say.
#ifndef RUNTIME_OWL_OWL_XML_H
#define RUNTIME_OWL_OWL_XML_H

#include "support/context.h"
#include "support/table.h"

// Whether a document that starts so has the root element `Ontology`.
bool is_owl_xml(Text start);

// These stop the compilation if the XML is malformed.

// The ontology in the functional syntax, with each axiom on the line that it has in the XML.
Text owl_xml_to_functional(Context *context, const char *path, Text xml);
// Adds to a table from an ontology's IRI to the path of its file. Entries for the Web are left out.
void catalog_read(Context *context, const char *path, Text xml, Table *paths);

#endif
