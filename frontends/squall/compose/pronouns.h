// Gives "their", "it" and their kin the subject of a clause around them, while a sentence's term is
// composed from its parts.
#ifndef FRONTENDS_SQUALL_COMPOSE_PRONOUNS_H
#define FRONTENDS_SQUALL_COMPOSE_PRONOUNS_H

#include "ir/core/term.h"

typedef struct {
    Term *variable;
    Span clause;        // that has bound it; empty until one has
    bool skips_subject; // "it" and "them" never mean the subject of their own clause
} Pronoun;

// Those of the sentence so far, in the order of the text.
typedef VECTOR(Pronoun) Pronouns;

Term *new_pronoun(Context *context, Pronouns *pronouns, Span span, bool skips_subject);
// The description, with its argument for the pronouns that wait within the span. Reports a pronoun
// that an inner clause has bound, unless this one only says what its subject is: `is_identity`.
Term *bind_pronouns(Context *context, Pronouns *pronouns, Term *description, Span span,
                    bool is_identity);
// Reports the first pronoun that is unbound at the end of a sentence, and forgets them all.
void check_pronouns(Context *context, Pronouns *pronouns);

#endif
