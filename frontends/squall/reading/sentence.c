// Decides how a sentence is read. One whose words are all IRIs of the data means what it does with
// no vocabulary. So does an update, unless --vocabulary was given.
#include "frontends/squall/reading/sentence.h"

#include "frontends/squall/dictionary/lookup.h"
#include "frontends/squall/reading/expansion.h"
#include "frontends/squall/reading/meanings.h"
#include "frontends/squall/reading/refusals.h"
#include "frontends/squall/reading/search.h"
#include "frontends/squall/reading/words.h"
#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/hints.h"
#include "support/filesystem.h"

bool is_file_of_words(const char *path) {
    return text_ends_with(text_of(path), TEXT(".words"));
}

// A source that is itself a file of words stands in for the --words of that name.
static Glossary *read_word_files(Program *program, const Source *source) {
    Glossary *glossary = NULL;
    for (size_t i = 0; i < program->settings->word_files.count; i++) {
        Input input = program->settings->word_files.items[i];
        if (!is_file_of_words(source->name) ||
            !text_equal(path_name(input.name), path_name(source->name)))
            glossary = glossary_read(program, glossary, source_add(program->context, input));
    }
    return is_file_of_words(source->name) ? glossary_read(program, glossary, source) : glossary;
}

Dictionary *dictionary_new(Program *program, const Source *source, ComposeParse *compose,
                           void *composer) {
    Context *context = program->context;
    Vocabulary *vocabulary = program->settings->wikidata ? NULL : program->settings->vocabulary;
    Glossary *glossary = read_word_files(program, source);
    if (glossary && !vocabulary)
        warn_of_unused_words(context, is_file_of_words(source->name));
    if (!vocabulary)
        return NULL;
    Dictionary *dictionary = NEW(&context->arena, Dictionary);
    *dictionary = (Dictionary){program,  context,           vocabulary,          compose,
                               composer, lexeme_of_meaning, .glossary = glossary};
    taxonomy_init(&dictionary->taxonomy, context, vocabulary);
    if (glossary && !context->error_count && !vocabulary_is_partial(vocabulary))
        check_glossary(dictionary);
    if (context->error_count)
        context_stop(context);
    return dictionary;
}

void offer_defined_words(Program *program, Outline *outline) {
    DiagnosticMark mark = mark_diagnostics(program->context);
    const Glossary *glossary = read_word_files(program, &(Source){.name = ""});
    take_back_diagnostics(program->context, mark);
    for (size_t i = 0; glossary && i < glossary->headwords.entries.count; i++) {
        const Headword *head =
            ((const Headwords *)glossary->headwords.entries.items[i].value)->items[0];
        WordKind kind = head->kind == HEAD_SYNONYM     ? WORD_NAME
                        : head->definition->has_object ? WORD_PROPERTY
                                                       : WORD_CLASS;
        if (outline->next_kinds & 1U << kind)
            PUSH(&program->context->arena, outline->next_keywords, head->spelling);
    }
}

// The parse that a sentence has without a vocabulary.
typedef struct {
    Dictionary *dictionary;
    Tokens tokens;
    const Phrase *parse;             // NULL if it has none
    VECTOR(const Token *) strangers; // the bare words that are no IRIs of the data in their roles
    const Token *narrow_word;        // one whose IRI alone may miss what the schema implies
} WrittenParse;

static Roles roles_of_class(TokenClass class) {
    if (class == TOKEN_NAME || class == TOKEN_APPOSITE)
        return ROLES_ALL;
    if (class == TOKEN_CLASS || class == TOKEN_INTRANSITIVE)
        return ROLE_CLASS;
    return class == TOKEN_CLASS_OR_ROLE ? ROLE_CLASS | ROLE_PROPERTY
           : names_property(class)      ? ROLE_PROPERTY
                                        : 0;
}

static bool leaves_out_members(Dictionary *dictionary, const VocabularyEntry *class) {
    const Sorts *own = sorts_of_class(&dictionary->taxonomy, class);
    VocabularyEntries below = classes_among(own);
    for (size_t i = 0; i < below.count; i++) {
        VocabularyEntries companions = below.items[i]->companions;
        bool has_type = below.items[i] == class || !below.items[i]->has_members;
        for (size_t j = 0; j < companions.count; j++)
            has_type |= companions.items[j] == class;
        if (!has_type)
            return true;
    }
    return false;
}

