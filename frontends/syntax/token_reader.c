// Feeds tokens to a grammar, and words the error for one that is out of place.
#include "frontends/syntax/token_reader.h"

#include "frontends/syntax/formatter.h"
#include "support/diagnostics.h"
#include "support/outline.h"

#define FOR_SPELLINGS(reader)                                                                      \
    for (const TokenSpelling *spelling = (reader)->syntax->spellings; *spelling->text; spelling++)

bool reader_accepts(const Reader *reader, int kind) {
    return reader->syntax->automaton->accepts(reader->engine, kind);
}

LexToken reader_take(Reader *reader, int kind, const char *end) {
    const char *start = reader->cursor;
    reader->cursor = end;
    return (LexToken){.kind = kind,
                      .op = OP_NOTHING,
                      .text = {start, (size_t)(end - start)},
                      .span = source_span(reader->source, start, end)};
}

LexToken reader_cut(Reader *reader, LexToken token, size_t length) {
    reader->cursor = token.text.bytes;
    token = reader_take(reader, token.kind, token.text.bytes + length);
    reader_classify(reader, &token);
    return token;
}

static bool is_spelt(const TokenSyntax *syntax, Text text, const char *spelling) {
    if (ascii_lower(text.bytes[0]) != ascii_lower(spelling[0]))
        return false;
    return syntax->ignores_case && text.length > 1
               ? text_equal_ignoring_case(text, text_of(spelling))
               : text_equal(text, text_of(spelling));
}

static size_t initial_of(const char *text) {
    return ascii_lower(*text) & 0x7F;
}

static void index_spellings(Reader *reader) {
    const TokenSpelling *spellings = reader->syntax->spellings;
    size_t count = 0;
    while (*spellings[count].text)
        count++;
    memset(reader->skipped, (int)count, sizeof reader->skipped);
    while (count-- > 0)
        reader->skipped[initial_of(spellings[count].text)] = (uint8_t)count;
}

bool reader_classify(const Reader *reader, LexToken *token) {
    const TokenSpelling *spelling =
        reader->syntax->spellings + reader->skipped[initial_of(token->text.bytes)];
    for (; *spelling->text; spelling++) {
        if (is_spelt(reader->syntax, token->text, spelling->text)) {
            token->kind = spelling->kind;
            token->op = spelling->op;
            return true;
        }
    }
    return false;
}

static bool is_next_keyword(const Reader *reader, const TokenSpelling *spelling) {
    return ascii_is_letter(spelling->text[0]) && reader_accepts(reader, spelling->kind);
}

static void offer_keywords(const Reader *reader, Suggestion *suggestion) {
    FOR_SPELLINGS(reader) {
        if (is_next_keyword(reader, spelling))
            suggestion_offer(suggestion, text_of(spelling->text));
    }
}

bool reader_correct_word(const Reader *reader, Text word, bool (*is_function)(Operator op)) {
    Suggestion suggestion = {.word = word};
    offer_keywords(reader, &suggestion);
    for (Operator op = 0; is_function && op < OPERATOR_COUNT; op++)
        if (is_function(op))
            suggestion_offer(&suggestion, text_of(operators[op].spelling));
    report_correction(reader->context, word, suggestion.best);
    if (suggestion.best.length)
        report_help(reader->context, "did you mean '%.*s'?", TEXT_ARGUMENTS(suggestion.best));
    return suggestion.best.length;
}

// Takes the kinds out of `left`, if all are in it.
static bool take_kinds(bool *left, const uint8_t *kinds) {
    for (const uint8_t *kind = kinds; *kind; kind++)
        if (!left[*kind])
            return false;
    for (const uint8_t *kind = kinds; *kind; kind++)
        left[*kind] = false;
    return true;
}

typedef VECTOR(Text) Names;

