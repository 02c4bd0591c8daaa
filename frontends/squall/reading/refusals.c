// Messages on words: the word at fault, the nearest ones, and what the class at hand does have.
#include "frontends/squall/reading/refusals.h"

#include "frontends/squall/dictionary/glossary.h"
#include "frontends/squall/dictionary/lookup.h"
#include "frontends/squall/reading/expansion.h"
#include "frontends/squall/reading/paraphrase.h"
#include "frontends/squall/reading/search.h"
#include "frontends/squall/syntax/keywords.h"
#include "support/diagnostics.h"
#include "support/spelling.h"

enum { MOST_CLASSES = 3, MOST_PROPERTIES = 10, MOST_READINGS = 6, MOST_SEARCHES = 8 };

typedef VECTOR(Text) Texts;

static const char *quote(Context *context, Span span) {
    return diagnostic_quote(context, span).bytes;
}

static void add_once(Arena *arena, Texts *texts, Text text) {
    for (size_t i = 0; i < texts->count; i++)
        if (text_equal(texts->items[i], text))
            return;
    PUSH(arena, *texts, text);
}

// "A, B or C", or "A, B, ..." if there are more than `most`.
static const char *series(Arena *arena, Texts texts, size_t most, const char *conjunction) {
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < texts.count && i < most; i++)
        buffer_format(&out, "%s%.*s",
                      !i                     ? ""
                      : i + 1 == texts.count ? conjunction
                                             : ", ",
                      TEXT_ARGUMENTS(texts.items[i]));
    buffer_add_string(&out, texts.count > most ? ", ..." : "");
    return buffer_text(&out).bytes;
}

static Text with_article(Arena *arena, const VocabularyEntry *class) {
    Text noun = english_fold(arena, class->label);
    return text_join(arena, noun.length && strchr("aeio", *noun.bytes) ? TEXT("an ") : TEXT("a "),
                     noun);
}

static bool has_superclass_among(Taxonomy *taxonomy, const VocabularyEntry *class,
                                 const Sorts *sorts) {
    for (size_t i = 0; i < class->superclasses.count; i++)
        if (sorts_within(sorts_of_class(taxonomy, class->superclasses.items[i]), sorts) &&
            !class_is_within(class->superclasses.items[i], class))
            return true;
    return false;
}

// "A city or a book", "a number".
static const char *describe(Dictionary *dictionary, const Sorts *sorts) {
    static const struct {
        BasicSorts sorts;
        char words[24];
    } basics[] = {{BASICS_NUMBER, "a number"},
                  {BASICS_MOMENT, "a date"},
                  {BASICS_TEXT, "a string"},
                  {BASIC_BOOLEAN, "true or false"},
                  {BASIC_UNTYPED, "a thing with no class"},
                  {BASIC_OTHER_LITERAL, "another kind of value"}};
    Arena *arena = &dictionary->context->arena;
    Taxonomy *taxonomy = &dictionary->taxonomy;
    if (sorts_within(taxonomy->resources, sorts))
        return basic_sorts(sorts) & BASICS_LITERAL ? "anything" : "a thing";
    if (sorts_within(taxonomy->literals, sorts))
        return "a value, such as a number";
    Texts kinds = {0};
    VocabularyEntries classes = classes_among(sorts);
    for (size_t i = 0; i < classes.count && kinds.count <= MOST_CLASSES; i++)
        if (!has_superclass_among(taxonomy, classes.items[i], sorts))
            add_once(arena, &kinds, with_article(arena, classes.items[i]));
    for (size_t i = 0; i < COUNT_OF(basics); i++)
        if (basic_sorts(sorts) & basics[i].sorts &&
            !(classes.count && basics[i].sorts & BASICS_TEXT))
            PUSH(arena, kinds, text_of(basics[i].words));
    return series(arena, kinds, MOST_CLASSES, " or ");
}

// "A person has: age, email, knows"; NULL if the sorts are not those of a few classes.
static const char *what_it_has(Dictionary *dictionary, const Sorts *sorts) {
    Context *context = dictionary->context;
    Taxonomy *taxonomy = &dictionary->taxonomy;
    sorts = sorts_both(sorts, taxonomy->resources);
    VocabularyEntries properties =
        vocabulary_entries(context, dictionary->vocabulary, ROLE_PROPERTY);
    Texts labels = {0};
    for (size_t i = 0; i < properties.count && sorts && labels.count <= MOST_PROPERTIES; i++) {
        const VocabularyEntry *property = properties.items[i];
        if (property->links.count && !text_starts_with(property->iri, TEXT(RDF)) &&
            sorts_linked(taxonomy, property, (SortPair){sorts, taxonomy->anything}).subject)
            add_once(&context->arena, &labels,
                     text_format(&context->arena, "'%s'",
                                 english_fold(&context->arena, property->label).bytes));
    }
    if (!labels.count || (sorts_within(taxonomy->resources, sorts) && taxonomy->classes.count))
        return NULL;
    return text_format(&context->arena, "the words for %s are %s", describe(dictionary, sorts),
                       series(&context->arena, labels, MOST_PROPERTIES, " and "))
        .bytes;
}

