// A file of words: the phrases that it defines, and the tokens of their meanings.
#ifndef FRONTENDS_SQUALL_DICTIONARY_GLOSSARY_H
#define FRONTENDS_SQUALL_DICTIONARY_GLOSSARY_H

#include "frontends/squall/dictionary/senses.h"
#include "frontends/squall/syntax/lexer.h"

typedef enum {
    HEAD_SYNONYM,    // "America"
    HEAD_NOUN,       // "X is a major city"
    HEAD_ADJECTIVE,  // "X is major"
    HEAD_RELATION,   // "the size of X"
    HEAD_VERB,       // "X runs through Y"
    HEAD_PARTICIPLE, // "X is next to Y"
    HEAD_SCALE,      // "large" measures ...
} HeadKind;

#define DEFINED_SUBJECT "?subject"
#define DEFINED_OBJECT "?object"

typedef enum { MEANING_UNREAD, MEANING_BEING_READ, MEANING_READ } MeaningState;

// One of a definition's meanings, which ';' separates.
typedef struct DefinedMeaning {
    struct WordDefinition *definition;
    Span span;
    // A sentence about the variables below, or for a synonym or a scale a phrase. Then FORM_END.
    Tokens tokens;
    Tokens class_tokens; // likewise the "state" of ", for a state"; none if it is for any class
    bool is_reversed;
    MeaningState state;

    // Once it has been read, unless it is faulty.
    const VocabularyEntry *guard;
    const Lexeme *lexeme;    // of a phrase
    struct Reading *reading; // of a sentence
    Table fits;              // from the sorts that it was given to the SortPair that fits
} DefinedMeaning;

typedef struct WordDefinition {
    HeadKind kind;
    Span span;                // of its first phrase
    const Prologue *prologue; // of its file
    bool is_built_in;
    bool has_object; // it relates two things
    VECTOR(DefinedMeaning) meanings;
} WordDefinition;

typedef struct {
    HeadKind kind;
    Text words;    // folded, without the variables
    Text spelling; // the same as they are written
    WordDefinition *definition;
    bool is_inverse;  // its subject is the definition's object
    bool is_opposite; // on a scale
} Headword;

typedef VECTOR(const Headword *) Headwords;

typedef struct Glossary {
    VECTOR(WordDefinition *) definitions;
    Table headwords; // from a phrase, with the word that varies in its base form, to its Headwords
} Glossary;

// Adds a file to the glossary, or starts one if that is NULL. Reports the faults of syntax, and
// leaves out the definitions that have them.
Glossary *glossary_read(Program *program, Glossary *glossary, const Source *source);
Headwords glossary_find(const Glossary *glossary, Text words);

Glossary *glossary_read_built_in(Program *program);
// False only if no built-in phrase has this folded word.
bool built_in_words_may_have(Text word);

#endif