static Names name_expected(const Reader *reader) {
    Arena *arena = &reader->context->arena;
    bool left[UNKNOWN_TOKEN];
    for (int kind = 0; kind < UNKNOWN_TOKEN; kind++)
        left[kind] = reader_accepts(reader, kind);
    Names names = {0};
    for (const TokenGroup *phrase = reader->syntax->phrases; *phrase->kinds; phrase++)
        if (take_kinds(left, phrase->kinds) && *phrase->words)
            PUSH(arena, names, text_of(phrase->words));
    FOR_SPELLINGS(reader) {
        const char *quote = ascii_is_upper(spelling->text[0]) ? "" : "'";
        if (left[spelling->kind])
            PUSH(arena, names, text_format(arena, "%s%s%s", quote, spelling->text, quote));
    }
    if (left[END_OF_TEXT])
        PUSH(arena, names, TEXT("the end"));
    return names;
}

static Text describe_expected(const Reader *reader) {
    Names names = name_expected(reader);
    Buffer out = {.arena = &reader->context->arena};
    for (size_t i = 0; i < names.count; i++) {
        buffer_add_string(&out, !i ? "" : i + 1 < names.count ? ", " : " or ");
        buffer_add(&out, names.items[i]);
    }
    return buffer_text(&out);
}

static void report_early_end(const Reader *reader, Text expected) {
    Context *context = reader->context;
    uint32_t end = reader->previous.span.end ? reader->previous.span.end : reader->source->offset;
    report_error(context, (Span){end, end}, "expected %s, but the text ends", expected.bytes);
    if (!reader->open.count)
        return;
    LexToken bracket = reader->open.items[reader->open.count - 1];
    report_help(context, "the '%.*s' on line %zu is not closed", TEXT_ARGUMENTS(bracket.text),
                source_place(context, bracket.span.start).line);
}

static void report_unexpected(const Reader *reader, Text expected, LexToken token) {
    Context *context = reader->context;
    report_error(context, token.span, "expected %s, but found '%.*s'", expected.bytes,
                 TEXT_ARGUMENTS(diagnostic_quote(context, token.span)));
    Suggestion suggestion = {.word = token.text};
    if (token.kind == UNKNOWN_TOKEN || token.kind == reader->syntax->terminals[TERMINAL_WORD])
        offer_keywords(reader, &suggestion);
    if (suggestion.best.length)
        report_suggestion(context, token.span, suggestion.best);
    if (reader->syntax->advise)
        reader->syntax->advise(reader, token);
}

static bool is_one_of(LexToken token, const char *characters) {
    return token.text.length == 1 && strchr(characters, token.text.bytes[0]);
}

// After a restart, a bracket may close one that came before it.
static void report_token(const Reader *reader, LexToken token) {
    if (token.kind == END_OF_TEXT)
        report_early_end(reader, describe_expected(reader));
    else if (!reader->restart || reader->open.count || !is_one_of(token, ")]}"))
        report_unexpected(reader, describe_expected(reader), token);
}

static bool is_restart(const Reader *reader, const char *line) {
    LexToken word = {.text = {line, 0}};
    while (is_name_byte(line[word.text.length]) || line[word.text.length] == ':')
        word.text.length++;
    return line > reader->source->text.bytes && line[-1] == '\n' && line != reader->restart &&
           word.text.length && reader_classify(reader, &word) &&
           memchr(reader->syntax->restarts, word.kind, sizeof reader->syntax->restarts);
}

// Goes on from the wrong token to a line that starts a new part. False if there is none.
static bool restart(Reader *reader, LexToken wrong) {
    const char *line = wrong.text.bytes;
    while (line && !is_restart(reader, line)) {
        line = strchr(line, '\n');
        line = line ? line + 1 : NULL;
    }
    if (!line)
        return false;
    void *engine = reader->syntax->automaton->start(&reader->context->arena, reader->parser);
    reader->syntax->automaton->finish(reader->engine);
    reader->engine = engine;
    reader->restart = reader->cursor = line;
    reader->open.count = 0;
    reader->previous = (LexToken){0};
    return true;
}

