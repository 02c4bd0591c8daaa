// Reads a file of words as far as its syntax goes. meanings.c reads the meanings in it.
//
//   File        = ("version" 1)? Definition*
//   Definition  = Phrases ("means" | "measures") Meaning (";" (Meaning | Opposites))* "."
//   Phrases     = STRING (","? "and"? STRING)*
//   Meaning     = SQUALL ("," "for" ("a" | "an") NOUN)? ("," "reversed")?
//   Opposites   = Phrases ("is" | "are") ("its" | "their") "opposite"
#include "frontends/squall/dictionary/glossary.h"

enum { FORMAT_VERSION = 1 };

static const char *const built_in_lines[] = {
#include "frontends/squall/dictionary/built_in.words.lines"
};

// One definition, while it is read.
typedef struct {
    Context *context;
    Glossary *glossary;
    const Token *next, *end; // `end` is its full stop
    WordDefinition *definition;
    VECTOR(Headword *) heads;
    int subject, object; // the capitals that stand for them, or 0
} GlossaryEntry;

// A phrase in quotes, taken apart.
typedef struct {
    HeadKind kind;
    Text words;
    int subject, object;
} HeadPattern;

static bool says(const Token *token, const char *words) {
    return token->form == FORM_WORD && is_listed(token->text, words);
}

static bool is_string(const Token *token) {
    return token->value && token->value->op == OP_RDF && rdf_kinds(token->value->rdf) & KINDS_TEXT;
}

static bool refuse(const GlossaryEntry *entry, Span span, const char *message, const char *help) {
    report_error(entry->context, span, "%s", message);
    report_help(entry->context, "%s", help);
    return false;
}

static int capital_of(Text word) {
    return word.length == 1 && ascii_is_upper(*word.bytes) ? *word.bytes : 0;
}

static bool take_first(Text *words, const char *wanted) {
    bool has_it = is_listed(first_word(*words), wanted);
    if (has_it)
        text_split(words, ' ');
    return has_it;
}

static Text without_last(Text words) {
    size_t length = words.length - last_word(words).length;
    return (Text){words.bytes, length - (length > 0)};
}

static HeadPattern pattern_of(Text phrase) {
    Text words = phrase;
    int first = capital_of(first_word(words));
    if (first)
        text_split(&words, ' ');
    bool has_be = first && take_first(&words, "is are was");
    bool has_article = (has_be || !first) && take_first(&words, "a an the");
    int last = capital_of(last_word(words));
    words = last ? without_last(words) : words;
    if (last && has_article && text_ends_with(words, TEXT(" of")))
        return (HeadPattern){HEAD_RELATION, without_last(words), last, first};
    if (!first)
        return (HeadPattern){HEAD_SYNONYM, phrase, 0, 0};
    if (!has_be)
        return (HeadPattern){HEAD_VERB, words, first, last};
    HeadKind kind = last ? HEAD_PARTICIPLE : has_article ? HEAD_NOUN : HEAD_ADJECTIVE;
    return (HeadPattern){kind, words, first, last};
}

static size_t arity_of(HeadKind kind) {
    if (kind == HEAD_SYNONYM || kind == HEAD_SCALE)
        return 0;
    return kind == HEAD_NOUN || kind == HEAD_ADJECTIVE ? 1 : 2;
}

// Returns whether the phrase uses the capitals of those before it.
static bool share_capitals(GlossaryEntry *entry, HeadPattern pattern, Headword *head) {
    if (!entry->heads.count)
        entry->subject = pattern.subject;
    head->is_inverse = pattern.subject != entry->subject;
    int other = head->is_inverse ? pattern.subject : pattern.object;
    if (head->is_inverse && pattern.object && pattern.object != entry->subject)
        return false;
    if (other && (other == entry->subject || (entry->object && entry->object != other)))
        return false;
    entry->object = other ? other : entry->object;
    return !head->is_inverse || arity_of(pattern.kind) == 2;
}