static void report(Context *context, Severity severity, Span span, Text message) {
    (severity == SEVERITY_ERROR ? report_error : report_warning)(context, span, "%s",
                                                                 message.bytes);
}

// Among the keywords and the user's own words.
static Text nearest_defined(Dictionary *dictionary, Text phrase) {
    Suggestion suggestion = {.word = english_fold(&dictionary->context->arena, phrase)};
    const Glossary *glossary = dictionary->glossary;
    for (size_t i = 0; glossary && i < glossary->headwords.entries.count; i++)
        suggestion_offer(
            &suggestion,
            ((Headwords *)glossary->headwords.entries.items[i].value)->items[0]->words);
    for (size_t terminal = TOKEN_COUNT; terminal < TERMINAL_COUNT && phrase.length > 3; terminal++)
        if (squall_terminals[terminal].is_reserved)
            suggestion_offer(&suggestion, text_of(terminal_text(terminal)));
    return text_equal(suggestion.best, suggestion.word) ? TEXT("") : suggestion.best;
}

// It may read every name, so only the first few words of a text get this help.
static Texts nearest_words(Dictionary *dictionary, Text phrase, Roles roles) {
    Context *context = dictionary->context;
    Texts words = {0};
    if (dictionary->searches++ >= MOST_SEARCHES)
        return words;
    WordMatches matches = vocabulary_nearest(context, dictionary->vocabulary, phrase, roles);
    for (size_t i = 0; i < matches.count; i++)
        add_once(&context->arena, &words,
                 matches.items[i].is_from_iri && matches.items[i].role != ROLE_NAME
                     ? english_fold(&context->arena, matches.items[i].word.text)
                     : matches.items[i].word.text);
    Text defined = roles == ROLES_ALL ? nearest_defined(dictionary, phrase) : TEXT("");
    if (defined.length)
        add_once(&context->arena, &words, defined);
    return words;
}

// Returns whether there are any.
static bool suggest(Context *context, Span span, Texts words) {
    if (!words.count)
        return false;
    report_suggestion(context, span, words.items[0]);
    for (size_t i = 0; i < words.count; i++)
        words.items[i] = text_format(&context->arena, "'%.*s'", TEXT_ARGUMENTS(words.items[i]));
    report_help(context, "did you mean %s?", series(&context->arena, words, MOST_CLASSES, " or "));
    return true;
}

static const char *name_of_roles(Roles roles) {
    return roles == ROLE_CLASS ? "class" : roles == ROLE_PROPERTY ? "property" : "word";
}

static void report_missing(Context *context, Span span, Roles roles, Severity severity) {
    report(context, severity, span,
           text_format(&context->arena, "the data has no %s '%s'", name_of_roles(roles),
                       quote(context, span)));
}

void report_unknown_phrase(Dictionary *dictionary, Span span, Roles roles, Severity severity) {
    Context *context = dictionary->context;
    report_missing(context, span, roles, severity);
    suggest(context, span, nearest_words(dictionary, source_text(context, span), roles));
}

static const Sorts *sorts_of_token(Dictionary *dictionary, const Token *token) {
    const Sorts *sorts = NULL;
    for (size_t part = SPEECH_NAME; token->lexeme && part <= SPEECH_NOUN; part++)
        for (size_t i = 0; i < token->lexeme->senses[part].count; i++) {
            const Sense *sense = &token->lexeme->senses[part].items[i];
            if (sense->kind == SENSE_NAME || sense->kind == SENSE_CLASS)
                sorts = sorts_either(sorts,
                                     (sense->kind == SENSE_NAME ? sorts_of_name : sorts_of_class)(
                                         &dictionary->taxonomy, sense->entry));
        }
    return sorts;
}

