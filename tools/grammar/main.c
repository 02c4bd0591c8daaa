// compile-grammar GRAMMAR HEADER TABLES: reads a Montague grammar, and writes it as C.
#include <stdlib.h>

#include "tools/grammar/written_grammar.h"

void fail_at(const GrammarToken *where, const char *message) {
    (void)fprintf(stderr, "%s:%d: error: %s, at '%.*s'\n", where->path, where->line, message,
                  TEXT_ARGUMENTS(where->text));
    exit(EXIT_FAILURE);
}

typedef struct {
    Grammar *grammar;
    const GrammarToken *next;
} GrammarReader;

static bool accept(GrammarReader *reader, const char *sign) {
    bool found = is_sign(reader->next, sign);
    reader->next += found;
    return found;
}

static GrammarToken *expect(GrammarReader *reader, LexemeKind kind) {
    if (reader->next->kind != kind)
        fail_at(reader->next, "unexpected");
    return (GrammarToken *)reader->next++;
}

// Reference = (WORD ("<" Reference ">")? | STRING)
static WrittenItem read_reference(GrammarReader *reader) {
    WrittenItem reference = {
        .name = expect(reader, reader->next->kind == LEX_STRING ? LEX_STRING : LEX_WORD)};
    if (accept(reader, "<")) {
        WrittenItem *argument = NEW(reader->grammar->arena, WrittenItem);
        *argument = read_reference(reader);
        reference.argument = argument;
        if (!accept(reader, ">"))
            fail_at(reader->next, "expected '>'");
    }
    return reference;
}

// Item = ("&" | "!") Reference | Reference ("?" | "*")?
static WrittenItem read_item(GrammarReader *reader) {
    const GrammarToken *mode = accept(reader, "&") || accept(reader, "!") ? reader->next - 1 : NULL;
    WrittenItem item = read_reference(reader);
    if (!mode && (accept(reader, "?") || accept(reader, "*")))
        mode = reader->next - 1;
    if (mode)
        item.mode = mode->text.bytes[0];
    return item;
}

// Alternative = ("ε" | Item*) ("{" term "}")?
static Alternative read_alternative(GrammarReader *reader) {
    Alternative alternative = {.start = reader->next, .is_everyday = reader->grammar->is_everyday};
    accept(reader, "ε");
    while (!reader->next->starts_line && !is_sign(reader->next, "|") &&
           !is_sign(reader->next, "{")) {
        WrittenItem item = read_item(reader);
        PUSH(reader->grammar->arena, alternative.items, item);
    }
    if (accept(reader, "{")) {
        alternative.meaning = reader->next;
        while (!accept(reader, "}"))
            if (reader->next++->starts_line)
                fail_at(alternative.meaning, "this term has no '}'");
    }
    return alternative;
}

static void insert_alternative(Arena *arena, Definition *definition, size_t place,
                               Alternative alternative) {
    PUSH(arena, definition->alternatives, alternative);
    Alternative *items = definition->alternatives.items;
    for (size_t i = definition->alternatives.count - 1; i > place; i--)
        items[i] = items[i - 1];
    items[place] = alternative;
}

// Definition = Reference (STRING? "=" | "+=" | "^=") Alternative ("|" Alternative)*
static void read_definition(GrammarReader *reader) {
    Arena *arena = reader->grammar->arena;
    WrittenItem head = read_reference(reader);
    Definition *definition = table_get(&reader->grammar->definitions, head.name->text);
    if (!definition) {
        definition = NEW(arena, Definition);
        *definition = (Definition){.name = head.name->text, .has_parameter = head.argument};
        table_set(arena, &reader->grammar->definitions, definition->name, definition);
    }
    if (reader->next->kind == LEX_STRING)
        definition->description = reader->next++->text;
    bool is_extended = definition->alternatives.count;
    size_t place = is_extended && is_sign(reader->next, "^=") ? 0 : definition->alternatives.count;
    if (!(is_extended ? accept(reader, "+=") || accept(reader, "^=") : accept(reader, "=")))
        fail_at(head.name, "expected '=' after a new name, or '+=' or '^=' after a known one");
    do
        insert_alternative(arena, definition, place++, read_alternative(reader));
    while (accept(reader, "|"));
}

static void read_file(Grammar *grammar, const char *path);

// Directive = "%everyday" | "%include" STRING | "%reserved" WORD* | ("%token" | "%words") WORD
// STRING
static void read_directive(GrammarReader *reader) {
    Grammar *grammar = reader->grammar;
    Text directive = reader->next++->text;
    if (TEXT_IS(directive, "%everyday")) {
        grammar->is_everyday = true;
        return;
    }
    if (TEXT_IS(directive, "%include")) {
        Text folder = {grammar->path, (size_t)(strrchr(grammar->path, '/') + 1 - grammar->path)};
        read_file(grammar,
                  text_join(grammar->arena, folder, expect(reader, LEX_STRING)->text).bytes);
        return;
    }
    if (TEXT_IS(directive, "%reserved")) {
        while (!reader->next->starts_line) {
            GrammarToken *word = expect(reader, LEX_WORD);
            table_set(grammar->arena, &grammar->reserved, word->text, word);
        }
        return;
    }
    Table *table = TEXT_IS(directive, "%token") ? &grammar->tokens : &grammar->word_sets;
    Text name = expect(reader, LEX_WORD)->text;
    table_set(grammar->arena, table, name, expect(reader, LEX_STRING));
}

static FILE *open_or_exit(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    return file;
}

static void read_file(Grammar *grammar, const char *path) {
    FILE *in = open_or_exit(path, "r");
    Buffer text = {.arena = grammar->arena};
    for (int byte = 0; (byte = fgetc(in)) != EOF;)
        buffer_add_byte(&text, (char)byte);
    (void)fclose(in);
    GrammarReader reader = {grammar, lex_grammar(grammar->arena, path, buffer_text(&text).bytes)};
    while (reader.next->kind != LEX_END)
        (reader.next->kind == LEX_DIRECTIVE ? read_directive : read_definition)(&reader);
}

static bool compile(Arena *arena, char **paths) {
    Grammar grammar = {.arena = arena, .path = paths[0]};
    read_file(&grammar, paths[0]);
    FILE *header = open_or_exit(paths[1], "w");
    FILE *tables = open_or_exit(paths[2], "w");
    write_tables(&grammar, header, tables);
    return (fclose(header) | fclose(tables)) == 0;
}

int main(int count, char **words) {
    jmp_buf escape;
    if (count != 4 || setjmp(escape))
        return EXIT_FAILURE;
    Arena arena = {.escape = &escape};
    bool is_written = compile(&arena, words + 1);
    arena_free(&arena);
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
