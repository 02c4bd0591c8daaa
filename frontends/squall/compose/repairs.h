// Small changes to a sentence that is refused. One is suggested only if the sentence then compiles.
#ifndef FRONTENDS_SQUALL_COMPOSE_REPAIRS_H
#define FRONTENDS_SQUALL_COMPOSE_REPAIRS_H

#include "frontends/squall/syntax/lexer.h"

typedef struct {
    Program *program;
    Tokens tokens;
    size_t fuel; // for all the changes that are still to be tried
} Repair;

Repair repair_for(Program *program, Tokens tokens);
// A keyword that the word is a slip away from, or NULL.
const char *keyword_near(Repair *repair, const Token *token);

// Each adds a hint to the latest diagnostic if it finds a change, and returns whether it did.
// `failed` is the token at which the parser stopped.

// Another spelling of that word or an earlier one.
bool suggest_spelling(Repair *repair, const Token *failed);
// A small word more or less, or two words in the other order.
bool suggest_rewording(Repair *repair, const Token *failed);

#endif
