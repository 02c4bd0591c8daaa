// Semantic tokens: the kind of each word, for an editor to colour it by.
#include "driver/lsp/features.h"

json_t *semantic_token_legend(void) {
    static const char types[][12] = {
        [WORD_KEYWORD] = "keyword", [WORD_CLASS] = "class",       [WORD_PROPERTY] = "property",
        [WORD_NAME] = "enumMember", [WORD_VARIABLE] = "variable", [WORD_FUNCTION] = "function",
        [WORD_STRING] = "string",   [WORD_NUMBER] = "number",     [WORD_COMMENT] = "comment",
        [WORD_SIGN] = "operator",
    };
    json_t *names = json_array();
    for (size_t i = 0; i < COUNT_OF(types); i++)
        json_array_append_new(names, json_string(types[i]));
    return json_pack("{sos[]}", "tokenTypes", names, "tokenModifiers");
}

// Each token's position is relative to the start of the one before it.
typedef struct {
    const EditableText *content;
    json_t *numbers;
    size_t line, offset;
} Encoder;

static void add_token(Encoder *encoder, TextRange range, WordKind kind) {
    const EditableText *content = encoder->content;
    size_t line = editable_line_of(content, range.start);
    size_t from = line == encoder->line ? encoder->offset : content->lines.items[line];
    size_t numbers[] = {line - encoder->line,
                        utf16_length(editable_slice(content, (TextRange){from, range.start})),
                        utf16_length(editable_slice(content, range)), kind, 0};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        json_array_append_new(encoder->numbers, json_integer((json_int_t)numbers[i]));
    encoder->line = line;
    encoder->offset = range.start;
}

// Not every editor takes a token of several lines.
static void add_word(Encoder *encoder, TextRange range, WordKind kind) {
    while (range.start < range.end) {
        size_t end = range.start + text_find(editable_slice(encoder->content, range), '\n');
        if (end > range.start)
            add_token(encoder, (TextRange){range.start, end}, kind);
        range.start = end + 1;
    }
}

json_t *list_semantic_tokens(const Request *request) {
    const Analysis *analysis = &request->document->analysis;
    Encoder encoder = {.content = &request->document->content, .numbers = json_array()};
    for (const Unit *unit = analysis->units.items;
         unit < analysis->units.items + analysis->units.count; unit++)
        for (size_t i = 0; i < unit->words.count; i++)
            add_word(&encoder, range_in(unit, unit->words.items[i].span),
                     unit->words.items[i].kind);
    return json_pack("{so}", "data", encoder.numbers);
}
