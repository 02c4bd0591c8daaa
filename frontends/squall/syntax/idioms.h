// Everyday turns of phrase, rewritten to words that the grammar has.
#ifndef FRONTENDS_SQUALL_SYNTAX_IDIOMS_H
#define FRONTENDS_SQUALL_SYNTAX_IDIOMS_H

#include "frontends/squall/syntax/lexer.h"

// Drops courtesies, and spells out "what's" and its like. A new token has the span of the words
// that it replaces.
void rewrite_idioms(Arena *arena, Tokens *tokens);

// Whether the sentence starts like a command, such as "Delete ..." or "Can you ...".
bool starts_like_command(Tokens tokens);
// Whether it starts like a command or a question, or ends in "?".
bool is_request(Tokens tokens);

#endif
