// From the text of a token to its value, for every language. Faults are reported at `span`.
#ifndef FRONTENDS_LEXICAL_H
#define FRONTENDS_LEXICAL_H

#include "ir/core/prologue.h"
#include "ir/core/term.h"

// The inside of a string or IRI, which starts at `offset`, without its escapes.
Text lexical_unescape(Context *context, Text text, uint32_t offset);
// <reference>, resolved against the base.
Text lexical_iri(Context *context, const Prologue *prologue, Text token, Span span);
// prefix:local
Text lexical_prefixed_name(Context *context, const Prologue *prologue, Text token, Span span);
// An integer, decimal or double, as its spelling shows.
Term *lexical_number(Context *context, Text token, Span span);
Term *lexical_tagged(Context *context, Text text, Text language, Span span);
// Normalisation form C, for bare names.
Text lexical_normalise(Context *context, Text name);
// Reports a character that starts no token.
void lexical_report_stray(Context *context, Text character, Span span);
// The same for a language without typographic quotes, whose parser cannot go on.
_Noreturn void lexical_refuse_stray(Context *context, Text character, Span span);

#endif
