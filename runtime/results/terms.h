// RDF terms as the formats of results spell them.
#ifndef RUNTIME_RESULTS_TERMS_H
#define RUNTIME_RESULTS_TERMS_H

#include "ir/core/prologue.h"
#include "ir/core/rdf.h"
#include "support/table.h"

typedef struct {
    Arena *arena;
    const Prologue *prologue; // abbreviates IRIs, unless it is NULL
    bool *prefix_used;        // for each of its prefixes
    bool has_bare_literals;   // numbers and booleans need no quotes, as in Turtle
    bool is_for_eyes;         // whatever could steer a terminal is escaped
    Table labels;             // from a blank node's label to the Text that is shown for it
} Spelling;

// b0, b1 and so on, in the order in which the nodes are first shown.
Text spell_label(Spelling *spelling, Text label);
// In quotes, with escapes that Turtle and JSON both read.
void spell_string(const Spelling *spelling, Text text, Buffer *out);
void spell_term(Spelling *spelling, const RdfTerm *term, Buffer *out);
// Copies any bytes, with an escape for what could steer a terminal. Line ends stay.
void spell_visibly(Text text, Buffer *out);
// In columns of a terminal.
size_t display_width(Text text);

#endif