// Without --vocabulary, only a property that the data never states as itself is worth a warning.
static bool has_other_forms(Dictionary *dictionary, const VocabularyEntry *property) {
    PropertyForms forms = forms_of_property(&dictionary->taxonomy, property);
    return forms.items[0].property != property ||
           (forms.count > 1 && vocabulary_is_declared(dictionary->vocabulary));
}

// A bare property may be a number to read or a flag, so it has a sense; any other IRI is a
// constant.
static void note_written_word(WrittenParse *written, Token *token, TokenClass class) {
    Dictionary *dictionary = written->dictionary;
    Roles roles = token->form == FORM_WORD ? roles_of_class(class) : 0;
    const VocabularyEntry *entry = roles ? exact_entry(dictionary, token->stem, roles) : NULL;
    token->class = class;
    if (entry && !token->ending &&
        (roles == ROLE_CLASS ? leaves_out_members(dictionary, entry)
                             : roles == ROLE_PROPERTY && has_other_forms(dictionary, entry)))
        written->narrow_word = token;
    if (class == TOKEN_LITERAL)
        token->lexeme = look_up_literal(dictionary, token->value->rdf, true);
    else if (entry && roles == ROLE_PROPERTY)
        token->lexeme = lexeme_of_entry(dictionary, entry);
    else if (roles && !entry && !is_lone_capital(token) &&
             !(class == TOKEN_PROPERTY && is_built_in_noun(token)))
        PUSH(&dictionary->context->arena, written->strangers, token);
    if (token->lexeme && !token->lexeme->senses[part_of_speech(token->lexeme, class)].count)
        token->lexeme = NULL;
}

static void note_written_words(WrittenParse *written, const Phrase *phrase) {
    for (const Child *child = phrase->last_child; child; child = child->previous)
        if (child->phrase)
            note_written_words(written, child->phrase);
        else
            note_written_word(written, &written->tokens.items[child->token],
                              squall_items[phrase->rule->first_item + child->item].token);
}

static WrittenParse parse_as_written(Dictionary *dictionary, Tokens words) {
    Context *context = dictionary->context;
    WrittenParse written = {
        dictionary,
        {NEW_ARRAY(&context->scratch, Token, words.count), words.count, words.count},
        .parse = NULL};
    for (size_t i = 0; i < words.count; i++)
        written.tokens.items[i] = words.items[i];
    add_hints(dictionary->program, source_of_tokens(context, words), written.tokens);
    written.parse = parse_sentence(context, written.tokens, NULL);
    if (written.parse)
        note_written_words(&written, written.parse);
    return written;
}

static Reading *try_written(const WrittenParse *written) {
    return try_parse(written->dictionary, written->tokens, written->parse, false, true);
}

static bool is_question(const Reading *reading) {
    return reading->features & HAS_QUESTION;
}

// Whether the vocabulary gave the reading anything but the IRIs that its words spell.
static bool is_loose(const Reading *reading) {
    for (size_t i = 0; i < reading->mentions.count; i++) {
        const Mention *mention = reading->mentions.items[i];
        if (!mention->senses.count || !mention->senses.items[0].is_exact ||
            mention->senses.items[0].is_inverse)
            return true;
    }
    return false;
}

static void warn_of_strangers(const WrittenParse *written, bool is_update) {
    for (size_t i = written->strangers.count; i-- > 0;)
        (is_update ? warn_of_near_word : warn_of_stranger)(written->dictionary,
                                                           written->strangers.items[i]);
}

// Inference over kinds reports a clash of datatypes by itself, in any language.
static Reading *accept_written(const WrittenParse *written, Reading *reading) {
    const Conflict *conflict = &reading->conflict;
    if (!reading->formula)
        return NULL;
    warn_of_strangers(written, false);
    if (written->narrow_word)
        warn_of_narrow_word(written->dictionary, written->narrow_word);
    bool is_declared = vocabulary_is_declared(written->dictionary->vocabulary);
    bool is_of_words = conflict->term && (conflict->mention || conflict->term->op == OP_RANK);
    if (is_of_words && is_question(reading) && !written->strangers.count)
        report_conflict(reading,
                        is_declared && !(conflict->mention && conflict->mention->token->ending)
                            ? SEVERITY_ERROR
                            : SEVERITY_WARNING);
    reading->is_lenient = true;
    return reading;
}

