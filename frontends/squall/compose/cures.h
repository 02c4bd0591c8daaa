// What to write instead of a sentence that no small change repairs.
#ifndef FRONTENDS_SQUALL_COMPOSE_CURES_H
#define FRONTENDS_SQUALL_COMPOSE_CURES_H

#include "frontends/squall/syntax/lexer.h"

// `failed` is the token at which the parser stopped.

// For a fault that shows in that word or the one before it; otherwise NULL.
const char *cure_for_word(Tokens tokens, const Token *failed);
// For a sentence of this kind.
const char *cure_for_sentence(Tokens tokens, const Token *failed);
// For a first word that is a command, but none of SQUALL's.
const char *cure_for_command(const Token *first);

#endif
