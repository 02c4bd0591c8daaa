// Replaces each word of a formula by its sense: a class, a property, a name, or the λ-term of a
// definition, which reduction then inlines.
#include "frontends/squall/reading/expansion.h"

#include "frontends/squall/reading/meanings.h"
#include "ir/core/logic.h"
#include "support/diagnostics.h"

static Term *is_a(Context *context, Term *value, Term *class) {
    return TERM(context, OP_STATES, class->span, value,
                term_iri(context, TEXT(RDF "type"), class->span), class);
}

// The class that the others are below, or NULL.
static const VocabularyEntry *top_class(VocabularyEntries classes) {
    const VocabularyEntry *top = NULL;
    for (size_t i = 0; i < classes.count; i++)
        top = !top || class_is_within(top, classes.items[i]) ? classes.items[i] : top;
    for (size_t i = 0; i < classes.count; i++)
        if (!class_is_within(classes.items[i], top))
            return NULL;
    return top;
}

// The top class comes first, so that the variable is named after it. An ontology alone does not say
// which classes have members, so there all count.
Term *member_of(Context *context, Term *value, VocabularyEntries classes, Span span) {
    const VocabularyEntry *top = top_class(classes);
    bool any_has_members = false;
    for (size_t i = 0; i < classes.count; i++)
        any_has_members |= classes.items[i]->has_members;
    Terms facts = {0};
    if (top)
        terms_add(context, &facts, is_a(context, value, term_iri(context, top->iri, span)));
    for (size_t i = 0; i < classes.count; i++)
        if (classes.items[i] != top && (classes.items[i]->has_members || !any_has_members))
            terms_add(context, &facts,
                      is_a(context, value, term_iri(context, classes.items[i]->iri, span)));
    return logic_join(context, OP_OR, facts, span);
}

// A class takes in those below it, since the data need not give their members its type.
static Term *class_formula(Expander *expander, const VocabularyEntry *class, Term *value,
                           Span span) {
    Reading *reading = expander->reading;
    Sense sense = {SENSE_CLASS, .entry = class};
    Term *iri = constant_of_sense(expander, &sense, span);
    VocabularyEntries below = classes_among(sorts_of_class(&reading->dictionary->taxonomy, class));
    if (class->has_condition && !expander->is_asserted && !reading->is_as_written) {
        report_warning(expander->context, span,
                       "the ontology defines '%.*s' by a condition, so this may miss some members",
                       TEXT_ARGUMENTS(class->label));
        report_help(expander->context, "only things typed with it or a subclass count; ask for the "
                                       "condition itself, or let λDL (-x ldl) reason");
    }
    if (expander->is_asserted || below.count < 2)
        return is_a(expander->context, value, iri);
    return member_of(expander->context, value, below, span);
}

// Likewise the data may state a property by its inverse, or by one below it.
static Term *property_formula(Expander *expander, const Sense *sense, Term *subject, Term *object,
                              Span span) {
    Context *context = expander->context;
    if (expander->is_asserted || expander->reading->is_as_written || sense->is_iri)
        return TERM(context, OP_STATES, span, subject, constant_of_sense(expander, sense, span),
                    object);
    PropertyForms forms = forms_of_property(&expander->reading->dictionary->taxonomy, sense->entry);
    Terms facts = {0};
    for (size_t i = 0; i < forms.count; i++) {
        Sense form = {SENSE_PROPERTY, .entry = forms.items[i].property};
        bool is_inverse = forms.items[i].is_inverse;
        terms_add(context, &facts,
                  TERM(context, OP_STATES, span, is_inverse ? object : subject,
                       constant_of_sense(expander, &form, span), is_inverse ? subject : object));
    }
    return logic_join(context, OP_OR, facts, span);
}

// What the sense says of two values, which are expanded. `object` may be NULL.
static Term *sense_formula(Expander *expander, SenseFit fit, Term *subject, Term *object,
                           Span span) {
    Context *context = expander->context;
    const Sense *sense = fit.sense;
    if (sense->kind == SENSE_CLASS)
        return class_formula(expander, sense->entry, subject, span);
    if (sense->kind == SENSE_NAME || sense->kind == SENSE_LITERAL)
        return TERM(context, OP_SAME, span, subject, constant_of_sense(expander, sense, span));
    Terms unnamed = {0};
    if (!object && sense->filler)
        object = constant_of_sense(expander, sense->filler, span);
    else if (!object)
        terms_add(context, &unnamed, object = term_new_variable(context, span));
    Term *from = sense->is_inverse ? object : subject;
    Term *to = sense->is_inverse ? subject : object;
    SortPair sorts = swapped_if(fit.sorts, sense->is_inverse);
    if (sense->kind == SENSE_PROPERTY)
        return logic_exists(context, unnamed, property_formula(expander, sense, from, to, span));
    Term *meaning = term_of_meaning(expander->reading->dictionary, sense->meaning, sorts,
                                    from->op == OP_RDF, span);
    if (!sense->meaning->definition->has_object)
        return TERM(context, OP_APPLY, span, meaning, from);
    return logic_exists(context, unnamed, TERM(context, OP_APPLY, span, meaning, from, to));
}

