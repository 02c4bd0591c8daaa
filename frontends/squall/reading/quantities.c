// What the sorts make of counting and quantifying: whether "how many" counts or reads a number, and
// what "who" ranges over.
#include "frontends/squall/dictionary/lookup.h"
#include "frontends/squall/reading/expansion.h"
#include "frontends/squall/syntax/keywords.h"
#include "ir/core/logic.h"
#include "support/diagnostics.h"

// The atoms of a count's body that give the counted number.
typedef struct {
    Expander *expander;
    const TypedVariable *item;
    Predication noun;  // "pages" with no owner; its `term` may be NULL
    Predication owned; // the first that has one
    Term *owner;
    Span span;      // of the word that is counted
    bool is_shared; // several owners must have the same number, as under "every" or "and"
    Term *key;      // stands for the owner in a sum
} Amount;

static bool is_item(const Amount *amount, const Term *value) {
    return value && is_variable(value) &&
           typed_variable(amount->expander->reading, value) == amount->item;
}

static void find_owners(Amount *amount, Term *formula, bool is_universal) {
    Predication atom;
    if (!as_predication(amount->expander->reading, formula, &atom)) {
        FOR_ARGUMENTS (part, formula)
            find_owners(amount, part, is_universal || formula->op == OP_FORALL);
    } else if (!atom.object && is_item(amount, atom.subject)) {
        amount->noun = atom;
    } else if (is_item(amount, atom.subject) || is_item(amount, atom.object)) {
        amount->is_shared |= is_universal || amount->owner;
        amount->owned = amount->owner ? amount->owned : atom;
        amount->owner = is_item(amount, atom.subject) ? atom.object : atom.subject;
    }
}

static bool refuse_amount(const Amount *amount, const char *why, const char *help) {
    Context *context = amount->expander->context;
    report_error(context, amount->span, "'%s' is a number in this data, %s",
                 diagnostic_quote(context, amount->span).bytes, why);
    report_help(context, "%s", help);
    return false;
}

// "Pages" is an amount, but "ratings" for the property "rating" are values to count, and so is "one
// rating". A hyphenated plural always counts.
static bool is_amount(Amount *amount) {
    Reading *reading = amount->expander->reading;
    const Predication *atom = amount->noun.term ? &amount->noun : &amount->owned;
    const Mention *noun = atom->mention;
    SenseFits fits = noun ? fit_predication(reading, atom) : (SenseFits){0};
    if (!fits.count || noun->token->ending)
        return false;
    amount->span = noun->token->span;
    const Sense *sense = fits.items[0].sense;
    if (noun->part == SPEECH_VERB || sense->kind == SENSE_DEFINED)
        return true;
    if (!noun->token->lexeme->is_plural)
        return !reading->is_as_written && noun->token > reading->tokens.items &&
               is_any(noun->token - 1, "most least more less much many ");
    bool has_one_owner = amount->owner && !(is_variable(amount->owner) && amount->key);
    if (sense->is_pluralised ? !sense->entry->is_multivalued && has_one_owner
                             : sense->entry->is_multivalued && !reading->is_as_written)
        return refuse_amount(
            amount, "so this may read it or count its values",
            "to read it, ask 'what is the ... of'; to count, end the noun in '-s'");
    return !sense->is_pluralised && !sense->entry->is_multivalued;
}

// Drops the noun that only repeats the owner's atom, and gives the owner to the key.
static Term *prepare_amount(void *state, Term *formula) {
    Amount *amount = state;
    Context *context = amount->expander->context;
    if (amount->noun.term && formula == amount->noun.term && amount->noun.senses.count &&
        amount->noun.senses.items[0].kind == SENSE_DEFINED)
        return term_constant(context, OP_AND, formula->span);
    if (amount->owned.term && formula == amount->owned.term && amount->key)
        return TERM(context, OP_AND, formula->span, formula,
                    TERM(context, OP_SAME, formula->span, amount->key, amount->owner));
    return term_map(context, formula, prepare_amount, amount);
}

static bool has_several_owners(const Amount *amount, Term *items) {
    Context *context = amount->expander->context;
    return amount->owner && is_variable(amount->owner) &&
           !variables_have(free_variables(context, items), amount->owner->variable) &&
           typed_variable(amount->expander->reading, amount->owner)->is_plural;
}

