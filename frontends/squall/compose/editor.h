// What SQUALL tells an editor: the kind of each word, and the words that may come next.
#ifndef FRONTENDS_SQUALL_COMPOSE_EDITOR_H
#define FRONTENDS_SQUALL_COMPOSE_EDITOR_H

#include "frontends/squall/syntax/lexer.h"
#include "support/outline.h"

// The tokens of a sentence that parsed have their meanings.
void outline_sentence(Program *program, const Source *source, Tokens tokens, bool has_parsed);
// Finds what may follow the rest of the lexer's text.
void outline_next_words(Program *program, Lexer *lexer);

#endif
