// A pronoun is a variable, which the nearest verb phrase or relative clause around it binds: the
// description d becomes λpronoun. d pronoun.
#include "frontends/squall/compose/pronouns.h"

#include "support/diagnostics.h"
#include "support/source.h"

Term *new_pronoun(Context *context, Pronouns *pronouns, Span span, bool skips_subject) {
    Term *variable = term_new_variable(context, span);
    PUSH(&context->arena, *pronouns, ((Pronoun){variable, .skips_subject = skips_subject}));
    return variable;
}

static void report_unclear(Context *context, const Pronoun *pronoun) {
    Span span = pronoun->variable->span;
    report_error(context, span, "it is not clear what '%s' refers to",
                 diagnostic_quote(context, span).bytes);
    report_help(context,
                "repeat the noun after 'this', as in 'this person' or 'the age of this person'");
}

// In "knows someone older than their manager", either subject may have the manager.
static bool has_two_subjects(const Pronoun *pronoun, Span clause, Text word) {
    bool is_reflexive = text_ends_with(word, TEXT("self")) || text_ends_with(word, TEXT("selves"));
    bool is_other = text_ends_with(word, TEXT("other")) || TEXT_IS(word, "else");
    return !is_reflexive && !is_other && pronoun->clause.start != clause.start;
}

Term *bind_pronouns(Context *context, Pronouns *pronouns, Term *description, Span span,
                    bool is_identity) {
    for (size_t i = pronouns->count;
         i-- > 0 && pronouns->items[i].variable->span.start >= span.start;) {
        Pronoun *pronoun = &pronouns->items[i];
        Term *variable = pronoun->variable;
        spend(context, 1, span);
        if (pronoun->skips_subject) {
            pronoun->skips_subject = false;
        } else if (!pronoun->clause.end) {
            pronoun->clause = span;
            description = term_lambda(context, TERMS(variable),
                                      TERM(context, OP_APPLY, span, description, variable));
        } else if (!is_identity &&
                   has_two_subjects(pronoun, span, source_text(context, variable->span))) {
            report_unclear(context, pronoun);
        }
    }
    return description;
}

void check_pronouns(Context *context, Pronouns *pronouns) {
    size_t i = 0;
    while (i < pronouns->count && pronouns->items[i].clause.end)
        i++;
    if (i < pronouns->count)
        report_unclear(context, &pronouns->items[i]);
    pronouns->count = 0;
}
