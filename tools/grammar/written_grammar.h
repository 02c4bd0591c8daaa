// A Montague grammar as its file gives it, on its way to the tables of
// frontends/squall/syntax/grammar_tables.h.
#ifndef TOOLS_GRAMMAR_WRITTEN_GRAMMAR_H
#define TOOLS_GRAMMAR_WRITTEN_GRAMMAR_H

#include <stdio.h>

#include "support/table.h"

typedef enum { LEX_END, LEX_WORD, LEX_STRING, LEX_DIRECTIVE, LEX_SIGN } LexemeKind;

typedef struct {
    LexemeKind kind;
    Text text; // of a string, without its quotes
    const char *path;
    int line;
    bool starts_line;
} GrammarToken;

// A list that ends in LEX_END.
const GrammarToken *lex_grammar(Arena *arena, const char *path, const char *text);

// An item as written: a name, Name<Argument>, or "words".
typedef struct WrittenItem {
    const GrammarToken *name;
    const struct WrittenItem *argument;
    char mode; // '?', '*', '&', '!' or 0
} WrittenItem;

typedef struct {
    VECTOR(WrittenItem) items;
    const GrammarToken *start;
    const GrammarToken *meaning; // after its '{', or NULL
    bool is_everyday;
} Alternative;

typedef struct {
    Text name, description;
    bool has_parameter;
    VECTOR(Alternative) alternatives;
} Definition;

typedef struct {
    Arena *arena;
    const char *path;
    Table definitions; // to Definition
    Table tokens;      // to the GrammarToken of its description
    Table word_sets;   // to the GrammarToken of its words
    Table reserved;
    bool is_everyday; // "%everyday" has been read
} Grammar;

void write_tables(const Grammar *grammar, FILE *header, FILE *tables);

// The steps of every rule's meaning, and the strings that the tables refer to.
typedef struct {
    const Grammar *grammar;
    Buffer steps, strings;
    size_t step_count, string_length;
    Table string_offsets;
} Meanings;

size_t add_string(Meanings *meanings, Text text);
// `children` names each item of the rule, with empty text for one that has no meaning. Returns the
// index of the first step.
size_t add_meaning(Meanings *meanings, const GrammarToken *term, const Text *children,
                   size_t count);
// Whether the term is just `and` or `or` of two children.
bool only_joins(const GrammarToken *term, const Text *children, size_t count);

// The name is all letters.
Text upper_case(Arena *arena, Text name);
_Noreturn void fail_at(const GrammarToken *where, const char *message);

static inline bool is_sign(const GrammarToken *lexeme, const char *sign) {
    return lexeme->kind == LEX_SIGN && text_equal(lexeme->text, text_of(sign));
}

#endif
