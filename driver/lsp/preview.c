// Shows what the text at the cursor became: as a hover, and as a preview with its patterns marked.
#include "driver/lsp/features.h"

enum { MOST_LINES = 60, MOST_TYPES = 12 };

static bool translate_with_map(const Request *request) {
    request->document->compiler->keeps_map = true;
    return unit_translate(request->document, request->unit) == SQUALL_OK;
}

static size_t size_of(TextRange range) {
    return range.end - range.start;
}

// Whether the span holds the word at the cursor, and is shorter than the best so far.
static bool is_closer(const Request *request, Span span, TextRange word, TextRange *best) {
    TextRange range = {0};
    if (!unit_locate(request->unit, span, &range) || range.start > word.start ||
        range.end < word.end || (best->end && size_of(range) >= size_of(*best)))
        return false;
    *best = range;
    return true;
}

// Of a plan, the innermost step that the word is in. Otherwise all of the output.
static Text translation_of(const Request *request, TextRange word) {
    const SquallCompiler *compiler = request->document->compiler;
    Text text = text_of(compiler->output);
    TextRange best = {0};
    for (size_t i = 0; i < compiler->map.count && !program_is_pure(&compiler->program); i++) {
        Mapping mapping = compiler->map.items[i];
        if (mapping.term->op == OP_NOTHING && is_closer(request, mapping.term->span, word, &best))
            text = (Text){compiler->output + mapping.start, mapping.end - mapping.start};
    }
    return text;
}

// The fence is longer than any run of backticks in the text.
static void add_block(Buffer *out, const char *language, Text text) {
    Buffer fence = {.arena = out->arena};
    buffer_add_string(&fence, "```");
    Text lines = text_copy(out->arena, text);
    while (strstr(lines.bytes, buffer_text(&fence).bytes))
        buffer_add_byte(&fence, '`');
    buffer_format(out, "%s%s\n", fence.bytes, language);
    for (size_t count = 0; lines.length && count < MOST_LINES; count++) {
        buffer_add(out, text_split(&lines, '\n'));
        buffer_add_byte(out, '\n');
    }
    buffer_format(out, "%s%s\n", lines.length ? "…\n" : "", fence.bytes);
}

static void add_type(Buffer *out, const char *sigil, Text name, Text type) {
    buffer_format(out, "%s%.*s%s%.*s\n", sigil, TEXT_ARGUMENTS(name), name.length ? ": " : "",
                  TEXT_ARGUMENTS(type));
}

static void add_variable_type(Buffer *out, const Variable *variable) {
    add_type(out, "?", variable->name, text_of(kinds_name(variable->expected)));
}

// The type of what the word names, or of the innermost thing around it that has one.
static Text type_of_word(const Request *request, TextRange word) {
    const Program *program = &request->document->compiler->program;
    Text name = editable_slice(&request->document->content, word);
    name = text_slice(name, *name.bytes == '?' || *name.bytes == '$', name.length);
    Buffer out = {.arena = request->arena};
    FOR_TERMS (occurrence, program->typed)
        if (!out.length && text_equal(occurrence->variable->name, name))
            add_variable_type(&out, occurrence->variable);
    const Typing *closest = NULL;
    TextRange best = {0};
    for (size_t i = 0; i < program->typings.count; i++)
        if (text_equal(program->typings.items[i].name, name))
            add_type(&out, "", name, program->typings.items[i].type);
        else if (is_closer(request, program->typings.items[i].span, word, &best))
            closest = &program->typings.items[i];
    if (closest && !out.length)
        add_type(&out, "", closest->name, closest->type);
    return buffer_text(&out);
}

static Text known_types(const Request *request) {
    Buffer out = {.arena = request->arena};
    size_t count = 0;
    FOR_TERMS (occurrence, request->document->compiler->program.typed)
        if (occurrence->variable->expected != KINDS_ANY && count++ < MOST_TYPES)
            add_variable_type(&out, occurrence->variable);
    return buffer_text(&out);
}

static const char *language_of_output(const SquallCompiler *compiler) {
    return program_is_pure(&compiler->program) ? "sparql" : "plan";
}

