// The kinds of words as their spelling shows them, in text that need not parse.
#ifndef FRONTENDS_SYNTAX_WORD_KINDS_H
#define FRONTENDS_SYNTAX_WORD_KINDS_H

#include "support/outline.h"

// Adds the words that lie within a span of the source. A bare word is a name, unless it is one of
// the keywords or a bracket follows it.
void words_scan(Arena *arena, const Source *source, Span span, const Table *keywords, Words *words);

#endif