// The same, for just the subjects that the sense is for.
static Term *guarded_formula(Expander *expander, SenseFit fit, Term *subject, Term *object,
                             Span span) {
    Context *context = expander->context;
    Term *formula = sense_formula(expander, fit, subject, object, span);
    bool is_classed = !basic_sorts(fit.sorts.subject);
    if (!is_variable(subject) || !is_classed || !(fit.is_shadowed || fit.sense->guard))
        return formula;
    return TERM(context, OP_AND, span,
                member_of(context, subject, classes_among(fit.sorts.subject), span), formula);
}

// Two senses of one rank can both be meant if each is for other subjects, as foaf:name and
// schema:name may be.
static bool are_rivals(Expander *expander, SenseFit left, SenseFit right) {
    const Sense *first = left.sense;
    const Sense *second = right.sense;
    if (first->kind == SENSE_NAME || first->kind == SENSE_LITERAL || first->rank != second->rank)
        return false;
    if (first->kind == SENSE_CLASS && second->kind == SENSE_CLASS)
        return !classes_overlap(first->entry, second->entry) &&
               !text_equal_ignoring_case(iri_local_name(first->entry->iri),
                                         iri_local_name(second->entry->iri));
    if (first->filler && first->filler->kind == SENSE_LITERAL && first->entry == second->entry)
        return false;
    return first->rank == RANK_LINK || first->entry == second->entry || expander->is_asserted ||
           first->filler != second->filler || sorts_meet(left.sorts.subject, right.sorts.subject);
}

static void note_rivals(Expander *expander, Mention *mention, SenseFits *fits, size_t rank) {
    Senses rivals = {0};
    for (size_t i = 0; i < fits->count; i++)
        if (rank == SIZE_MAX || fits->items[i].sense->rank == rank)
            PUSH(&expander->context->arena, rivals, *fits->items[i].sense);
    note_ambiguity(expander->reading, mention, rivals);
    fits->count = 1;
}

// Where a conflict was passed over, the senses of the lowest rank stand.
static SenseFits first_senses(Expander *expander, Senses senses) {
    const Sorts *anything = expander->reading->dictionary->taxonomy.anything;
    SenseFits fits = {0};
    for (size_t i = 0; i < senses.count && senses.items[i].rank == senses.items[0].rank; i++)
        PUSH(&expander->context->arena, fits,
             ((SenseFit){&senses.items[i], {anything, anything}, false}));
    return fits;
}

static bool is_form_of(Taxonomy *taxonomy, const Sense *part, const Sense *whole) {
    if (part->kind != SENSE_PROPERTY || whole->kind != SENSE_PROPERTY ||
        part->filler != whole->filler)
        return false;
    PropertyForms forms = forms_of_property(taxonomy, whole->entry);
    for (size_t i = 0; i < forms.count; i++)
        if (forms.items[i].property == part->entry &&
            (forms.items[i].is_inverse != whole->is_inverse) == part->is_inverse)
            return true;
    return false;
}

// A property and its inverse are one link between two classes, not two.
static SenseFits without_forms(Expander *expander, SenseFits fits) {
    enum { MOST_COMPARED = 16 };
    Taxonomy *taxonomy = &expander->reading->dictionary->taxonomy;
    for (size_t i = fits.count <= MOST_COMPARED ? fits.count : 0; i-- > 0;)
        for (size_t j = 0; j < fits.count; j++)
            if (i != j && is_form_of(taxonomy, fits.items[i].sense, fits.items[j].sense)) {
                memmove(&fits.items[i], &fits.items[i + 1], (--fits.count - i) * sizeof(SenseFit));
                break;
            }
    return fits;
}

static void note_choice(Mention *mention, SenseFits fits) {
    mention->has_several |=
        fits.count > 1 || (mention->chosen && mention->chosen != fits.items[0].sense);
    mention->chosen = fits.items[0].sense;
}

static SenseFits choose_senses(Expander *expander, const Predication *predication) {
    Mention *mention = predication->mention;
    SenseFits fits = fit_predication(expander->reading, predication);
    fits = fits.count ? without_forms(expander, fits) : first_senses(expander, predication->senses);
    for (size_t i = 1; mention && i < fits.count; i++)
        for (size_t j = 0; j < i && fits.items[i].sense->kind != SENSE_NAME && i < fits.count; j++)
            if (are_rivals(expander, fits.items[j], fits.items[i]))
                note_rivals(expander, mention, &fits, fits.items[i].sense->rank);
    if (mention)
        note_choice(mention, fits);
    return fits;
}

