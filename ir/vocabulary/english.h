// English words: their spelling without case or accents, and their inflections.
#ifndef IR_VOCABULARY_ENGLISH_H
#define IR_VOCABULARY_ENGLISH_H

#include "support/text.h"

// A set of these is `Inflections`. Spelling alone cannot tell "books" from "knows", so both are
// PLURAL | THIRD_PERSON, and "cited" is PAST | PAST_PARTICIPLE. The empty set is the base form.
enum {
    INFLECTION_PLURAL = 1 << 0,
    INFLECTION_THIRD_PERSON = 1 << 1,
    INFLECTION_PAST = 1 << 2,
    INFLECTION_PAST_PARTICIPLE = 1 << 3,
    INFLECTION_ING = 1 << 4,
    INFLECTION_COMPARATIVE = 1 << 5,
    INFLECTION_SUPERLATIVE = 1 << 6,
};
typedef unsigned Inflections;

typedef struct {
    Text base;
    Inflections inflections; // those of `base` that are spelt as the word is
} Lemma;

typedef VECTOR(Lemma) Lemmas;

// The words of a phrase in lower case, without accents or punctuation, and with one space between
// them: "St. Zoë's-Park" gives "st zoes park". It ends in NUL.
Text english_fold(Arena *arena, Text phrase);
// Splits the last part of an IRI at capitals, '_' and '-': "hasISBNCode" gives "has ISBN Code".
Text english_split(Arena *arena, Text identifier);

// Every base form that a folded word may be an inflection of, the word itself first. There is no
// dictionary, so some are no words: "cities" gives "city", but also "citie".
Lemmas english_lemmas(Arena *arena, Text word);
// One inflection of a base form in lower case: "city" and INFLECTION_PLURAL give "cities".
Text english_inflect(Arena *arena, Text base, Inflections inflection);

#endif