json_t *describe_at_cursor(const Request *request) {
    const Word *found = word_at(request->unit, request->cursor);
    if (!found || found->kind == WORD_COMMENT || !translate_with_map(request))
        return json_null();
    TextRange word = range_in(request->unit, found->span);
    Buffer out = {.arena = request->arena};
    Text types = type_of_word(request, word);
    types = types.length ? types : known_types(request);
    if (types.length)
        add_block(&out, "text", types);
    add_block(&out, "sparql", translation_of(request, word));
    return json_pack("{s{ssso}so}", "contents", "kind", "markdown", "value",
                     json_of_text(buffer_text(&out)), "range",
                     json_of_range(&request->document->content, word));
}

static bool is_pattern(const Term *term) {
    return term->op == OP_TRIPLE || term->op == OP_FILTER || term->op == OP_BIND ||
           term->op == OP_VALUES || term->op == OP_AS || term->op == OP_ASCENDING ||
           term->op == OP_DESCENDING;
}

// A whole query and a variable are left out, as their spans cover more than one phrase.
static bool is_telling(const Request *request, const Mapping *mapping) {
    Operator op = mapping->term->op;
    return op != OP_REQUEST && op != OP_GROUP &&
           mapping != request->document->compiler->map.items &&
           (op != OP_VARIABLE || request->document->language != &squall_language);
}

// The shortest stretch of the source around the word that produced any output.
static TextRange phrase_around(const Request *request, TextRange word) {
    SourceMap map = request->document->compiler->map;
    TextRange phrase = {0};
    for (size_t i = 0; i < map.count; i++)
        if (is_telling(request, &map.items[i]))
            is_closer(request, map.items[i].term->span, word, &phrase);
    return phrase;
}

static bool is_value(const Term *term) {
    return term->op == OP_VARIABLE || term->op == OP_RDF ||
           operator_has(term->op, TRAIT_EXPRESSION | TRAIT_PATH | TRAIT_AGGREGATOR);
}

// For a value, the pattern that contains it, if any. Otherwise the term itself.
static TextRange pattern_around(SourceMap map, size_t index) {
    const Mapping *inner = &map.items[index];
    const Mapping *outer = inner;
    while (outer > map.items && (outer->end < inner->end || is_value(outer->term)))
        outer--;
    const Mapping *chosen = is_pattern(outer->term) ? outer : inner;
    return (TextRange){chosen->start, chosen->end};
}

static json_t *marks_of(const Request *request, TextRange phrase, const EditableText *output) {
    SourceMap map = request->document->compiler->map;
    json_t *marks = json_array();
    size_t marked = 0; // up to here
    for (size_t i = 0; i < map.count; i++) {
        TextRange source = {0};
        if (map.items[i].start < marked || !is_telling(request, &map.items[i]) ||
            !unit_locate(request->unit, map.items[i].term->span, &source) ||
            source.start != phrase.start || source.end != phrase.end)
            continue;
        TextRange pattern = pattern_around(map, i);
        json_array_append_new(marks, json_of_range(output, pattern));
        marked = pattern.end;
    }
    return marks;
}

json_t *preview_at_cursor(const Request *request) {
    const OpenDocument *document = request->document;
    const SquallCompiler *compiler = document->compiler;
    if (!translate_with_map(request))
        return json_pack("{so}", "error", json_of_text(text_of(compiler->error)));
    const Word *word = word_at(request->unit, request->cursor);
    TextRange phrase =
        word ? phrase_around(request, range_in(request->unit, word->span)) : (TextRange){0};
    EditableText output = {.arena = {.escape = request->arena->escape}};
    editable_replace(&output, (TextRange){0}, text_of(compiler->output));
    json_t *preview = json_pack(
        "{sosssoso}", "text", json_of_text(output.text), "kind", language_of_output(compiler),
        "phrase", phrase.end ? json_of_range(&document->content, phrase) : json_null(), "patterns",
        phrase.end ? marks_of(request, phrase, &output) : json_array());
    arena_free(&output.arena);
    return preview;
}