// Of the nearest name or noun.
static const char *what_neighbour_has(Dictionary *dictionary, Tokens tokens, size_t index) {
    for (size_t distance = 1; distance < tokens.count; distance++) {
        const Sorts *sorts = index + distance < tokens.count
                                 ? sorts_of_token(dictionary, &tokens.items[index + distance])
                                 : NULL;
        sorts = sorts || distance > index
                    ? sorts
                    : sorts_of_token(dictionary, &tokens.items[index - distance]);
        if (sorts)
            return what_it_has(dictionary, sorts);
    }
    return NULL;
}

static bool has_capital(const Token *token) {
    return token->form == FORM_WORD && ascii_is_upper(*token->text.bytes) && !*token->keyword;
}

// A misspelt word may be part of a longer name or label, whose other words are known by themselves.
static bool suggest_longer(Dictionary *dictionary, Tokens tokens, size_t first, size_t last) {
    Context *context = dictionary->context;
    const Token *items = tokens.items;
    Span spans[] = {span_cover(items[first - (first > 0)].span, items[last].span),
                    span_cover(items[first].span, items[last + 1].span)};
    bool is_word[] = {first && items[first - 1].lexeme, items[last + 1].form == FORM_WORD};
    for (size_t i = 0; i < COUNT_OF(spans); i++)
        if (is_word[i] &&
            suggest(context, spans[i],
                    nearest_words(dictionary, source_text(context, spans[i]), ROLES_ALL)))
            return true;
    return false;
}

// Returns the last of the words, which together may be a name.
static size_t report_unknown_at(Dictionary *dictionary, Tokens tokens, size_t first,
                                Severity severity) {
    Context *context = dictionary->context;
    size_t last = first;
    while (is_unknown_word(&tokens.items[last + 1]) &&
           has_capital(&tokens.items[last + 1]) == has_capital(&tokens.items[first]))
        last++;
    Span span = span_cover(tokens.items[first].span, tokens.items[last].span);
    Text phrase = first == last ? tokens.items[first].stem : source_text(context, span);
    report_missing(context, span, ROLES_ALL, severity);
    if (suggest(context, span, nearest_words(dictionary, phrase, ROLES_ALL)) ||
        suggest_longer(dictionary, tokens, first, last))
        return last;
    const char *known =
        has_capital(&tokens.items[first]) ? NULL : what_neighbour_has(dictionary, tokens, first);
    if (known)
        report_help(context, "%s; --words can define others", known);
    else
        report_help(context,
                    "a new thing is written with its prefix, as :%.*s; --words can define a word",
                    TEXT_ARGUMENTS(tokens.items[first].stem));
    return last;
}

void report_unknown_words(Dictionary *dictionary, Tokens tokens, Severity severity) {
    for (size_t i = 0; i + 1 < tokens.count; i++)
        if (is_unknown_word(&tokens.items[i]))
            i = report_unknown_at(dictionary, tokens, i, severity);
}

bool report_vague_adjective(Context *context, Tokens tokens) {
    for (size_t i = 1; i < tokens.count; i++) {
        const Token *token = &tokens.items[i];
        if (!token_has(token, TOKEN_GRADABLE) || is_any(token - 1, "how as years ") ||
            lexeme_has_senses(token->lexeme, SPEECH_NAME, SPEECH_EVENT))
            continue;
        const char *word = quote(context, token->span);
        report_error(context, token->span, "nothing says from where on a thing is '%s'", word);
        report_help(context, "compare or rank instead, or define \"X is %s\" in a file of --words",
                    word);
        return true;
    }
    return false;
}

static Roles roles_in_parse(const Token *word) {
    if (word->class == TOKEN_CLASS || word->class == TOKEN_INTRANSITIVE)
        return ROLE_CLASS;
    return word->class == TOKEN_NAME || word->class == TOKEN_APPOSITE ||
                   word->class == TOKEN_CLASS_OR_ROLE
               ? ROLES_ALL
               : ROLE_PROPERTY;
}

void warn_of_stranger(Dictionary *dictionary, const Token *word) {
    report_missing(dictionary->context, word->span, roles_in_parse(word), SEVERITY_WARNING);
    suggest(dictionary->context, word->span,
            nearest_words(dictionary, word->stem, roles_in_parse(word)));
}