// Data that has both "employee" and "number of employees" gives "how many" two answers.
static void note_stored_count(const Amount *amount) {
    Reading *reading = amount->expander->reading;
    Mention *noun = amount->owned.mention;
    if (!noun || noun->part != SPEECH_RELATION || noun->token->ending ||
        !is_item(amount, amount->owned.object))
        return;
    SortPair given = {sorts_of_value(reading, amount->owner),
                      sorts_basic(&reading->dictionary->taxonomy, BASICS_NUMBER)};
    SenseFits counted = fit_predication(reading, &amount->owned);
    for (size_t i = 0; i < noun->senses.count && counted.count; i++) {
        Sense stored = noun->senses.items[i];
        if (stored.rank != RANK_DERIVED || !fit_sense(reading, &stored, given).subject)
            continue;
        Senses rivals = {0};
        PUSH(&reading->context->arena, rivals, *counted.items[0].sense);
        PUSH(&reading->context->arena, rivals, stored);
        note_ambiguity(reading, noun, rivals);
    }
}

// "How many pages do the books have" is their sum.
Term *read_amount(Expander *expander, Term *aggregate) {
    Context *context = expander->context;
    Term *items = aggregate->arguments[AGGREGATE_ITEMS];
    Amount amount = {expander, typed_variable(expander->reading, items->arguments[0]), .key = NULL};
    if (aggregate->arguments[AGGREGATE_FUNCTION]->op != OP_COUNT || items->count != 2)
        return NULL;
    find_owners(&amount, last_argument(items), false);
    if (!sorts_are_only(amount.item->sorts, BASICS_NUMBER)) {
        note_stored_count(&amount);
        return NULL;
    }
    if (has_several_owners(&amount, items) || term_contains(items, OP_PER))
        amount.key = term_new_variable(context, items->span);
    if (!is_amount(&amount))
        return NULL;
    if (!amount.owner || amount.is_shared) {
        refuse_amount(&amount,
                      amount.owner ? "and each owner has its own"
                                   : "but the sentence gives it no owner",
                      "ask for it 'of' one thing, or for 'the total' of several");
        return NULL;
    }
    Term *body = expand(expander, prepare_amount(&amount, last_argument(items)));
    Term *result = expand(expander, aggregate->arguments[AGGREGATE_RESULT]);
    if (!amount.key)
        return TERM(context, OP_APPLY, aggregate->span,
                    term_lambda(context, parameters_of(items), body), result);
    return TERM(context, OP_AGGREGATE, aggregate->span,
                term_constant(context, OP_SUM, aggregate->span), result,
                aggregate->arguments[AGGREGATE_DIMENSIONS],
                term_lambda(context, TERMS(amount.key, items->arguments[0]), body));
}

Term *presence_test(Expander *expander, const Predication *predication, const Sorts *values) {
    Context *context = expander->context;
    const Mention *noun = predication->mention;
    Term *value = predication->object;
    if (!noun || noun->part != SPEECH_RELATION || noun->token->ending || !is_variable(value))
        return NULL;
    const TypedVariable *typed = typed_variable(expander->reading, value);
    if (!typed->is_existential || typed->uses > 1 ||
        expander->reading->dictionary->program->is_update)
        return NULL;
    Span span = noun->token->span;
    if (sorts_are_only(values, BASIC_BOOLEAN))
        return TERM(context, OP_SAME, span, value, term_boolean(context, true, span));
    if (!sorts_are_only(values, BASICS_NUMBER) || !noun->token->lexeme->is_plural ||
        noun->chosen->is_pluralised)
        return NULL;
    return TERM(context, OP_HOLDS, span,
                TERM(context, OP_GREATER, span, value, term_integer(context, 0, span)));
}

static bool mentions_variable(Reading *reading, const Term *term, const TypedVariable *typed) {
    if (is_variable(term))
        return typed_variable(reading, term) == typed;
    FOR_ARGUMENTS (argument, term)
        if (mentions_variable(reading, argument, typed))
            return true;
    return false;
}

