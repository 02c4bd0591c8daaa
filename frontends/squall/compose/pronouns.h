// Gives "their", "it" and their kin the subject of a clause around them, while a sentence's term is
// composed from its parts.
#ifndef FRONTENDS_SQUALL_COMPOSE_PRONOUNS_H
#define FRONTENDS_SQUALL_COMPOSE_PRONOUNS_H

#include "ir/core/term.h"

typedef struct {
    Term *variable;
    bool skips_subject; // "it" and "them" never mean the subject of their own clause
} Pronoun;

// Those that have no subject yet, in the order of the text.
typedef VECTOR(Pronoun) Pronouns;

Term *new_pronoun(Context *context, Pronouns *pronouns, Span span, bool skips_subject);
// The description, with its argument for the pronouns that wait within the span.
Term *bind_pronouns(Context *context, Pronouns *pronouns, Term *description, Span span);
// Reports the first pronoun that is left at the end of a sentence, and forgets them all.
void check_pronouns(Context *context, Pronouns *pronouns);

#endif
