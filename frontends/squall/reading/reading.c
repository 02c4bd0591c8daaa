// Finds the words and the variables of a reading's formula, and takes its atoms apart.
#include "frontends/squall/reading/reading.h"

#include "frontends/squall/dictionary/glossary.h"
#include "frontends/squall/syntax/keywords.h"
#include "ir/passes.h"

static Text key_of(const Term *variable) {
    return KEY_OF(variable->variable->number);
}

TypedVariable *typed_variable(Reading *reading, const Term *variable) {
    TypedVariable *typed = table_get(&reading->variables, key_of(variable));
    if (typed)
        return typed;
    typed = NEW(&reading->context->arena, TypedVariable);
    typed->sorts = typed->initial = reading->dictionary->taxonomy.anything;
    table_set(&reading->context->arena, &reading->variables, key_of(variable), typed);
    return typed;
}

Mention *mention_of(Reading *reading, const Term *term) {
    Mention *mention = is_variable(term) ? typed_variable(reading, term)->mention : NULL;
    return mention && mention->placeholder->variable == term->variable ? mention : NULL;
}

const Sorts *sorts_of_constant(Taxonomy *taxonomy, const Sense *sense) {
    return sense->kind == SENSE_LITERAL ? sorts_of_literal(taxonomy, sense->literal)
                                        : sorts_of_name(taxonomy, sense->entry);
}

static const VocabularyEntry *entry_of(const Reading *reading, const Term *term, Roles roles) {
    const VocabularyEntry *entry =
        is_rdf(term, RDF_IRI)
            ? vocabulary_entry(reading->context, reading->dictionary->vocabulary, term->rdf->text)
            : NULL;
    return entry && entry->roles & roles ? entry : NULL;
}

const Sorts *sorts_of_value(Reading *reading, const Term *value) {
    Taxonomy *taxonomy = &reading->dictionary->taxonomy;
    if (is_variable(value))
        return typed_variable(reading, value)->sorts;
    if (is_rdf(value, RDF_LITERAL))
        return sorts_of_literal(taxonomy, value->rdf);
    const VocabularyEntry *name = entry_of(reading, value, ROLE_NAME);
    if (value->op == OP_RDF)
        return name ? sorts_of_name(taxonomy, name) : taxonomy->resources;
    Kinds kinds = result_kinds(value->op) & KINDS_ANY;
    return sorts_of_kinds(taxonomy, kinds ? kinds : KINDS_ANY);
}

static Senses senses_of_iri(Reading *reading, const Term *iri, Roles role) {
    Senses senses = {0};
    Sense sense = {role == ROLE_CLASS ? SENSE_CLASS : SENSE_PROPERTY,
                   .entry = entry_of(reading, iri, role), .is_exact = true, .is_iri = true};
    if (sense.entry)
        senses_add(reading->context, &senses, sense);
    return senses;
}

// A `noun` is of that class, or a value of that property.
static Predication predication_of_noun(Reading *reading, Term *noun) {
    Senses senses = senses_of_iri(reading, noun->arguments[1], ROLE_CLASS);
    senses_add_all(reading->context, &senses,
                   senses_of_iri(reading, noun->arguments[1], ROLE_PROPERTY), true, 0);
    return (Predication){noun, .senses = senses, .subject = noun->arguments[0]};
}

bool as_predication(Reading *reading, Term *formula, Predication *predication) {
    if (formula->op == OP_NOUN) {
        *predication = predication_of_noun(reading, formula);
        return true;
    }
    if (formula->op != OP_STATES && formula->op != OP_FACT && formula->op != OP_ATTRIBUTE)
        return false;
    Term *word = formula->arguments[1];
    Term *object = last_argument(formula);
    Mention *class = mention_of(reading, object);
    bool is_unary = is_iri(word, TEXT(RDF "type")) &&
                    (class ? class->part != SPEECH_NAME || class->token->class == TOKEN_NAMESAKE
                           : object->op == OP_RDF);
    word = is_unary ? object : word;
    Mention *mention = mention_of(reading, word);
    *predication = (Predication){formula, mention, .subject = formula->arguments[0],
                                 .object = is_unary ? NULL : object};
    if (mention && (is_unary || mention->part != SPEECH_NAME))
        predication->senses = mention->senses;
    else if (!mention && !is_iri(word, TEXT(RDF "type")))
        predication->senses = senses_of_iri(reading, word, is_unary ? ROLE_CLASS : ROLE_PROPERTY);
    else
        predication->mention = NULL;
    return true;
}

