// Reading RDF documents as they arrive, a quad at a time.
#ifndef RUNTIME_RDF_READ_H
#define RUNTIME_RDF_READ_H

#include "ir/core/prologue.h"
#include "ir/formats/syntax.h"
#include "runtime/base/answers.h"
#include "runtime/base/failure.h"
#include "runtime/rdf/stream.h"

#define NO_RDFA "this is HTML, and it holds no RDFa"

typedef struct {
    QuadSink *add;
    // These two may be NULL.
    void (*declare)(void *state, Text prefix, Text iri);
    void (*progress)(void *state, size_t done, size_t size); // in bytes of a file; size may be 0
    void *state;
    const RdfTerm *graph; // where the document's default graph goes, or NULL
    // May be NULL. It learns that the document is HTML, and any reference that it gives to itself
    // in a syntax of RDF.
    void (*meet_page)(void *state, Text alternate);
} Destination;

typedef struct {
    const char *name; // for messages
    Text base;
    Syntax syntax; // what its name or media type says
    Text charset;  // what its media type says; may be empty
    Stream stream;
} Document;

// No blank node of one reading has the label of a blank node of another, even in another process.
// A reading that fails has given some quads already, which the caller must take back.
bool rdf_read(const Document *document, const Destination *destination, Failure *failure);
// The base is the file's own IRI. The path "-" is standard input.
bool rdf_read_file(const char *path, const Destination *destination, Failure *failure);

// Both the datatype and the language may be empty.
RdfTerm rdf_literal(Text text, Text datatype, Text language);

enum { BLANK_PREFIX_SIZE = 20 };
// A string that nothing else will start a label with.
void rdf_new_blank_prefix(char prefix[BLANK_PREFIX_SIZE]);
// The label that a blank node has in its document, or that its parser gave it.
Text rdf_own_label(const RdfTerm *blank);

#endif
