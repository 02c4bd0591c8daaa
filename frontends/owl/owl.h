// OWL 2's functional and Manchester syntaxes, read as the triples that they map to. So all of OWL's
// syntaxes reach the reasoner in one form.
#ifndef FRONTENDS_OWL_OWL_H
#define FRONTENDS_OWL_OWL_H

#include "ir/vocabulary/triples.h"

typedef enum { OWL_IN_RDF, OWL_FUNCTIONAL, OWL_MANCHESTER } OwlSyntax;

// By the first word of a document that is not a comment.
OwlSyntax owl_syntax_of(Text start);
// Reads a document in one of the two syntaxes, and gives its prefixes. Stops at the first error.
Prologue owl_read(Context *context, const Source *source, TripleSink *sink, void *state);

#endif