// An update may give a thing what none of its class had, and a sample of the data proves nothing.
static bool may_pass_over(const Reading *failed) {
    const Mention *mention = failed->conflict.mention;
    return failed->formula && mention && mention->part != SPEECH_SCALE && mention->senses.count &&
           mention->senses.items[0].rank < RANK_DEFINED &&
           (!is_question(failed) || vocabulary_is_partial(failed->dictionary->vocabulary));
}

static Reading *accept_found(const ReadingSearch *search, Reading *reading) {
    Dictionary *dictionary = search->dictionary;
    if (search->allows_unknown && !is_question(reading)) {
        report_loose_update(reading);
        return NULL;
    }
    if (reading->conflict.term)
        report_conflict(reading, SEVERITY_WARNING);
    reading->is_lenient = reading->conflict.term;
    report_unknown_words(dictionary, reading->tokens, SEVERITY_WARNING);
    return reading;
}

static Reading *read_loosely(const WrittenParse *written, Tokens words, bool is_declared) {
    ReadingSearch search = {written->dictionary, words, false, .allows_unknown = !is_declared};
    size_t errors = written->dictionary->context->error_count;
    Reading *found = find_reading(&search);
    if (errors < written->dictionary->context->error_count)
        return NULL;
    bool may_stand = written->parse && (!written->strangers.count || !is_declared);
    if (may_stand && (found ? !is_loose(found) && !written->parse->is_everyday &&
                                  written->strangers.count && search.longest.unknown_count
                            : !written->strangers.count || search.longest.unknown_count ||
                                  !search.failed || !is_loose(search.failed)))
        return accept_written(written, try_written(written));
    if (!found && search.failed && may_pass_over(search.failed))
        found = try_parse(written->dictionary, search.failed->tokens, search.failed->parse, false,
                          false);
    if (found)
        return accept_found(&search, found);
    report_no_reading(&search);
    return NULL;
}

// Turtle and commands have no words to look up.
static bool has_words(Tokens tokens) {
    for (size_t i = 0; i < tokens.count; i++)
        if (tokens.items[i].form == FORM_WORD && !TEXT_IS(tokens.items[i].text, "a"))
            return true;
    return false;
}

// A class may merely lack a property today, so that alone is no reason to look for another parse,
// unless a file of words may give the property to more classes.
static bool stands_as_written(const WrittenParse *written, const Reading *reading) {
    Dictionary *dictionary = written->dictionary;
    if (written->strangers.count || written->parse->is_everyday || !reading->formula ||
        (written->narrow_word && vocabulary_is_declared(dictionary->vocabulary)))
        return false;
    return !reading->conflict.term ||
           (reading->conflict.term->op == OP_STATES && !dictionary->glossary);
}

Reading *read_in_words(Dictionary *dictionary, Tokens tokens) {
    if (!has_words(tokens))
        return NULL;
    classify_words(dictionary->program, tokens);
    WrittenParse written = parse_as_written(dictionary, tokens);
    bool is_declared = vocabulary_is_declared(dictionary->vocabulary);
    Reading *reading =
        written.parse && (!is_declared || !written.strangers.count) ? try_written(&written) : NULL;
    if (reading && !is_declared && !is_question(reading)) {
        warn_of_strangers(&written, true);
        return NULL;
    }
    if (reading && stands_as_written(&written, reading))
        return accept_written(&written, reading);
    return read_loosely(&written, tokens, is_declared);
}

Term *finish_reading(Reading *reading, bool is_update) {
    size_t errors = reading->context->error_count;
    reading_prepare(reading);
    settle_sorts(reading);
    Term *formula = expand_reading(reading, is_update);
    if (reading->ambiguity.mention)
        report_ambiguity(reading);
    if (errors == reading->context->error_count)
        remark_on_loose_words(reading, is_update);
    return formula;
}
