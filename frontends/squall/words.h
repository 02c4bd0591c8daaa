// What each word of a sentence can be. The parser then picks by context.
#ifndef FRONTENDS_SQUALL_WORDS_H
#define FRONTENDS_SQUALL_WORDS_H

#include "frontends/squall/lexer.h"

void classify_sentence(Program *program, const Source *source, Tokens tokens);

// Whether the token is one of these keywords, which have a space after each.
bool is_any(const Token *token, const char *keywords);

static inline bool is_keyword(const Token *token, const char *keyword) {
    return *token->keyword == *keyword && strcmp(token->keyword, keyword) == 0;
}

static inline bool is_joiner(const Token *token) {
    return is_keyword(token, "and") || is_keyword(token, "or");
}

bool names_property(TokenClass class);
// X or G2
bool is_lone_capital(const Token *token);

#endif