bool is_grounded(Reading *reading, Term *formula, const TypedVariable *typed) {
    Operator op = formula->op;
    spend(reading->context, 1, formula->span);
    if (op == OP_STATES || op == OP_FACT || op == OP_ATTRIBUTE || op == OP_NOUN || op == OP_SAME ||
        op == OP_CLOSURE ||
        ((op == OP_HOLDS || op == OP_RANK) && term_contains(formula, OP_DEGREE)))
        return mentions_variable(reading, formula, typed);
    if (op == OP_AGGREGATE)
        return mentions_variable(reading, formula->arguments[AGGREGATE_RESULT], typed);
    if (op == OP_NOT || op == OP_FORALL || op == OP_IMPLIES || op == OP_OPTION)
        return false;
    FOR_ARGUMENTS (part, formula)
        if (is_grounded(reading, part, typed) != (op == OP_OR))
            return op != OP_OR;
    return op == OP_OR;
}

const Sorts *people_of(Dictionary *dictionary) {
    Senses senses = look_up_plainly(dictionary, TEXT("person"))->senses[SPEECH_NOUN];
    const Sorts *people = NULL;
    for (size_t i = 0; i < senses.count; i++)
        if (senses.items[i].kind == SENSE_CLASS)
            people =
                sorts_either(people, sorts_of_class(&dictionary->taxonomy, senses.items[i].entry));
    return people;
}

// The sorts that can have what the sentence denies, or else for "who" any person; NULL for all.
// Where each word is an IRI, only "who" is restricted, and with --vocabulary "what".
static const Sorts *range_of(Reading *reading, const TypedVariable *typed) {
    Dictionary *dictionary = reading->dictionary;
    bool is_open = sorts_within(dictionary->taxonomy.resources, typed->sorts);
    bool keeps_range = reading->is_as_written && !typed->is_who &&
                       !(typed->is_what && vocabulary_is_declared(dictionary->vocabulary));
    if (is_open && dictionary->taxonomy.classes.count)
        return reading->is_as_written || !typed->is_who ? NULL : people_of(dictionary);
    if (basic_sorts(typed->sorts) & BASICS_LITERAL || keeps_range)
        return NULL;
    return typed->sorts;
}

// Things with no class cannot be listed. That matters where a count may be zero, or a fact absent.
static void check_untyped_range(Expander *expander, Term *scope, Span span) {
    static const Operator allow_none[] = {OP_NOT,     OP_FORALL, OP_IMPLIES, OP_ASCENDING,
                                          OP_AT_MOST, OP_LESS,   OP_EQUAL};
    Context *context = expander->context;
    bool allows_none = false;
    for (size_t i = 0; i < COUNT_OF(allow_none); i++)
        allows_none |= term_contains(scope, allow_none[i]);
    if (!allows_none)
        return;
    bool still_runs = expander->reading->is_as_written &&
                      !vocabulary_is_declared(expander->reading->dictionary->vocabulary);
    (still_runs ? report_warning : report_error)(
        context, span, "the data does not say which things '%s' ranges over: some have no class",
        diagnostic_quote(context, span).bytes);
    report_help(context, "describe them by what they have, as in 'which thing with a name'");
}

// The place of the formula that describes the binder's variable.
static Term **description_in(Term *binder) {
    if (binder->op == OP_WHICH)
        return &binder->arguments[1];
    Term *lambda = last_argument(binder);
    Term **body = &lambda->arguments[lambda->count - 1];
    return binder->op == OP_FORALL && (*body)->op == OP_IMPLIES ? &(*body)->arguments[0] : body;
}

Term *with_range(Expander *expander, Term *binder, Term *expanded) {
    Context *context = expander->context;
    Reading *reading = expander->reading;
    Operator op = binder->op;
    if (expander->is_asserted ||
        !(op == OP_WHICH || op == OP_EXISTS || op == OP_FORALL || op == OP_AGGREGATE))
        return expanded;
    Term *variable = (op == OP_WHICH ? binder : last_argument(binder))->arguments[0];
    const TypedVariable *typed = typed_variable(reading, variable);
    const Sorts *range = range_of(reading, typed);
    if (!range || is_grounded(reading, op == OP_WHICH ? binder : *description_in(binder), typed))
        return expanded;
    if (basic_sorts(range) & BASIC_UNTYPED) {
        check_untyped_range(expander, binder, variable->span);
        return expanded;
    }
    Term **description = description_in(expanded);
    Term *member = member_of(context, variable, classes_among(range), variable->span);
    *description = TERM(context, OP_AND, binder->span, TERM(context, OP_INIT, binder->span, member),
                        *description);
    return expanded;
}