static bool read_phrase(GlossaryEntry *entry, const Token *token, bool is_opposite) {
    Arena *arena = &entry->context->arena;
    HeadPattern pattern = pattern_of(token->value->rdf->text);
    Headword *head = NEW(arena, Headword);
    *head = (Headword){pattern.kind, english_fold(arena, pattern.words), pattern.words,
                       entry->definition, .is_opposite = is_opposite};
    if (!head->words.length || (pattern.kind == HEAD_VERB && !pattern.object))
        return refuse(entry, token->span, "this is not a phrase that can be defined",
                      "it reads like \"X is a town\", \"X is large\", \"the size of X\", "
                      "\"X flows through Y\" or \"X is next to Y\"");
    if (entry->heads.count && arity_of(pattern.kind) != arity_of(entry->heads.items[0]->kind))
        return refuse(entry, token->span, "this phrase is of another kind than the one before it",
                      "give it a definition of its own");
    if (!share_capitals(entry, pattern, head))
        return refuse(entry, token->span, "this phrase needs other capitals",
                      "call one thing X and the other Y, in each phrase of a definition");
    if (!entry->heads.count)
        entry->definition->kind = pattern.kind;
    PUSH(arena, entry->heads, head);
    return true;
}

static bool read_phrases(GlossaryEntry *entry, bool is_opposite) {
    if (!is_string(entry->next))
        return refuse(entry, entry->next->span, "expected a phrase in quotes",
                      "a definition reads: \"X is a town\" means X is a city.");
    while (is_string(entry->next)) {
        if (!read_phrase(entry, entry->next++, is_opposite))
            return false;
        entry->next += token_is_sign(entry->next, ",");
        entry->next += says(entry->next, "and or");
    }
    return true;
}

static Token token_for(const GlossaryEntry *entry, Token token) {
    int capital = token.form == FORM_WORD ? capital_of(token.text) : 0;
    if (capital && (capital == entry->subject || capital == entry->object)) {
        token.form = FORM_VARIABLE;
        token.text = capital == entry->subject ? TEXT(DEFINED_SUBJECT) : TEXT(DEFINED_OBJECT);
    }
    return token;
}

static bool mentions(const DefinedMeaning *meaning, Text variable) {
    for (size_t i = 0; i < meaning->tokens.count; i++)
        if (text_equal(meaning->tokens.items[i].text, variable))
            return true;
    return false;
}

static bool check_capitals(const GlossaryEntry *entry, const DefinedMeaning *meaning) {
    int missing = entry->subject && !mentions(meaning, TEXT(DEFINED_SUBJECT)) ? entry->subject
                  : entry->object && !mentions(meaning, TEXT(DEFINED_OBJECT)) ? entry->object
                                                                              : 0;
    if (missing) {
        report_error(entry->context, meaning->span, "this meaning says nothing of %c", missing);
        report_help(entry->context, "each capital of the phrase comes again after 'means'");
    }
    return !missing;
}

// Adds the tokens from `start` up to `end`, and then FORM_END.
static Tokens with_end(Arena *arena, Tokens tokens, const Token *start, const Token *end) {
    for (const Token *token = start; token < end; token++)
        PUSH(arena, tokens, *token);
    Span after = {end[-1].span.end, end[-1].span.end};
    PUSH(arena, tokens, ((Token){FORM_END, after, .text = TEXT("")}));
    return tokens;
}

// Takes ", for a state" and ", reversed" off a meaning, and returns its new end.
static const Token *take_qualifiers(Arena *arena, DefinedMeaning *meaning, const Token *start,
                                    const Token *end) {
    for (const Token *comma = end - 1; --comma > start;) {
        if (!token_is_sign(comma, ","))
            continue;
        if (comma + 2 == end && says(comma + 1, "reversed"))
            meaning->is_reversed = true;
        else if (comma + 3 < end && says(comma + 1, "for") && says(comma + 2, "a an"))
            meaning->class_tokens = with_end(arena, (Tokens){0}, comma + 3, end);
        else
            break;
        end = comma;
    }
    return end;
}