// "Published in 2015" holds of a date in that year.
static Term *formula_of_fit(Expander *expander, const Predication *predication, SenseFit fit) {
    Context *context = expander->context;
    Span span = predication->term->span;
    Term *subject = expand(expander, predication->subject);
    if (!predication->object)
        return guarded_formula(expander, fit, subject, NULL, span);
    Term *value = term_new_variable(context, predication->object->span);
    Term *match = match_value(expander, value, fit.sorts.object, predication->object);
    Term *object = match ? value : expand(expander, predication->object);
    Term *formula = guarded_formula(expander, fit, subject, object, span);
    Term *test = match ? match : presence_test(expander, predication, fit.sorts.object);
    formula = test ? TERM(context, OP_AND, span, formula, test) : formula;
    return match ? logic_exists(context, TERMS(value), formula) : formula;
}

static Term *expand_predication(Expander *expander, const Predication *predication) {
    Context *context = expander->context;
    Term *term = predication->term;
    if (term->op == OP_ATTRIBUTE && !fit_predication(expander->reading, predication).count &&
        is_own_degree(expander->reading, predication->subject) && !expander->reading->is_as_written)
        return expand(expander,
                      TERM(context, OP_SAME, term->span, predication->object, term->arguments[2]));
    bool is_plain = !predication->mention && (term->op != OP_STATES || !predication->object);
    if (!predication->senses.count || is_plain ||
        (term->op == OP_ATTRIBUTE && expander->reading->is_as_written &&
         basic_sorts(sorts_of_value(expander->reading, predication->subject)) & BASICS_LITERAL))
        return term_map(context, term, expand, expander);
    SenseFits fits = choose_senses(expander, predication);
    if (expander->is_asserted && predication->mention && predication->object &&
        fits.items[0].sense->rank == RANK_LINK) {
        Span span = predication->mention->token->span;
        report_error(context, span, "an update does not guess which property '%s' stands for",
                     diagnostic_quote(context, span).bytes);
        report_help(context, "name the property; or, to ask, end the sentence with '?'");
    }
    Terms formulas = {0};
    for (size_t i = 0; i < fits.count; i++)
        terms_add(context, &formulas, formula_of_fit(expander, predication, fits.items[i]));
    return logic_join(context, OP_OR, formulas, term->span);
}

// One test or ranking, while each `degree` in it is replaced by a value.
typedef struct {
    Expander *expander;
    SenseFit fit; // without a sense if the operands are values already
    bool is_reversed;
    Terms values, formulas;
} Gauge;

