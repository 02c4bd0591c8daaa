// Go to definition: where a variable is introduced, a function or prefix is declared, or a schema
// describes a name.
#include "driver/lsp/features.h"
#include "ir/core/variable_sets.h"
#include "support/filesystem.h"

static json_t *location_in_document(const OpenDocument *document, TextRange range) {
    return json_pack("{soso}", "uri", json_of_text(document->uri), "range",
                     json_of_range(&document->content, range));
}

typedef struct {
    Arena *arena;
    const Unit *unit;
    TextRange word;
    Table earliest;                    // from the bytes of a variable's number to a TextRange
    VECTOR(const TextRange *) of_word; // those of the variables that the word stands for
} Occurrences;

static void note_occurrence(Occurrences *found, const Term *term) {
    TextRange range = {0};
    if (!is_variable(term) || !unit_locate(found->unit, term->span, &range))
        return;
    Text key = variable_key(term);
    TextRange *earliest = table_get(&found->earliest, key);
    if (!earliest) {
        table_set(found->arena, &found->earliest, key, earliest = NEW(found->arena, TextRange));
        *earliest = range;
    }
    if (range.start < earliest->start)
        *earliest = range;
    if (range.start == found->word.start && range.end == found->word.end)
        PUSH(found->arena, found->of_word, earliest);
}

// No pass has checked the term's depth yet, so this keeps its own stack.
static void find_occurrences(Occurrences *found, Term *program) {
    VECTOR(Term *) waiting = {0};
    PUSH(found->arena, waiting, program);
    while (waiting.count) {
        const Term *term = waiting.items[--waiting.count];
        note_occurrence(found, term);
        FOR_ARGUMENTS (argument, term)
            PUSH(found->arena, waiting, argument);
    }
}

// The first place of the variable that the word stands for, which may be the word itself.
static json_t *find_variable(const Request *request, TextRange word) {
    OpenDocument *document = request->document;
    Occurrences found = {.arena = request->arena, .unit = request->unit, .word = word};
    unit_parse(document, request->unit, request->unit->range.end, false);
    if (document->compiler->program.term)
        find_occurrences(&found, document->compiler->program.term);
    TextRange first = word;
    for (size_t i = 0; i < found.of_word.count; i++)
        if (found.of_word.items[i]->start < first.start)
            first = *found.of_word.items[i];
    return first.start < word.start ? location_in_document(document, first) : NULL;
}

// The first word with this spelling. Unless `keyword` is empty, it must follow that keyword.
static json_t *find_word(const OpenDocument *document, Text keyword, Text spelling) {
    for (size_t i = 0; i < document->analysis.units.count; i++) {
        const Unit *unit = &document->analysis.units.items[i];
        Text before = TEXT("");
        for (size_t j = 0; j < unit->words.count; j++) {
            TextRange range = range_in(unit, unit->words.items[j].span);
            Text word = editable_slice(&document->content, range);
            if (text_equal(word, spelling) && text_equal_ignoring_case(before, keyword))
                return location_in_document(document, range);
            before = text_slice(word, *word.bytes == '@', word.length);
        }
    }
    return NULL;
}

static bool is_in_name(char byte) {
    return is_name_byte(byte) || byte == '-';
}

// The RDF parsers record no positions, so this searches the text. A description starts a line with
// its subject, or in XML gives it in an attribute. Failing that, any mention will do.
static TextRange place_of_name(Text text, Text name) {
    TextRange mention = {0};
    for (Text rest = text; rest.length;) {
        Text line = text_split(&rest, '\n');
        size_t indent = strspn(line.bytes, " \t");
        for (size_t i = indent; line.bytes[indent] != '#' && i + name.length <= line.length; i++) {
            if (!text_starts_with(text_slice(line, i, line.length), name) ||
                (i && is_in_name(line.bytes[i - 1])) ||
                (is_in_name(line.bytes[i + name.length]) && !text_ends_with(name, TEXT(":"))))
                continue;
            size_t start = (size_t)(line.bytes - text.bytes) + i;
            Text before = text_slice(line, indent, i);
            size_t attribute = text_find(before, '=');
            if ((!indent && !text_has(before, ' ')) ||
                text_ends_with(text_slice(before, 0, attribute), TEXT("rdf:about")))
                return (TextRange){start, start + name.length};
            mention = mention.end ? mention : (TextRange){start, start + name.length};
        }
    }
    return mention;
}

typedef struct {
    const Request *request;
    const char *path;
    Text name;
    json_t **location;
} VariableSearch;

static SquallStatus search_file(SquallCompiler *compiler, const void *argument) {
    const VariableSearch *search = argument;
    Text text = file_add_source(&compiler->work, search->path)->text;
    TextRange range = place_of_name(text, search->name);
    if (!range.end)
        return SQUALL_OK;
    EditableText content = {.arena = {.escape = search->request->arena->escape}};
    editable_replace(&content, (TextRange){0}, text);
    *search->location =
        json_pack("{soso}", "uri", json_of_path(search->request->arena, search->path), "range",
                  json_of_range(&content, range));
    arena_free(&content.arena);
    return SQUALL_OK;
}

// Looks in the files that these options, with '|' between them, name.
static json_t *find_in_files(const Request *request, const char *options, Text name) {
    SquallCompiler *compiler = request->document->compiler;
    json_t *location = NULL;
    for (size_t i = 0; i < compiler->given.count && name.length && !location; i++) {
        VariableSearch search = {request, compiler->given.items[i].value, name, &location};
        context_reset(&compiler->work);
        if (option_choice(compiler->given.items[i].name, options) >= 0)
            compiler_attempt(compiler, &compiler->work, search_file, &search, SQUALL_FAILED);
    }
    return location;
}

// The local name without SQUALL's affixes: ex:know-s gives know.
static Text stem_of(Text word) {
    static const char endings[][5] = {"-s", "-es", "-ed", "-ing", ">"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        word.length -= text_ends_with(word, text_of(endings[i])) ? strlen(endings[i]) : 0;
    if (text_starts_with(word, TEXT("is-")) || text_starts_with(word, TEXT("are-")))
        text_split(&word, '-');
    return iri_local_name(word);
}

json_t *find_definition(const Request *request) {
    const OpenDocument *document = request->document;
    const Word *word = word_at(request->unit, request->cursor);
    if (!word || word->kind == WORD_KEYWORD || word->kind > WORD_FUNCTION)
        return json_null();
    TextRange range = range_in(request->unit, word->span);
    Text text = editable_slice(&document->content, range);
    Text prefix = {text.bytes, text_find(text, ':') + 1};
    json_t *found = NULL;
    if (prefix.length <= text.length && request->cursor + 1 < range.start + prefix.length) {
        found = find_word(document, TEXT("prefix"), prefix);
        found = found ? found : find_in_files(request, "prologue", prefix);
    }
    found = found ? found : find_variable(request, range);
    found = found ? found : find_word(document, TEXT("function"), text);
    if (!found && word->kind != WORD_VARIABLE)
        found = find_in_files(request, "schema|kb|vocabulary", stem_of(text));
    return found ? found : json_null();
}