// The meaning of "the size of X" is a noun phrase, of which "Y is" makes a sentence.
static bool read_meaning(GlossaryEntry *entry, const Token *end) {
    Arena *arena = &entry->context->arena;
    const Token *start = entry->next;
    if (start == end)
        return refuse(entry, end->span, "expected a meaning", "write it in SQUALL, before this");
    DefinedMeaning meaning = {.definition = entry->definition};
    end = end - start > 2 ? take_qualifiers(arena, &meaning, start, end) : end;
    meaning.span = span_cover(start->span, end[-1].span);
    if (entry->definition->has_object && !entry->object) {
        Span span = {start->span.start, start->span.start};
        PUSH(arena, meaning.tokens, ((Token){FORM_VARIABLE, span, .text = TEXT(DEFINED_OBJECT)}));
        PUSH(arena, meaning.tokens, ((Token){FORM_WORD, span, .text = TEXT("is")}));
    }
    meaning.tokens = with_end(arena, meaning.tokens, start, end);
    for (size_t i = 0; i < meaning.tokens.count; i++)
        meaning.tokens.items[i] = token_for(entry, meaning.tokens.items[i]);
    if (meaning.is_reversed && entry->definition->kind != HEAD_SCALE)
        return refuse(entry, meaning.span, "only a scale can be reversed",
                      "as in: \"old\" measures the birth date, reversed.");
    PUSH(arena, entry->definition->meanings, meaning);
    return check_capitals(entry, &meaning);
}

static bool read_opposites(GlossaryEntry *entry, const Token *end) {
    if (!read_phrases(entry, true))
        return false;
    return (entry->next + 3 == end && says(entry->next, "is are") &&
            says(entry->next + 1, "its their the") && says(end - 1, "opposite opposites")) ||
           refuse(entry, entry->next->span, "expected 'is its opposite'",
                  "as in: \"large\" measures the size; \"small\" is its opposite.");
}

static const Token *end_of_meaning(const GlossaryEntry *entry) {
    const Token *token = entry->next;
    for (size_t depth = 0; token < entry->end && (depth || !token_is_sign(token, ";")); token++)
        depth = depth_after(token, depth);
    return token;
}

static bool read_meanings(GlossaryEntry *entry) {
    for (const Token *token = entry->next; token < entry->end; token++)
        if (says(token, "mean means measure measures") && is_string(token - 1))
            return refuse(entry, token[-1].span, "the definition before this one has not ended",
                          "put a full stop after it");
    for (const Token *end = NULL; end != entry->end; entry->next = end + 1) {
        end = end_of_meaning(entry);
        bool is_opposite = entry->definition->kind == HEAD_SCALE &&
                           entry->definition->meanings.count && is_string(entry->next);
        if (!(is_opposite ? read_opposites : read_meaning)(entry, end))
            return false;
    }
    return true;
}

static bool read_definition(GlossaryEntry *entry) {
    WordDefinition *definition = entry->definition;
    definition->span = entry->next->span;
    if (!read_phrases(entry, false))
        return false;
    const Token *verb = entry->next++;
    definition->has_object = arity_of(definition->kind) == 2;
    if (!says(verb, "mean means measure measures"))
        return refuse(entry, verb->span, "expected 'means' or 'measures'",
                      "a definition reads: \"X is a town\" means X is a city.");
    if (says(verb, "measure measures") && definition->kind != HEAD_SYNONYM)
        return refuse(entry, definition->span, "only an adjective by itself can measure something",
                      "as in: \"large\" measures the size.");
    if (says(verb, "measure measures"))
        definition->kind = HEAD_SCALE;
    return read_meanings(entry);
}

static void index_as(Arena *arena, Glossary *glossary, Text words, const Headword *head) {
    Headwords *heads = table_get(&glossary->headwords, words);
    if (!heads)
        table_set(arena, &glossary->headwords, words, heads = NEW(arena, Headwords));
    PUSH(arena, *heads, head);
}