static Operator reversed_operator(Operator op) {
    static const Operator pairs[][2] = {
        {OP_DESCENDING, OP_ASCENDING}, {OP_GREATER, OP_LESS}, {OP_AT_LEAST, OP_AT_MOST}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (op == pairs[i][0] || op == pairs[i][1])
            return pairs[i][op == pairs[i][0]];
    return op;
}

static Term *value_of_degree(Gauge *gauge, Term *degree) {
    Expander *expander = gauge->expander;
    Term *operand = degree->arguments[1];
    if (!gauge->fit.sense || is_own_degree(expander->reading, operand))
        return operand;
    Term *value = term_new_variable(expander->context, degree->span);
    typed_variable(expander->reading, value)->sorts = gauge->fit.sorts.object;
    terms_add(expander->context, &gauge->values, value);
    terms_add(
        expander->context, &gauge->formulas,
        guarded_formula(expander, gauge->fit, expand(expander, operand), value, degree->span));
    return value;
}

static Term *replace_degrees(void *state, Term *term) {
    Gauge *gauge = state;
    if (term->op == OP_DEGREE)
        return value_of_degree(gauge, term);
    Term *result = term_map(gauge->expander->context, term, replace_degrees, gauge);
    if (result != term && gauge->is_reversed)
        result->op = reversed_operator(result->op);
    return result;
}

// The oldest of some dates is the least, as the oldest of some people has the least date of birth.
static bool reverses_values(Reading *reading, const Measurement *measurement) {
    Senses senses = measurement->mention->senses;
    const Sorts *sorts = sorts_of_value(reading, measurement->degrees[0]->arguments[1]);
    for (size_t i = 0; i < senses.count && sorts_are_only(sorts, BASICS_TIME); i++)
        if (senses.items[i].is_reversed)
            return true;
    return false;
}

static SenseFits fits_for_people(Reading *reading, SenseFits fits) {
    const Sorts *people = people_of(reading->dictionary);
    SenseFits kept = {0};
    for (size_t i = 0; i < fits.count; i++)
        if (sorts_meet(fits.items[i].sorts.subject, people))
            PUSH(&reading->context->arena, kept, fits.items[i]);
    return kept.count ? kept : fits;
}

// Things of several classes may have no one scale, but "who is the oldest" asks only of people.
static Term *expand_measurement(Expander *expander, Term *formula, const Measurement *measurement) {
    Reading *reading = expander->reading;
    Mention *mention = measurement->mention;
    const Term *first = measurement->degrees[0]->arguments[1];
    SenseFits fits = fit_measurement(reading, measurement);
    if (fits.count > 1 && is_variable(first) && typed_variable(reading, first)->is_who)
        fits = fits_for_people(reading, fits);
    if (fits.count > 1)
        note_rivals(expander, mention, &fits, SIZE_MAX);
    Gauge gauge = {.expander = expander};
    if (fits.count) {
        fits.count = 1;
        note_choice(mention, fits);
        gauge.fit = fits.items[0];
    }
    gauge.is_reversed =
        mention->token->lexeme->is_opposite !=
        (fits.count ? gauge.fit.sense->is_reversed : reverses_values(reading, measurement));
    Term *test = expand(expander, replace_degrees(&gauge, formula));
    terms_add(expander->context, &gauge.formulas, test);
    return logic_exists(expander->context, gauge.values,
                        logic_join(expander->context, OP_AND, gauge.formulas, formula->span));
}

// Each branch of "or" has the senses that fit its own sorts.
static Term *expand_branch(void *state, Term *branch) {
    Expander *expander = state;
    Reading *reading = expander->reading;
    Terms variables = free_variables(expander->context, branch);
    const Sorts **before = NEW_ARRAY(&expander->context->arena, const Sorts *, variables.count);
    for (size_t i = 0; i < variables.count; i++)
        before[i] = sorts_of_value(reading, variables.items[i]);
    narrow_sorts(reading, branch, expander->negations);
    branch = expand(expander, branch);
    for (size_t i = 0; i < variables.count; i++)
        typed_variable(reading, variables.items[i])->sorts = before[i];
    return branch;
}

// A name, or a word in a place that only an IRI can take, as after "at".
static Term *expand_word(Expander *expander, Mention *mention) {
    Span span = mention->token->span;
    if (mention->part == SPEECH_NAME) {
        const Sense *name = mention->chosen ? mention->chosen : mention->senses.items;
        bool is_quoted = name->kind == SENSE_LITERAL && mention->token->value;
        return is_quoted ? mention->token->value : constant_of_sense(expander, name, span);
    }
    SenseFits fits = first_senses(expander, mention->senses);
    if (fits.count > 1)
        note_rivals(expander, mention, &fits, SIZE_MAX);
    if (!fits.count || !fits.items[0].sense->entry || fits.items[0].sense->is_inverse) {
        report_error(expander->context, span,
                     "'%s' is not one property of the data, as it must be here",
                     diagnostic_quote(expander->context, span).bytes);
        return mention->placeholder;
    }
    note_choice(mention, fits);
    return constant_of_sense(expander, mention->chosen, span);
}

static Term *expand_parts(Expander inner, Term *term) {
    Term *result = term_flagged(inner.context, term, term->flags);
    bool is_asserted = inner.is_asserted && term->op != OP_AGGREGATE;
    inner.negations += term->op == OP_NOT;
    for (size_t i = 0; i < term->count; i++) {
        inner.is_asserted = is_asserted && (i || (term->op != OP_GIVEN && term->op != OP_IMPLIES));
        result->arguments[i] =
            (term->op == OP_OR ? expand_branch : expand)(&inner, term->arguments[i]);
    }
    return result;
}

Term *expand(void *state, Term *term) {
    Expander *expander = state;
    Reading *reading = expander->reading;
    Predication predication;
    Measurement measurement;
    if (!term->count)
        return mention_of(reading, term) ? expand_word(expander, mention_of(reading, term)) : term;
    if (as_predication(reading, term, &predication))
        return expand_predication(expander, &predication);
    if (as_measurement(reading, term, &measurement))
        return expand_measurement(expander, term, &measurement);
    if (term->op == OP_HOLDS || term->op == OP_SAME)
        return expand_test(expander, term);
    Term *amount = term->op == OP_AGGREGATE ? read_amount(expander, term) : NULL;
    return amount ? amount : with_range(expander, term, expand_parts(*expander, term));
}

Term *expand_reading(Reading *reading, bool is_update) {
    return expand(&(Expander){reading, reading->context, 0, is_update}, reading->formula);
}
