// Lays out a source of SPARQL, LDScript or LDQL. It changes only white space and the case of
// keywords, so the program stays the same.
#ifndef FRONTENDS_SYNTAX_FORMATTER_H
#define FRONTENDS_SYNTAX_FORMATTER_H

#include "frontends/syntax/token_reader.h"

// A token, with what the grammar says of its place.
typedef struct {
    Text text;          // a keyword has its usual spelling
    Text gap;           // the white space and comments before it
    bool is_keyword;    // or a built-in function
    bool is_function;   // a built-in one
    bool after_operand; // "||" could stand here
    bool after_element; // GRAPH could: a pattern's element has ended, or may have
    bool at_verb;       // `a` could
    bool after_string;  // "^^" could
} WrittenToken;

// A reader fills this in if its context's outline points to one. It ends with an empty token.
typedef struct Transcript {
    VECTOR(WrittenToken) lexemes;
    const char *end; // of the latest token
} Transcript;

// Notes a token that the reader is about to feed to its grammar.
void transcript_add(Transcript *transcript, const Reader *reader, LexToken token);

Text format_transcript(Arena *arena, const Transcript *transcript);

#endif
