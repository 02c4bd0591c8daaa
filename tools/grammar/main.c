// compile-grammar GRAMMAR HEADER TABLES: reads a Montague grammar, and writes it as C.
#include <stdlib.h>

#include "tools/grammar/grammar.h"

void fail_at(const Grammar *grammar, const Lexeme *where, const char *message) {
    (void)fprintf(stderr, "%s:%d: error: %s, at '%.*s'\n", grammar->path, where->line, message,
                  TEXT_ARGUMENTS(where->text));
    exit(EXIT_FAILURE);
}

typedef struct {
    Grammar *grammar;
    const Lexeme *next;
} Reader;

static bool accept(Reader *reader, const char *sign) {
    bool found = is_sign(reader->next, sign);
    reader->next += found;
    return found;
}

static Lexeme *expect(Reader *reader, LexemeKind kind) {
    if (reader->next->kind != kind)
        fail_at(reader->grammar, reader->next, "unexpected");
    return (Lexeme *)reader->next++;
}

// Reference = (WORD ("<" Reference ">")? | STRING)
static Reference read_reference(Reader *reader) {
    Reference reference = {
        .name = expect(reader, reader->next->kind == LEX_STRING ? LEX_STRING : LEX_WORD)};
    if (accept(reader, "<")) {
        Reference *argument = NEW(reader->grammar->arena, Reference);
        *argument = read_reference(reader);
        reference.argument = argument;
        if (!accept(reader, ">"))
            fail_at(reader->grammar, reader->next, "expected '>'");
    }
    return reference;
}

// Item = ("&" | "!") Reference | Reference ("?" | "*")?
static Reference read_item(Reader *reader) {
    const Lexeme *mode = accept(reader, "&") || accept(reader, "!") ? reader->next - 1 : NULL;
    Reference item = read_reference(reader);
    if (!mode && (accept(reader, "?") || accept(reader, "*")))
        mode = reader->next - 1;
    if (mode)
        item.mode = mode->text.bytes[0];
    return item;
}

// Alternative = ("ε" | Item*) ("{" term "}")?
static Alternative read_alternative(Reader *reader) {
    Alternative alternative = {.start = reader->next};
    accept(reader, "ε");
    while (!reader->next->starts_line && !is_sign(reader->next, "|") &&
           !is_sign(reader->next, "{")) {
        Reference item = read_item(reader);
        PUSH(reader->grammar->arena, alternative.items, item);
    }
    if (accept(reader, "{")) {
        alternative.meaning = reader->next;
        while (!accept(reader, "}"))
            if (reader->next++->starts_line)
                fail_at(reader->grammar, alternative.meaning, "this term has no '}'");
    }
    return alternative;
}

// Definition = Reference STRING? "=" Alternative ("|" Alternative)*
static void read_definition(Reader *reader) {
    Arena *arena = reader->grammar->arena;
    Reference head = read_reference(reader);
    Definition *definition = NEW(arena, Definition);
    definition->name = head.name->text;
    definition->has_parameter = head.argument;
    if (reader->next->kind == LEX_STRING)
        definition->description = reader->next++->text;
    if (table_get(&reader->grammar->definitions, definition->name) || !accept(reader, "="))
        fail_at(reader->grammar, head.name, "expected a new name and '='");
    do {
        Alternative alternative = read_alternative(reader);
        PUSH(arena, definition->alternatives, alternative);
    } while (accept(reader, "|"));
    table_set(arena, &reader->grammar->definitions, definition->name, definition);
}

// Directive = "%reserved" WORD* | ("%token" | "%words") WORD STRING
static void read_directive(Reader *reader) {
    Grammar *grammar = reader->grammar;
    Text directive = reader->next++->text;
    if (text_equal(directive, TEXT("%reserved"))) {
        while (!reader->next->starts_line) {
            Lexeme *word = expect(reader, LEX_WORD);
            table_set(grammar->arena, &grammar->reserved, word->text, word);
        }
        return;
    }
    Table *table = text_equal(directive, TEXT("%token")) ? &grammar->tokens : &grammar->word_sets;
    Text name = expect(reader, LEX_WORD)->text;
    table_set(grammar->arena, table, name, expect(reader, LEX_STRING));
}

static void read_grammar(Grammar *grammar, const Lexeme *lexemes) {
    Reader reader = {grammar, lexemes};
    while (reader.next->kind != LEX_END)
        (reader.next->kind == LEX_DIRECTIVE ? read_directive : read_definition)(&reader);
}

static FILE *open_or_exit(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    return file;
}

static bool compile(Arena *arena, char **paths) {
    FILE *in = open_or_exit(paths[0], "r");
    Buffer text = {.arena = arena};
    for (int byte = 0; (byte = fgetc(in)) != EOF;)
        buffer_add_byte(&text, (char)byte);
    Grammar grammar = {.arena = arena, .path = paths[0]};
    read_grammar(&grammar, lex_grammar(arena, buffer_text(&text).bytes));
    FILE *header = open_or_exit(paths[1], "w");
    FILE *tables = open_or_exit(paths[2], "w");
    write_tables(&grammar, header, tables);
    return (fclose(in) | fclose(header) | fclose(tables)) == 0;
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
