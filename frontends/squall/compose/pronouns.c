// A pronoun is a variable, which the nearest verb phrase or relative clause around it binds: the
// description d becomes λpronoun. d pronoun.
#include "frontends/squall/compose/pronouns.h"

#include "support/diagnostics.h"

Term *new_pronoun(Context *context, Pronouns *pronouns, Span span, bool skips_subject) {
    Term *variable = term_new_variable(context, span);
    PUSH(&context->arena, *pronouns, ((Pronoun){variable, skips_subject}));
    return variable;
}

Term *bind_pronouns(Context *context, Pronouns *pronouns, Term *description, Span span) {
    size_t kept = 0;
    for (size_t i = 0; i < pronouns->count; i++) {
        Pronoun pronoun = pronouns->items[i];
        bool is_inside = pronoun.variable->span.start >= span.start;
        if (is_inside && !pronoun.skips_subject) {
            Term *body = TERM(context, OP_APPLY, span, description, pronoun.variable);
            description = term_lambda(context, TERMS(pronoun.variable), body);
            continue;
        }
        pronoun.skips_subject &= !is_inside;
        pronouns->items[kept++] = pronoun;
    }
    spend(context, pronouns->count / 8, span);
    pronouns->count = kept;
    return description;
}

void check_pronouns(Context *context, Pronouns *pronouns) {
    if (!pronouns->count)
        return;
    Span span = pronouns->items[0].variable->span;
    report_error(context, span, "it is not clear what '%s' refers to",
                 diagnostic_quote(context, span).bytes);
    report_help(context, "a pronoun means the subject of a clause around it; for anything else, "
                         "repeat the noun after 'this', as in 'this person'");
    pronouns->count = 0;
}
