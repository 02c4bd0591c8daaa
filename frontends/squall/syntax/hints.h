// Token classes that depend on a token's neighbours.
#ifndef FRONTENDS_SQUALL_SYNTAX_HINTS_H
#define FRONTENDS_SQUALL_SYNTAX_HINTS_H

#include "frontends/squall/syntax/lexer.h"

// Every token must have its keywords and parts of speech already.
void add_hints(const Program *program, const Source *source, Tokens tokens);
// The part of that which serves the everyday rules.
void add_everyday_hints(const Program *program, Tokens tokens);

#endif