// Some phrases nest without brackets, as in ELSE IF. They deepen the parser's stack.
static void limit_nesting(Reader *reader, LexToken token) {
    enum { SYMBOLS_PER_LEVEL = 64 };
    Context *context = reader->context;
    if (is_one_of(token, "([{"))
        PUSH(&context->arena, reader->open, token);
    else if (is_one_of(token, ")]}") && reader->open.count)
        reader->open.count--;
    size_t levels = reader->syntax->automaton->depth(reader->engine) / SYMBOLS_PER_LEVEL;
    if (reader->open.count > context->limits.nesting || levels > context->limits.nesting)
        refuse_nesting(context, token.span);
}

static void outline_keywords(const Reader *reader, Outline *outline) {
    Arena *arena = &reader->context->arena;
    FOR_SPELLINGS(reader) {
        Buffer word = {.arena = arena};
        for (const char *at = spelling->text; *at; at++)
            buffer_add_byte(&word, (char)(reader->syntax->ignores_case ? ascii_lower(*at) : *at));
        table_set(arena, &outline->keywords, buffer_text(&word), outline);
    }
}

static bool accepts_terminal(const Reader *reader, Terminal terminal) {
    int kind = reader->syntax->terminals[terminal];
    return kind && reader_accepts(reader, kind);
}

static void outline_next_words(const Reader *reader, Outline *outline) {
    FOR_SPELLINGS(reader) {
        if (is_next_keyword(reader, spelling))
            PUSH(&reader->context->arena, outline->next_keywords, text_of(spelling->text));
    }
    if (accepts_terminal(reader, TERMINAL_PNAME_LN))
        outline->next_kinds |= 1U << WORD_CLASS | 1U << WORD_PROPERTY | 1U << WORD_NAME;
    if (accepts_terminal(reader, TERMINAL_VAR))
        outline->next_kinds |= 1U << WORD_VARIABLE;
    outline->takes_bare_names = accepts_terminal(reader, TERMINAL_WORD);
}

// Lemon reduces before it finds a token wrong, and so forgets what else might have come. Each token
// is therefore tried first.
static void read_tokens(Reader *reader) {
    Outline *outline = reader->context->outline;
    if (outline)
        outline_keywords(reader, outline);
    for (;;) {
        LexToken token = reader->syntax->next_token(reader);
        if (outline && outline->completes && !token.text.length && !*reader->cursor)
            outline_next_words(reader, outline);
        if (!reader_accepts(reader, token.kind)) {
            report_token(reader, token);
            if (!restart(reader, token))
                context_stop(reader->context);
            continue;
        }
        limit_nesting(reader, token);
        if (outline && outline->transcript && !reader->restart)
            transcript_add(outline->transcript, reader, token);
        reader->syntax->automaton->feed(reader->engine, token);
        // Only a syntax error matters to the formatter, not what the grammar's actions report.
        if (outline && outline->transcript && !reader->restart)
            reader->context->diagnostics.count = reader->context->error_count = 0;
        if (token.kind == END_OF_TEXT)
            return;
        reader->previous = token;
    }
}

// Lemon's stack is on the heap, so a longjmp is caught here to free it, and is then passed on.
void reader_run(Reader *reader) {
    Context *context = reader->context;
    reader->engine = reader->syntax->automaton->start(&context->arena, reader->parser);
    index_spellings(reader);
    jmp_buf outer;
    memcpy(outer, context->escape, sizeof outer);
    int escape = setjmp(context->escape);
    if (!escape)
        read_tokens(reader);
    reader->syntax->automaton->finish(reader->engine);
    memcpy(context->escape, outer, sizeof outer);
    if (escape || reader->restart)
        longjmp(context->escape, escape ? escape : ESCAPE_REFUSED);
}

void reader_read(Context *context, const TokenSyntax *syntax, void *parser, const Source *source) {
    reader_run(&(Reader){context, syntax, parser, source, .cursor = source->text.bytes});
}
