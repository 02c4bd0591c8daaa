// What a front end tells an editor about the words of a source, besides its program.
#ifndef SUPPORT_OUTLINE_H
#define SUPPORT_OUTLINE_H

#include "support/context.h"
#include "support/table.h"

typedef enum {
    WORD_KEYWORD,
    WORD_CLASS,
    WORD_PROPERTY,
    WORD_NAME,
    WORD_VARIABLE,
    WORD_FUNCTION,
    WORD_STRING,
    WORD_NUMBER,
    WORD_COMMENT,
    WORD_SIGN,
} WordKind;

typedef struct {
    Span span;
    WordKind kind;
} Word;

typedef VECTOR(Word) Words;

// Lives in the context's arena. The caller zeroes it before each compilation.
typedef struct Outline {
    Words words;    // in order; may leave out those whose spelling shows their kind
    Table keywords; // of a language that lists no words; in small letters if it ignores case

    bool completes; // set by the caller: the text is cut short, and these may come next
    VECTOR(Text) next_keywords;
    unsigned next_kinds; // a bit for each WordKind
    bool takes_bare_names;

    struct Transcript *transcript; // set by the formatter, to have every token recorded
} Outline;

#endif
