// A meaning is read as any sentence is, once. At each use its sorts are narrowed from those of the
// things that it is said of, so that the words in it take their senses from there.
#include "frontends/squall/reading/meanings.h"

#include "frontends/squall/reading/expansion.h"
#include "frontends/squall/reading/refusals.h"
#include "frontends/squall/reading/search.h"
#include "frontends/squall/reading/words.h"
#include "frontends/squall/squall.h"
#include "ir/core/logic.h"
#include "support/diagnostics.h"

static const char *name_of(Context *context, const DefinedMeaning *meaning) {
    return diagnostic_quote(context, meaning->definition->span).bytes;
}

static void report_cycle(Dictionary *dictionary, const DefinedMeaning *meaning) {
    Context *context = dictionary->context;
    const DefinedMeaning *user = dictionary->being_read;
    report_error(context, user->span, "%s is defined in terms of itself",
                 name_of(context, meaning));
    if (user->definition == meaning->definition)
        report_help(context, "say what it means in the words of the data");
    else
        report_help(context,
                    "it needs %s, which needs it in turn; define one in the words of the data",
                    name_of(context, user));
}

static void read_phrase(Dictionary *dictionary, DefinedMeaning *meaning) {
    Context *context = dictionary->context;
    size_t errors = context->error_count;
    size_t circular_count = dictionary->circular_count;
    meaning->lexeme = lexeme_of_phrase(dictionary, meaning->tokens);
    bool is_scale = meaning->definition->kind == HEAD_SCALE;
    if (errors < context->error_count ||
        (is_scale ? meaning->lexeme->senses[SPEECH_RELATION].count > 0
                  : lexeme_has_senses(meaning->lexeme, SPEECH_NAME, SPEECH_PARTICIPLE)))
        return;
    if (meaning->definition->is_built_in)
        return;
    if (circular_count < dictionary->circular_count) {
        report_cycle(dictionary, dictionary->circular);
        return;
    }
    Span span = meaning->span;
    if (meaning->tokens.count > 2 && is_listed(meaning->tokens.items[0].text, "a an the"))
        span.start = meaning->tokens.items[1].span.start;
    report_unknown_phrase(dictionary, span, is_scale ? ROLE_PROPERTY : ROLES_ALL,
                          vocabulary_is_declared(dictionary->vocabulary) ? SEVERITY_ERROR
                                                                         : SEVERITY_WARNING);
}

static bool lacks_senses(const Reading *reading) {
    for (size_t i = 0; i < reading->mentions.count; i++)
        if (!reading->mentions.items[i]->senses.count &&
            reading->mentions.items[i]
                ->token->lexeme->senses[reading->mentions.items[i]->part]
                .count)
            return true;
    return false;
}

// A superlative ranks within the meaning, wherever that is used.
static void enclose_rankings(Reading *reading) {
    Context *context = reading->context;
    Term *ranked = reading->object ? reading->object : reading->subject;
    Term *candidate = term_new_variable(context, ranked->span);
    Term *body = term_rename(context, reading->formula, TERMS(ranked), TERMS(candidate));
    reading->composed = TERM(context, OP_REFERENT, body->span, ranked,
                             term_lambda(context, TERMS(candidate), body));
    reading_prepare(reading);
}

static void read_sentence(Dictionary *dictionary, DefinedMeaning *meaning) {
    Context *context = dictionary->context;
    size_t errors = context->error_count;
    ReadingSearch search = {dictionary, meaning->tokens, true,
                            .allows_unknown = !meaning->definition->is_built_in &&
                                              !vocabulary_is_declared(dictionary->vocabulary)};
    Reading *reading = find_reading(&search);
    if (errors < context->error_count || (!reading && meaning->definition->is_built_in))
        return;
    if (!reading && search.failed && lacks_senses(search.failed)) {
        report_cycle(dictionary, meaning);
    } else if (!reading) {
        report_no_reading(&search);
    } else if (reading->features & HAS_QUESTION) {
        report_error(context, meaning->span, "a meaning is a statement, not a question");
        report_help(context, "say 'a' or 'some' in place of the question word");
    } else {
        report_unknown_words(dictionary, reading->tokens, SEVERITY_WARNING);
        if (reading->features & HAS_RANK)
            enclose_rankings(reading);
        meaning->reading = reading;
    }
}

static void read_guard(Dictionary *dictionary, DefinedMeaning *meaning) {
    classify_words(dictionary->program, meaning->class_tokens);
    Senses nouns = lexeme_of_phrase(dictionary, meaning->class_tokens)->senses[SPEECH_NOUN];
    Span span = span_cover(meaning->class_tokens.items[0].span,
                           meaning->class_tokens.items[meaning->class_tokens.count - 1].span);
    if (nouns.count && nouns.items[0].kind == SENSE_CLASS)
        meaning->guard = nouns.items[0].entry;
    else
        report_unknown_phrase(dictionary, span, ROLE_CLASS, SEVERITY_ERROR);
}

// Its words and names are those of its own file, whose prefixes it has.
static void read_meaning(Dictionary *dictionary, DefinedMeaning *meaning) {
    Program *program = dictionary->program;
    if (meaning->state == MEANING_BEING_READ)
        report_cycle(dictionary, meaning);
    if (meaning->state != MEANING_UNREAD)
        return;
    if (dictionary->reading_depth++ > dictionary->context->limits.nesting)
        refuse_nesting(dictionary->context, meaning->span);
    DefinedMeaning *outer = dictionary->being_read;
    Prologue prologue = program->prologue;
    dictionary->being_read = meaning;
    program->prologue = *meaning->definition->prologue;
    meaning->state = MEANING_BEING_READ;
    classify_words(program, meaning->tokens);
    HeadKind kind = meaning->definition->kind;
    (kind == HEAD_SYNONYM || kind == HEAD_SCALE ? read_phrase : read_sentence)(dictionary, meaning);
    if (meaning->class_tokens.count)
        read_guard(dictionary, meaning);
    meaning->state = MEANING_READ;
    program->prologue = prologue;
    dictionary->being_read = outer;
    dictionary->reading_depth--;
}