void warn_of_near_word(Dictionary *dictionary, const Token *word) {
    Context *context = dictionary->context;
    if (table_get(&dictionary->new_words, word->stem))
        return;
    table_set(&context->arena, &dictionary->new_words, text_copy(&context->arena, word->stem),
              dictionary);
    Roles roles = roles_in_parse(word) == ROLES_ALL ? ROLE_NAME : roles_in_parse(word);
    WordMatches matches = vocabulary_match(context, dictionary->vocabulary, word->stem, roles);
    if (!matches.count && dictionary->searches++ < MOST_SEARCHES)
        matches = vocabulary_nearest(context, dictionary->vocabulary, word->stem, roles);
    if (!matches.count)
        return;
    Text known = spell_entry(dictionary, matches.items[0].entry);
    report_warning(context, word->span, "'%.*s' is new to the data, which has %s",
                   TEXT_ARGUMENTS(word->stem), known.bytes);
    report_help(context,
                "an update takes each word as it is written: write %s, or give --vocabulary",
                known.bytes);
}

// The thing as the user named it, or else its sorts.
static const char *describe_value(Reading *reading, const Term *value, const Sorts *sorts) {
    const char *kind = describe(reading->dictionary, sorts);
    if (!value || (value->op != OP_RDF && !mention_of(reading, value)))
        return kind;
    return text_format(&reading->context->arena, "%s (%s)", quote(reading->context, value->span),
                       kind)
        .bytes;
}

static SortPair sorts_of_word(Reading *reading, const Mention *mention) {
    const Sorts *anything = reading->dictionary->taxonomy.anything;
    SortPair all = {0};
    for (size_t i = 0; i < mention->senses.count; i++) {
        SortPair fit =
            fit_sense(reading, &mention->senses.items[i], (SortPair){anything, anything});
        all = (SortPair){sorts_either(all.subject, fit.subject),
                         sorts_either(all.object, fit.object)};
    }
    return all;
}

static Text word_conflict(Reading *reading, const Conflict *conflict) {
    Dictionary *dictionary = reading->dictionary;
    Arena *arena = &reading->context->arena;
    const Mention *mention = conflict->mention;
    const char *word = quote(reading->context, mention->token->span);
    const char *subject = describe_value(reading, conflict->subject, conflict->given.subject);
    if (mention->part == SPEECH_SCALE)
        return text_format(arena, "the data has nothing that '%s' can measure here, for %s", word,
                           subject);
    const char *object =
        conflict->given.object
            ? describe_value(reading, last_argument(conflict->term), conflict->given.object)
            : "";
    if (mention->senses.count &&
        mention->senses.items[mention->senses.count - 1].rank == RANK_LINK && *object)
        return text_format(arena, "no property that '%s' can stand for links %s with %s", word,
                           subject, object);
    SortPair takes = sorts_of_word(reading, mention);
    if (!takes.subject)
        return text_format(arena, "'%s' does not apply to %s", word, subject);
    if (!sorts_meet(takes.subject, conflict->given.subject) || !*object)
        return text_format(arena, "'%s' applies to %s, not to %s", word,
                           describe(dictionary, takes.subject), subject);
    if (!sorts_meet(takes.object, conflict->given.object))
        return text_format(arena, "'%s' takes %s, not %s", word, describe(dictionary, takes.object),
                           object);
    return text_format(arena, "'%s' never links %s with %s in this data", word, subject, object);
}

static Text value_conflict(Reading *reading, const Conflict *conflict) {
    Context *context = reading->context;
    const char *words = quote(context, conflict->term->span);
    if (conflict->term->op == OP_AT)
        return text_format(&context->arena, "the data has nothing that answers '%s' here", words);
    const char *value = describe_value(reading, conflict->subject, conflict->given.subject);
    if (conflict->term->op == OP_RANK)
        return text_format(&context->arena, "'%s' does not say by what to rank %s", words, value);
    if (!conflict->given.object || conflict->term->op == OP_STATES)
        return text_format(&context->arena, "'%s' does not apply to %s", words, value);
    return text_format(&context->arena, "'%s' needs %s, but has %s", words,
                       describe(reading->dictionary, conflict->given.object), value);
}

static void report_stray_string(Reading *reading, const Mention *name, Severity severity) {
    Context *context = reading->context;
    const VocabularyEntry *property = name->senses.items[0].entry;
    const char *word = quote(context, name->token->span);
    report(context, severity, name->token->span,
           text_format(&context->arena, "'%s' is no name in the data, but a value of '%s'", word,
                       english_fold(&context->arena, property->label).bytes));
    report_help(context, "write: a thing whose %s is \"%s\"",
                spell_entry(reading->dictionary, property).bytes, word);
}

