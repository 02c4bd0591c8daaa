// The keywords and token classes that a token can be.
#ifndef FRONTENDS_SQUALL_SYNTAX_KEYWORDS_H
#define FRONTENDS_SQUALL_SYNTAX_KEYWORDS_H

#include "frontends/squall/syntax/lexer.h"

// If the word is a keyword, lets the token be that. Returns whether the word is reserved.
bool add_keyword(Token *token, Text word);

// Whether the token is one of these keywords, which have a space after each.
bool is_any(const Token *token, const char *keywords);

// The same by its spelling, in any case, for a word that need not be a keyword.
bool is_among(const Token *token, const char *words);
bool has_exact_keyword(const Token *token);

static inline bool is_keyword(const Token *token, const char *keyword) {
    return *token->keyword == *keyword && strcmp(token->keyword, keyword) == 0;
}

static inline bool is_joiner(const Token *token) {
    return is_keyword(token, "and") || is_keyword(token, "or");
}

static inline bool token_has(const Token *token, TokenClass class) {
    return set_has(&token->terminals, class);
}

static inline void add_if(Token *token, TokenClass class, bool condition) {
    if (condition)
        set_add(&token->terminals, class);
}

// X or G2
bool is_lone_capital(const Token *token);

// A keyword that cannot also be a property.
static inline bool is_reserved_word(const Token *token) {
    return token->form == FORM_WORD && *token->keyword && !token_has(token, TOKEN_PROPERTY);
}

// Whether any of the tokens can be that terminal.
bool tokens_have(Tokens tokens, size_t terminal);

#endif