// "Runs through" is found under "run through" too, and "citizens" under "citizen".
static void index_head(Arena *arena, Glossary *glossary, const Headword *head) {
    index_as(arena, glossary, head->words, head);
    if (head->kind != HEAD_VERB && head->kind != HEAD_RELATION)
        return;
    Text word = (head->kind == HEAD_VERB ? first_word : last_word)(head->words);
    Text before = {head->words.bytes, (size_t)(word.bytes - head->words.bytes)};
    Text after = text_slice(head->words, before.length + word.length, head->words.length);
    Inflections allowed =
        head->kind == HEAD_VERB ? INFLECTION_THIRD_PERSON | INFLECTION_PAST : INFLECTION_PLURAL;
    Lemmas lemmas = english_lemmas(arena, word);
    for (size_t i = 1; i < lemmas.count; i++)
        if (lemmas.items[i].inflections & allowed)
            index_as(arena, glossary,
                     text_join(arena, text_join(arena, before, lemmas.items[i].base), after), head);
}

static void add_definition(const Lexer *lexer, Glossary *glossary, Tokens tokens,
                           bool is_built_in) {
    Context *context = lexer->context;
    const Token *end = &tokens.items[tokens.count - 1];
    GlossaryEntry entry = {context,
                           glossary,
                           tokens.items,
                           end - token_is_sign(end - 1, "."),
                           NEW(&context->arena, WordDefinition),
                           .subject = 0};
    *entry.definition = (WordDefinition){.prologue = lexer->prologue, .is_built_in = is_built_in};
    if (!read_definition(&entry))
        return;
    PUSH(&context->arena, glossary->definitions, entry.definition);
    for (size_t i = 0; i < entry.heads.count; i++) {
        if (entry.definition->kind == HEAD_SCALE)
            entry.heads.items[i]->kind = HEAD_SCALE;
        index_head(&context->arena, glossary, entry.heads.items[i]);
    }
}

static void read_version(Lexer *lexer) {
    const char *start = lexer->cursor;
    size_t diagnostics = lexer->context->diagnostics.count;
    Token word = lexer_next(lexer);
    if (!says(&word, "version Version VERSION")) {
        lexer->cursor = diagnostics == lexer->context->diagnostics.count ? start : word.text.bytes;
        return;
    }
    Token number = lexer_next(lexer);
    size_t version = 0;
    lexer->cursor += *lexer->cursor == '.';
    if (number.value && term_as_count(number.value, &version) && version == FORMAT_VERSION)
        return;
    report_error(lexer->context, span_cover(word.span, number.span),
                 "this squallc reads files of words of version %d", FORMAT_VERSION);
    report_help(lexer->context, "the file may be for a later release");
    context_stop(lexer->context);
}

static Glossary *read_file(Program *program, Glossary *glossary, const Source *source,
                           bool is_built_in) {
    Context *context = program->context;
    glossary = glossary ? glossary : NEW(&context->arena, Glossary);
    Lexer lexer = lexer_for(program, source);
    lexer.prologue = NEW(&context->arena, Prologue);
    *lexer.prologue = program_new(context, program->settings, true).prologue;
    read_version(&lexer);
    for (;;) {
        size_t errors = context->error_count;
        Tokens tokens = lexer_read_sentence(&lexer);
        if (tokens.count == 1)
            return glossary;
        if (errors == context->error_count)
            add_definition(&lexer, glossary, tokens, is_built_in);
    }
}

Glossary *glossary_read(Program *program, Glossary *glossary, const Source *source) {
    return read_file(program, glossary, source, false);
}

Glossary *glossary_read_built_in(Program *program) {
    Buffer text = {.arena = &program->context->arena};
    for (size_t i = 0; i < COUNT_OF(built_in_lines); i++)
        buffer_format(&text, "%s\n", built_in_lines[i]);
    Input input = {.name = "<built-in words>", .bytes = buffer_text(&text)};
    return read_file(program, NULL, source_add(program->context, input), true);
}

bool built_in_words_may_have(Text word) {
    for (size_t i = 0; i < COUNT_OF(built_in_lines); i++) {
        Text rest = text_of(built_in_lines[i]);
        for (text_split(&rest, '"'); rest.length; text_split(&rest, '"')) {
            Text words = pattern_of(text_split(&rest, '"')).words;
            if (text_starts_with(words, word) && words.length <= word.length + strlen("s"))
                return true;
        }
    }
    return false;
}

Headwords glossary_find(const Glossary *glossary, Text words) {
    const Headwords *heads = table_get(&glossary->headwords, words);
    return heads ? *heads : (Headwords){0};
}
