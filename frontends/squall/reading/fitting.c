// Which of a word's senses fit the sorts of the things that it is said of.
#include "frontends/squall/reading/meanings.h"
#include "frontends/squall/reading/reading.h"
#include "frontends/squall/syntax/keywords.h"

// A thing of one class may have another too, where the data shows one that has both.
static const Sorts *fit_class(Taxonomy *taxonomy, const VocabularyEntry *class,
                              const Sorts *given) {
    const Sorts *members = sorts_of_class(taxonomy, class);
    return sorts_both(given, sorts_meet(given, members) ? members : sorts_of_companions(members));
}

SortPair fit_sense(Reading *reading, const Sense *sense, SortPair given) {
    Taxonomy *taxonomy = &reading->dictionary->taxonomy;
    if (sense->guard)
        given.subject = sorts_both(given.subject, sorts_of_class(taxonomy, sense->guard));
    if (sense->filler)
        given.object = sorts_of_constant(taxonomy, sense->filler);
    if (!given.subject || !given.object)
        return (SortPair){0};
    if (sense->kind == SENSE_CLASS)
        return (SortPair){fit_class(taxonomy, sense->entry, given.subject), given.object};
    if (sense->kind == SENSE_NAME || sense->kind == SENSE_LITERAL)
        return (SortPair){sorts_both(given.subject, sorts_of_constant(taxonomy, sense)),
                          given.object};
    given = swapped_if(given, sense->is_inverse);
    return swapped_if(
        sense->kind == SENSE_PROPERTY
            ? (sense->is_guessed ? sorts_shown_linked : sorts_linked)(taxonomy, sense->entry, given)
            : fit_meaning(reading->dictionary, sense->meaning, given, reading->prefers),
        sense->is_inverse);
}

static bool is_value_of(const Mention *name, const VocabularyEntry *property) {
    for (size_t i = 0; i < name->senses.count; i++)
        if (name->senses.items[i].kind == SENSE_LITERAL && name->senses.items[i].entry == property)
            return true;
    return false;
}

// Words without quotes are a string only for the property that has it. A link leads to a thing, to
// such a string, or to a year or a date.
static const Sorts *sorts_as_value(Reading *reading, const Sense *sense, const Term *value) {
    Taxonomy *taxonomy = &reading->dictionary->taxonomy;
    const Sorts *sorts = sorts_of_value(reading, value);
    const Mention *name = mention_of(reading, value);
    bool is_link = sense->rank == RANK_LINK;
    if (sense->kind != SENSE_PROPERTY || !(is_link || (name && !name->token->value)) ||
        (name && is_value_of(name, sense->entry)))
        return sorts;
    bool is_time = (name || value->op == OP_RDF) && basic_sorts(sorts) & BASICS_MOMENT;
    return sorts_except(sorts,
                        sorts_basic(taxonomy, BASICS_LITERAL & ~(is_time ? BASICS_TIME : 0U)));
}

bool name_may_have(Taxonomy *taxonomy, const VocabularyEntry *name, const Sense *sense,
                   bool is_subject) {
    if (sense->kind != SENSE_PROPERTY || !(name->as_subject.count + name->as_object.count))
        return true;
    PropertyForms forms = forms_of_property(taxonomy, sense->entry);
    for (size_t i = 0; i < forms.count; i++) {
        bool is_inverse = sense->is_inverse != forms.items[i].is_inverse;
        VocabularyEntries own = is_subject != is_inverse ? name->as_subject : name->as_object;
        for (size_t j = 0; j < own.count; j++)
            if (own.items[j] == forms.items[i].property)
                return true;
    }
    return false;
}

// All things with no class are of one sort, so a guess must fit what the named one has.
static bool guess_suits(Reading *reading, const Sense *sense, const Term *value, bool is_subject) {
    Taxonomy *taxonomy = &reading->dictionary->taxonomy;
    const Mention *name =
        value && is_variable(value) ? typed_variable(reading, value)->mention : NULL;
    if (sense->is_guessed && is_subject && sense->filler && sense->filler->kind == SENSE_NAME &&
        !name_may_have(taxonomy, sense->filler->entry, sense, false))
        return false;
    if (!sense->is_guessed || !name)
        return true;
    for (size_t i = 0; i < name->senses.count; i++) {
        const Sense *candidate = name->chosen ? name->chosen : &name->senses.items[i];
        if (candidate->kind != SENSE_NAME ||
            name_may_have(taxonomy, candidate->entry, sense, is_subject))
            return true;
    }
    return false;
}