void report_conflict(Reading *reading, Severity severity) {
    Conflict conflict = reading->conflict;
    if (!conflict.term) {
        report_error(reading->context, reading->formula->span,
                     "this holds of nothing of that class");
        return;
    }
    if (conflict.mention && conflict.mention->is_stray) {
        report_stray_string(reading, conflict.mention, severity);
        return;
    }
    report(reading->context, severity,
           conflict.mention ? conflict.mention->token->span : conflict.term->span,
           (conflict.mention ? word_conflict : value_conflict)(reading, &conflict));
    const char *known = what_it_has(reading->dictionary, conflict.given.subject);
    if (known)
        report_help(reading->context, "%s", known);
}

static Text reading_with(Reading *reading, Mention *mention, Sense *sense) {
    Senses senses = mention->senses;
    mention->senses = (Senses){sense, 1, 1};
    reading_restart(reading);
    reading->takes_first = mention->is_contested = true;
    if (sense->kind == SENSE_NAME)
        typed_variable(reading, mention->placeholder)->sorts =
            sorts_of_constant(&reading->dictionary->taxonomy, sense);
    DiagnosticMark mark = mark_diagnostics(reading->context);
    settle_sorts(reading);
    expand_reading(reading, false);
    take_back_diagnostics(reading->context, mark);
    Text text = paraphrase_of(reading);
    mention->senses = senses;
    reading->takes_first = false;
    return text_format(&reading->context->arena, "\"%s\"", text.bytes);
}

void report_ambiguity(Reading *reading) {
    Context *context = reading->context;
    Ambiguity ambiguity = reading->ambiguity;
    Texts readings = {0};
    for (size_t i = 0; i < ambiguity.rivals.count && i <= MOST_READINGS; i++)
        add_once(&context->arena, &readings,
                 reading_with(reading, ambiguity.mention, &ambiguity.rivals.items[i]));
    Span span = ambiguity.mention->token->span;
    report_error(context, span, "'%s' has %zu readings here", quote(context, span),
                 ambiguity.rivals.count);
    if (readings.count > 1)
        report_help(context, "say which: %s",
                    series(&context->arena, readings, MOST_READINGS, " or "));
    else
        report_help(context, "say what kind of thing it is said of");
}

void warn_of_narrow_word(Dictionary *dictionary, const Token *word) {
    report_warning(dictionary->context, word->span, "'%.*s' is taken for its IRI alone, without %s",
                   TEXT_ARGUMENTS(word->text),
                   word->class == TOKEN_CLASS ? "its subclasses" : "its inverse or subproperties");
    report_help(dictionary->context,
                "--vocabulary takes those in; to mean the IRI alone, write :%.*s",
                TEXT_ARGUMENTS(word->text));
}

void warn_of_unused_words(Context *context, bool is_checked) {
    report_warning(context, (Span){0}, "without a vocabulary, %s",
                   is_checked ? "only the syntax of definitions is checked"
                              : "the file of words is not used");
    report_help(context, "give the data with --vocabulary");
}

void report_loose_update(Reading *reading) {
    Tokens tokens = reading->tokens;
    report_error(
        reading->context, span_cover(tokens.items[0].span, tokens.items[tokens.count - 1].span),
        "this is an update, which is read in the words of the data only with --vocabulary");
    report_help(
        reading->context,
        "give the data as --vocabulary too, or write IRIs; if it is a question, end it with '?'");
}

// A property that is only declared gives no answers, though the data has things that could have it.
static bool is_only_declared(Dictionary *dictionary, const Sense *sense) {
    Taxonomy *taxonomy = &dictionary->taxonomy;
    SortPair any = {taxonomy->anything, taxonomy->anything};
    return sense->kind == SENSE_PROPERTY &&
           !forms_of_property(taxonomy, sense->entry).items[0].property->is_used &&
           sense->entry->subjects.count && !sorts_shown_linked(taxonomy, sense->entry, any).subject;
}

void remark_on_loose_words(Reading *reading, bool is_update) {
    Context *context = reading->context;
    for (size_t i = 0; i < reading->mentions.count; i++) {
        const Mention *mention = reading->mentions.items[i];
        const Sense *sense = mention->chosen;
        Span span = mention->token->span;
        if (!sense || !sense->entry || sense->kind == SENSE_LITERAL || mention->has_several)
            continue;
        if (!is_update && is_only_declared(reading->dictionary, sense))
            report_warning(
                context, span, "'%s' is %s, which is declared, but which nothing in the data has",
                quote(context, span), spell_entry(reading->dictionary, sense->entry).bytes);
        else if (!sense->is_exact)
            report_remark(context, span, "read '%s' as %s", quote(context, span),
                          spell_entry(reading->dictionary, sense->entry).bytes);
    }
}
