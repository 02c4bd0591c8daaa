// Reading the triples of a schema or of a knowledge base, without the runtime.
#ifndef IR_VOCABULARY_TRIPLES_H
#define IR_VOCABULARY_TRIPLES_H

#include "ir/core/prologue.h"
#include "ir/core/rdf.h"
#include "support/source.h"

typedef struct {
    RdfTerm subject, object;
    Text property;
    size_t place; // the byte of the text at which it ends
} Triple;

// The triple lasts only for the call.
typedef void TripleSink(void *state, const Triple *triple);

// Reads a Turtle, TriG, N-Triples or N-Quads document. An error calls it by the noun. Gives its
// prefixes, and as the base the file's own IRI if a relative IRI needed that.
Prologue triples_read(Context *context, const Source *source, const char *noun, TripleSink *sink,
                      void *state);

#endif
