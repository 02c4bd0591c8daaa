// Names and literals, as the data has them: a string with its language, a year within a date, a
// number in any datatype.
#include "frontends/squall/reading/expansion.h"
#include "ir/core/logic.h"

// Variables are named after a label, without any "has", where that is not what the IRI says.
static void remember_label(Program *program, const VocabularyEntry *entry) {
    Arena *arena = &program->context->arena;
    Text *label = NEW(arena, Text);
    *label = english_fold(arena, entry->label);
    if (text_starts_with(*label, TEXT("has ")))
        text_split(label, ' ');
    if (!text_equal(*label, english_fold(arena, english_split(arena, iri_local_name(entry->iri)))))
        table_set(arena, &program->names, entry->iri, label);
}

Term *constant_of_sense(Expander *expander, const Sense *sense, Span span) {
    Dictionary *dictionary = expander->reading->dictionary;
    if (sense->kind == SENSE_LITERAL)
        return term_rdf(expander->context, *sense->literal, span);

    if (sense->kind != SENSE_NAME && !sense->is_exact && !expander->reading->is_as_written)
        remember_label(dictionary->program, sense->entry);
    return term_iri(expander->context, sense->entry->iri, span);
}

static Term *first_characters(Context *context, Term *value, size_t count) {
    Span span = value->span;
    return TERM(context, OP_SUBSTR, span, TERM(context, OP_STR, span, value),
                term_integer(context, 1, span), term_integer(context, count, span));
}

// Not every engine takes the YEAR of an xsd:gYear.
static Term *year_of(Context *context, Term *value, BasicSorts sorts) {
    if (sorts == BASIC_YEAR_NUMBER)
        return value;
    if (!(sorts & BASIC_PERIOD))
        return TERM(context, OP_YEAR, value->span, value);
    return TERM(context, OP_CALL, value->span, term_iri(context, TEXT(XSD "integer"), value->span),
                first_characters(context, value, strlen("2015")));
}

// Compares a variable with a literal on the literal's terms. NULL if they compare as they are.
static Term *adapted(Context *context, Operator op, Term *variable, BasicSorts sorts,
                     Term *literal) {
    Span span = literal->span;
    Kinds kinds = rdf_kinds(literal->rdf);
    if (kinds == KIND_INTEGER && sorts & BASICS_MOMENT && !(sorts & BASICS_NUMBER))
        return TERM(context, op, span, year_of(context, variable, sorts), literal);
    if (kinds == KIND_DATE && sorts & BASIC_DATE_TIME) {
        size_t length = strlen("2015-06-12");
        Term *day = term_string(context, text_slice(literal->rdf->text, 0, length), span);
        return literal->rdf->text.length < length
                   ? NULL
                   : TERM(context, op, span, first_characters(context, variable, length), day);
    }
    if (kinds == KIND_STRING && sorts & BASIC_TAGGED)
        return TERM(context, op, span, TERM(context, OP_STR, span, variable), literal);
    return NULL;
}

// The distinct literals that the data has for a word or a quoted string.
static Terms spellings_of(Expander *expander, const Mention *name) {
    Terms spellings = {0};
    for (size_t i = 0; name && name->chosen && i < name->senses.count; i++) {
        const Sense *sense = &name->senses.items[i];
        if (name->chosen->kind != SENSE_LITERAL || sense->kind != SENSE_LITERAL || !sense->entry)
            continue;
        Term *spelling = constant_of_sense(expander, sense, name->token->span);
        bool is_new = true;
        FOR_TERMS (earlier, spellings)
            is_new &= !term_equal(earlier, spelling);
        if (is_new)
            terms_add(expander->context, &spellings, spelling);
    }
    return spellings;
}

// A question may give a year for a date, but an update would store it as it is.
static void check_asserted_value(Expander *expander, const Sorts *sorts, const Term *value) {
    if (!is_rdf(value, RDF_LITERAL) || rdf_kinds(value->rdf) != KIND_INTEGER ||
        !sorts_are_only(sorts, BASICS_MOMENT))
        return;
    report_error(expander->context, value->span, "the data has a date here, and not a number");
    report_help(expander->context,
                "write the value as the data does, such as 2015-06-12 or \"2015\"^^xsd:gYear");
}

Term *match_value(Expander *expander, Term *variable, const Sorts *sorts, Term *value) {
    Context *context = expander->context;
    Reading *reading = expander->reading;
    const Mention *name = mention_of(reading, value);
    if (expander->is_asserted && !reading->is_as_written)
        check_asserted_value(expander, sorts,
                             name && name->token->value ? name->token->value : value);
    if (expander->is_asserted || !(name || value->op == OP_RDF))
        return NULL;
    Terms spellings = spellings_of(expander, name);
    Term *literal = expand(expander, value);
    if (spellings.count == 1 && term_equal(spellings.items[0], literal))
        return NULL;
    for (size_t i = 0; i < spellings.count; i++)
        spellings.items[i] = TERM(context, OP_SAME, value->span, variable, spellings.items[i]);
    if (spellings.count)
        return logic_join(context, OP_OR, spellings, value->span);
    if (!is_rdf(literal, RDF_LITERAL) || !sorts_are_only(sorts, BASICS_LITERAL))
        return NULL;
    Term *test = adapted(context, OP_EQUAL, variable, basic_sorts(sorts), literal);
    bool is_one_term =
        rdf_kinds(literal->rdf) == KIND_INTEGER && basic_sorts(sorts) == BASIC_INTEGER;
    if (!test && rdf_kinds(literal->rdf) & KINDS_NUMBER && !is_one_term && !reading->is_as_written)
        test = TERM(context, OP_EQUAL, value->span, variable, literal);
    return test ? TERM(context, OP_HOLDS, value->span, test) : NULL;
}

static bool is_typed_variable(Reading *reading, const Term *value) {
    const TypedVariable *typed = is_variable(value) ? typed_variable(reading, value) : NULL;
    return typed && !typed->mention && !typed->is_opaque &&
           (typed->is_value || !value->variable->name.length);
}

static Term *expand_expression(void *state, Term *expression) {
    Expander *expander = state;
    Context *context = expander->context;
    Reading *reading = expander->reading;
    if (!expression->count)
        return expand(expander, expression);
    Term *result = term_map(context, expression, expand_expression, expander);
    Term *first = expression->arguments[0];
    if (!is_typed_variable(reading, first))
        return result;
    BasicSorts sorts = basic_sorts(sorts_of_value(reading, first));
    if (expression->op == OP_YEAR && (sorts == BASIC_YEAR_NUMBER || sorts == BASIC_PERIOD))
        return year_of(context, first, sorts);
    if (!operator_has(expression->op, TRAIT_COMPARISON) ||
        !is_rdf(result->arguments[1], RDF_LITERAL))
        return result;
    Term *comparison = adapted(context, expression->op, first, sorts, result->arguments[1]);
    return comparison ? comparison : result;
}

Term *expand_test(Expander *expander, Term *test) {
    Reading *reading = expander->reading;
    for (size_t i = 0; i < 2 && test->op == OP_SAME; i++) {
        Term *variable = test->arguments[i];
        bool is_bound_by_fact =
            is_typed_variable(reading, variable) && typed_variable(reading, variable)->is_value;
        Term *match = is_bound_by_fact
                          ? match_value(expander, variable, sorts_of_value(reading, variable),
                                        test->arguments[!i])
                          : NULL;
        if (match)
            return match;
    }
    return term_map(expander->context, test, expand_expression, expander);
}