// "Does this book have a manager" does not ask whether any of its authors is one.
static bool has_role_by_link(Reading *reading, const Predication *predication) {
    const Token *token = predication->mention->token;
    const Term *had = is_keyword(token, "of") ? predication->subject : predication->object;
    return had && is_variable(had) && typed_variable(reading, had)->is_role &&
           is_any(token, "has have had having with without of 's ");
}

static SortPair given_to(Reading *reading, const Sense *sense, const Predication *predication) {
    if ((sense->rank == RANK_LINK && has_role_by_link(reading, predication)) ||
        !guess_suits(reading, sense, predication->subject, true) ||
        !guess_suits(reading, sense, predication->object, false))
        return (SortPair){0};
    if (!predication->object)
        return (SortPair){sorts_of_value(reading, predication->subject),
                          reading->dictionary->taxonomy.anything};
    if (sense->is_inverse)
        return (SortPair){sorts_as_value(reading, sense, predication->subject),
                          sorts_of_value(reading, predication->object)};
    return (SortPair){sorts_of_value(reading, predication->subject),
                      sorts_as_value(reading, sense, predication->object)};
}

// Gathers fits in the order of their ranks.
typedef struct {
    Reading *reading;
    SenseFits fits;
    const Sorts *taken; // the subjects of the lower ranks
    size_t counted;     // of the fits, those whose subjects are in `taken`
} Gathering;

// With preferences, a sense is only for the subjects that none of a lower rank has, and a link is
// only for a word that has no other sense.
static bool admits(Gathering *gathering, const Sense *sense) {
    const SenseFit *fits = gathering->fits.items;
    for (; gathering->reading->prefers && gathering->counted < gathering->fits.count &&
           fits[gathering->counted].sense->rank < sense->rank;
         gathering->counted++)
        gathering->taken = sorts_either(gathering->taken, fits[gathering->counted].sorts.subject);
    return !gathering->taken || sense->rank != RANK_LINK;
}

static void gather(Gathering *gathering, const Sense *sense, SortPair given) {
    Reading *reading = gathering->reading;
    SenseFit fit = {sense, fit_sense(reading, sense, given), false};
    fit.is_shadowed = sorts_meet(fit.sorts.subject, gathering->taken);
    given.subject = sorts_except(given.subject, gathering->taken);
    if (fit.is_shadowed)
        fit.sorts = fit_sense(reading, sense, given);
    if (fit.sorts.subject)
        PUSH(&reading->context->arena, gathering->fits, fit);
}

SenseFits fit_predication(Reading *reading, const Predication *predication) {
    Gathering gathering = {.reading = reading};
    spend(reading->context, 1 + predication->senses.count / 64, predication->term->span);
    for (size_t i = 0; i < predication->senses.count; i++) {
        const Sense *sense = &predication->senses.items[i];
        if (admits(&gathering, sense))
            gather(&gathering, sense, given_to(reading, sense, predication));
    }
    return gathering.fits;
}

bool is_own_degree(Reading *reading, const Term *operand) {
    return sorts_are_only(sorts_of_value(reading, operand), BASICS_LITERAL) ||
           (is_variable(operand) && typed_variable(reading, operand)->is_opaque);
}

// A date tells who is older, but not how old anyone is, nor who is older than 40.
static bool suits_values(Reading *reading, const Measurement *measurement, const Sense *sense,
                         const Sorts *values) {
    for (size_t i = 0; i < measurement->count; i++) {
        const Term *operand = measurement->degrees[i]->arguments[1];
        const Sorts *sorts = sorts_of_value(reading, operand);
        if (is_own_degree(reading, operand)
                ? sense->is_reversed || !sorts_meet(sorts, sorts_alike(values))
                : !fit_sense(reading, sense, (SortPair){sorts, values}).subject ||
                      !guess_suits(reading, sense, operand, true))
            return false;
    }
    return !(measurement->is_value && sense->is_reversed);
}

// Both sides of a comparison are measured by the same sense.
SenseFits fit_measurement(Reading *reading, const Measurement *measurement) {
    Gathering gathering = {.reading = reading};
    SortPair given = {NULL, sorts_basic(&reading->dictionary->taxonomy, BASICS_ORDERED)};
    for (size_t i = 0; i < measurement->count; i++)
        if (!is_own_degree(reading, measurement->degrees[i]->arguments[1]))
            given.subject = sorts_either(
                given.subject, sorts_of_value(reading, measurement->degrees[i]->arguments[1]));
    Senses senses = measurement->mention->senses;
    for (size_t i = 0; i < senses.count; i++) {
        const Sense *sense = &senses.items[i];
        const Sorts *values = fit_sense(reading, sense, given).object;
        if (values && suits_values(reading, measurement, sense, values) &&
            admits(&gathering, sense))
            gather(&gathering, sense, given);
    }
    return gathering.fits;
}
