// What the text back ends share: indentation, and RDF terms written so that they stay terms.
#ifndef BACKENDS_WRITER_H
#define BACKENDS_WRITER_H

#include "ir/core/prologue.h"
#include "ir/core/term.h"

// The bytes of generated text that a term gave. Its span is the source that gave the term.
typedef struct {
    const Term *term;
    size_t start, end;
} Mapping;

// In the order of their starts; of two that start together, the outer comes first.
typedef VECTOR(Mapping) SourceMap;

typedef struct {
    Context *context;
    const Prologue *prologue;
    bool *prefix_used; // for each of the prologue's prefixes
    bool one_line;
    size_t margin, depth; // a line is indented by `margin` spaces, and two for each level
    SourceMap *map;       // may be NULL
    Span span;            // of what is being written, for the limit on its size
    Buffer out;
    struct Comments *comments; // of the source, if they are kept
    uint32_t group;            // where in the source the group being written starts, or 0
} Writer;

Writer writer_new(Context *context, const Prologue *prologue, bool one_line);
// What is written between these two is the term's. The second takes what the first returns.
size_t mapping_start(Writer *writer, const Term *term);
void mapping_end(Writer *writer, size_t index);

static inline void write_text(Writer *writer, const char *text) {
    buffer_add_string(&writer->out, text);
}

// Starts an indented line; a space if all goes on one line.
void write_line_break(Writer *writer);
void write_iri(Writer *writer, Text iri);
void write_string(Writer *writer, Text text);
// Whether its lexical form alone, without quotes, reads back as the same literal.
bool literal_is_bare(const RdfTerm *literal);
void write_rdf(Writer *writer, const RdfTerm *term);
// The text so far. Stops the compilation if it is over the limit.
Text writer_finish(Writer *writer);

#endif