static void find_degrees(Reading *reading, Term *term, Measurement *measurement) {
    if (term->op == OP_DEGREE && measurement->count < COUNT_OF(measurement->degrees)) {
        measurement->mention = mention_of(reading, term->arguments[0]);
        measurement->degrees[measurement->count++] = term;
    }
    FOR_ARGUMENTS (argument, term)
        find_degrees(reading, argument, measurement);
}

bool as_measurement(Reading *reading, Term *formula, Measurement *measurement) {
    *measurement = (Measurement){.is_value = formula->op == OP_SAME};
    if (formula->op == OP_RANK || formula->op == OP_HOLDS || formula->op == OP_SAME)
        find_degrees(reading, formula, measurement);
    return measurement->mention;
}

static void note_predication(Reading *reading, const Predication *predication) {
    const Mention *mention = predication->mention;
    Term *described = predication->object ? predication->object : predication->subject;
    if (!is_variable(described))
        return;
    TypedVariable *typed = typed_variable(reading, described);
    typed->is_value |= predication->object || (mention && mention->part == SPEECH_NOUN);
    typed->is_opaque |=
        predication->object && !predication->senses.count && predication->term->op != OP_ATTRIBUTE;
    if (!mention || (mention->part != SPEECH_NOUN && mention->part != SPEECH_RELATION))
        return;
    typed->is_plural |= token_has(mention->token, TOKEN_PLURAL);
    typed->is_role |= !predication->object && mention->token->lexeme->is_role;
}

static void note_question_word(Reading *reading, const Term *which) {
    const Term *column = which->arguments[0];
    TypedVariable *typed = typed_variable(reading, column);
    reading->has_columns = true;
    for (size_t i = 0; i < reading->tokens.count; i++) {
        const Token *token = &reading->tokens.items[i];
        if (token->span.start != column->span.start)
            continue;
        typed->is_who |= is_any(token, "who whom ");
        typed->is_what |= is_keyword(token, "what") && !is_any(token + 1, "thing things ");
    }
}

static void note_binder(Reading *reading, Term *term, size_t negations) {
    Term *first = term->count ? term->arguments[0] : term;
    if (term->op == OP_LAMBDA)
        FOR_TERMS (parameter, parameters_of(term))
            if (!typed_variable(reading, parameter)->uses)
                typed_variable(reading, parameter)->negations = negations;
    if (term->op == OP_EXISTS)
        typed_variable(reading, first->arguments[0])->is_existential = true;
    if (term->op == OP_WHICH)
        note_question_word(reading, term);
    if (term->op == OP_REFERENT && !is_variable(first)) {
        TypedVariable *typed = typed_variable(reading, term->arguments[1]->arguments[0]);
        typed->initial = sorts_of_value(reading, first);
        typed->is_name = true;
    }
    if (term->op == OP_REFERENT && is_variable(first)) // its parameter is that very variable
        table_set(&reading->context->arena, &reading->variables,
                  key_of(term->arguments[1]->arguments[0]), typed_variable(reading, first));
}

static void note_variables(Reading *reading, Term *term, size_t negations) {
    Predication predication;
    spend(reading->context, 1, term->span);
    if (is_variable(term))
        typed_variable(reading, term)->uses++;
    if (as_predication(reading, term, &predication))
        note_predication(reading, &predication);
    note_binder(reading, term, negations);
    for (size_t i = term->op == OP_LAMBDA ? term->count - 1 : 0; i < term->count; i++)
        note_variables(reading, term->arguments[i], negations + (term->op == OP_NOT));
}

// In its own definition, a word has the senses of the data and the meanings before this one. In any
// definition, a link is guessed only for a word with no other sense, and never in a built-in one.
static Senses usable_senses(Dictionary *dictionary, Senses senses) {
    const DefinedMeaning *own = dictionary->being_read;
    if (!own)
        return senses;
    Senses usable = {0};
    bool may_guess = !own->definition->is_built_in;
    for (size_t i = 0; i < senses.count; i++) {
        const Sense *sense = &senses.items[i];
        if (sense->meaning ? sense->meaning->definition == own->definition && sense->meaning >= own
                           : sense->rank == RANK_LINK && !may_guess)
            continue;
        PUSH(&dictionary->context->arena, usable, *sense);
        may_guess &= !sense->meaning || sense->meaning->definition->is_built_in;
    }
    return usable;
}

