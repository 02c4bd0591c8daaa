// Mending a fetched document of the Turtle family, so that a bad term costs only its own triples.
#ifndef RUNTIME_WEB_REPAIR_H
#define RUNTIME_WEB_REPAIR_H

#include "support/text.h"

// An IRI that starts so stands for a bad term.
#define BAD_TERM_SCHEME "squallc-bad:"

// The text with such an IRI for each IRI, name or literal that Turtle does not allow. Faults in the
// structure stay, as what follows one may be misread.
Text repair_terms(Arena *arena, Text turtle, bool checks_utf8);
// If most of its lines are N-Triples or N-Quads: the text with a triple of such IRIs for each line
// that only looks like one.
Text repair_lines(Arena *arena, Text lines);

#endif
