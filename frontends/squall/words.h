// What each word of a sentence can be. The parser then picks by context.
#ifndef FRONTENDS_SQUALL_WORDS_H
#define FRONTENDS_SQUALL_WORDS_H

#include "frontends/squall/lexer.h"

void classify_sentence(Program *program, const Source *source, Tokens tokens);

// X or G2
bool is_lone_capital(const Token *token);

#endif