static void add_mention(Reading *reading, Token *token) {
    Mention *mention = NEW(&reading->context->arena, Mention);
    *mention = (Mention){token, (Term *)token->meaning, part_of_speech(token->lexeme, token->class),
                         .has_several = false};
    mention->senses = usable_senses(reading->dictionary, token->lexeme->senses[mention->part]);
    PUSH(&reading->context->arena, reading->mentions, mention);
    typed_variable(reading, mention->placeholder)->mention = mention;
}

// A definition may use any property.
static bool may_use_property(const Reading *reading, const VocabularyEntry *property) {
    spend(reading->context, reading->tokens.count / 64, reading->formula->span);
    for (size_t i = 0; i < reading->tokens.count; i++)
        if (reading->tokens.items[i].meaning &&
            is_iri(reading->tokens.items[i].meaning, property->iri))
            return true;
    for (size_t i = 0; i < reading->mentions.count; i++) {
        const Mention *mention = reading->mentions.items[i];
        for (size_t j = 0; j < mention->senses.count && mention->part != SPEECH_NAME; j++)
            if (mention->senses.items[j].entry == property || mention->senses.items[j].meaning)
                return true;
    }
    return false;
}

// "Who is Vale?" must not answer with the string that is someone's family name.
static void drop_stray_strings(Reading *reading, Mention *name) {
    Senses kept = {0};
    for (size_t i = 0; i < name->senses.count; i++) {
        const Sense *sense = &name->senses.items[i];
        if (sense->kind != SENSE_LITERAL || name->token->value ||
            may_use_property(reading, sense->entry))
            PUSH(&reading->context->arena, kept, *sense);
    }
    name->is_stray = !kept.count;
    name->senses = kept.count ? kept : name->senses;
}

static void start_name(Reading *reading, Mention *mention) {
    Taxonomy *taxonomy = &reading->dictionary->taxonomy;
    TypedVariable *typed = typed_variable(reading, mention->placeholder);
    drop_stray_strings(reading, mention);
    typed->is_name = true;
    typed->sorts = NULL;
    for (size_t i = 0; i < mention->senses.count; i++)
        typed->sorts =
            sorts_either(typed->sorts, sorts_of_constant(taxonomy, &mention->senses.items[i]));
    typed->initial = typed->sorts;
}

void reading_prepare(Reading *reading) {
    reading->variables = (Table){0};
    reading->mentions.count = 0;
    reading->formula = reduce_term(reading->context, reading->composed);
    for (size_t i = 0; i < reading->tokens.count; i++) {
        Token *token = &reading->tokens.items[i];
        if (token->lexeme && token->meaning && is_variable(token->meaning) &&
            !token->meaning->variable->name.length &&
            part_of_speech(token->lexeme, token->class) != SPEECH_COUNT)
            add_mention(reading, token);
        if (token->form == FORM_VARIABLE && TEXT_IS(token->text, DEFINED_SUBJECT))
            reading->subject = (Term *)token->meaning;
        if (token->form == FORM_VARIABLE && TEXT_IS(token->text, DEFINED_OBJECT))
            reading->object = (Term *)token->meaning;
    }
    for (size_t i = 0; i < reading->mentions.count; i++)
        if (reading->mentions.items[i]->part == SPEECH_NAME)
            start_name(reading, reading->mentions.items[i]);
    note_variables(reading, reading->formula, 0);
    reading_restart(reading);
}

void reading_restart(Reading *reading) {
    for (size_t i = 0; i < reading->variables.entries.count; i++) {
        TypedVariable *typed = reading->variables.entries.items[i].value;
        typed->sorts = typed->initial;
    }
    for (size_t i = 0; i < reading->mentions.count; i++) {
        reading->mentions.items[i]->chosen = NULL;
        reading->mentions.items[i]->has_several = false;
    }
    reading->prefers = false;
    reading->conflict = (Conflict){0};
    reading->ambiguity = (Ambiguity){0};
}
