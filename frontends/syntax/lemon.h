// The first thing that a lemon grammar includes.
#ifndef FRONTENDS_SYNTAX_LEMON_H
#define FRONTENDS_SYNTAX_LEMON_H

#include <stdlib.h>

#include "frontends/syntax/token_reader.h"

// Lemon's tracing would be global state, and its template is not written to our warnings.
#ifndef NDEBUG
#define NDEBUG
#endif
#define YYNOERRORRECOVERY
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"

// For actions. The %extra_context is called `parser`, and has a `context`.
#define CONTEXT (parser->context)
#define COVER(first, last) span_cover((first).span, (last).span)
#define BETWEEN(op, open, terms, close) term_new(CONTEXT, op, COVER(open, close), terms)
#define NONE ((Terms){0})
#define APPEND(terms, term) terms_add(CONTEXT, &(terms), term)
#define START(terms, term) ((terms) = NONE, APPEND(terms, term))

#endif