const Lexeme *lexeme_of_meaning(Dictionary *dictionary, DefinedMeaning *meaning) {
    static const Lexeme nothing;
    if (meaning->state == MEANING_BEING_READ) { // "Bella" means the cat Bella
        dictionary->circular_count++;
        dictionary->circular = meaning;
        return &nothing;
    }
    read_meaning(dictionary, meaning);
    return meaning->lexeme ? meaning->lexeme : &nothing;
}

// Returns whether the meaning holds between any of those sorts.
static bool narrow_meaning(Dictionary *dictionary, DefinedMeaning *meaning, SortPair given,
                           bool prefers) {
    Reading *reading = meaning->reading;
    if (meaning->guard)
        given.subject =
            sorts_both(given.subject, sorts_of_class(&dictionary->taxonomy, meaning->guard));
    if (!given.subject)
        return false;
    reading_restart(reading);
    typed_variable(reading, reading->subject)->sorts = given.subject;
    if (reading->object)
        typed_variable(reading, reading->object)->sorts = given.object;
    if (dictionary->reading_depth++ > dictionary->context->limits.nesting)
        refuse_nesting(dictionary->context, meaning->span);
    bool holds = prefers ? settle_sorts(reading) : narrow_sorts(reading, reading->formula, 0);
    dictionary->reading_depth--;
    return holds;
}

SortPair fit_meaning(Dictionary *dictionary, DefinedMeaning *meaning, SortPair given,
                     bool prefers) {
    Arena *arena = &dictionary->context->arena;
    read_meaning(dictionary, meaning);
    Reading *reading = meaning->reading;
    if (!reading || meaning->state != MEANING_READ)
        return (SortPair){0};
    Text key = text_join(arena, sorts_key(given.subject), sorts_key(given.object));
    key.length += prefers; // with its NUL
    SortPair *fit = table_get(&meaning->fits, key);
    if (fit)
        return *fit;
    table_set(arena, &meaning->fits, key, fit = NEW(arena, SortPair));
    if (narrow_meaning(dictionary, meaning, given, prefers))
        *fit =
            (SortPair){sorts_of_value(reading, reading->subject),
                       reading->object ? sorts_of_value(reading, reading->object) : given.object};
    return *fit;
}

typedef struct {
    Context *context;
    Span span;
} Relocation;

static Term *relocate(void *state, Term *term) {
    const Relocation *relocation = state;
    Term *copy = term_flagged(relocation->context, term, term->flags);
    copy->span = relocation->span;
    if (is_variable(term))
        copy->variable = term->variable;
    else if (term->op == OP_RDF)
        copy->rdf = term->rdf;
    for (size_t i = 0; i < term->count; i++)
        copy->arguments[i] = relocate(state, term->arguments[i]);
    return copy;
}

// A meaning that only denies, such as "X borders no state", must still say what X is.
static Term *with_subject_class(const DefinedMeaning *meaning, Term *formula) {
    Reading *reading = meaning->reading;
    const Sorts *sorts = sorts_of_value(reading, reading->subject);
    if (basic_sorts(sorts) ||
        (!meaning->guard &&
         is_grounded(reading, reading->formula, typed_variable(reading, reading->subject))))
        return formula;
    return TERM(reading->context, OP_AND, formula->span,
                member_of(reading->context, reading->subject, classes_among(sorts), formula->span),
                formula);
}

Term *term_of_meaning(Dictionary *dictionary, DefinedMeaning *meaning, SortPair sorts,
                      bool is_of_name, Span span) {
    Context *context = dictionary->context;
    Reading *reading = meaning->reading;
    if (!reading)
        context_stop(context); // its fault has been reported
    narrow_meaning(dictionary, meaning, sorts, true);
    Term *formula = expand_reading(reading, false);
    formula = is_of_name ? formula : with_subject_class(meaning, formula);
    if (reading->ambiguity.mention)
        report_ambiguity(reading);
    dictionary->program->features |= reading->features & ~(unsigned)HAS_FREE_VARIABLE;
    Terms parameters = {0};
    terms_add(context, &parameters, reading->subject);
    if (reading->object)
        terms_add(context, &parameters, reading->object);
    formula = logic_exists(
        context, variables_except(context, free_variables(context, formula), parameters), formula);
    return relocate(&(Relocation){context, span}, term_lambda(context, parameters, formula));
}

static void check_meaning(Dictionary *dictionary, DefinedMeaning *meaning) {
    Context *context = dictionary->context;
    const Sorts *anything = dictionary->taxonomy.anything;
    size_t errors = context->error_count;
    read_meaning(dictionary, meaning);
    if (!meaning->reading || errors < context->error_count)
        return;
    unsigned features = dictionary->program->features;
    if (narrow_meaning(dictionary, meaning, (SortPair){anything, anything}, true))
        term_of_meaning(dictionary, meaning, (SortPair){anything, anything}, false, meaning->span);
    else
        report_conflict(meaning->reading, SEVERITY_ERROR);
    dictionary->program->features = features;
}

void check_glossary(Dictionary *dictionary) {
    const Glossary *glossary = dictionary->glossary;
    for (size_t i = 0; i < glossary->definitions.count; i++)
        for (size_t j = 0; j < glossary->definitions.items[i]->meanings.count; j++)
            check_meaning(dictionary, &glossary->definitions.items[i]->meanings.items[j]);
}
