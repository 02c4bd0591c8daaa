// Cuts a sentence into the phrases that the dictionary knows, and makes one token of each.
#ifndef FRONTENDS_SQUALL_DICTIONARY_PHRASES_H
#define FRONTENDS_SQUALL_DICTIONARY_PHRASES_H

#include "frontends/squall/dictionary/senses.h"

// Some tokens in a row, taken as a name or as a common word.
typedef struct {
    size_t start, end;
    bool is_proper;
} Segment;

typedef VECTOR(Segment) Segments;

typedef struct {
    Tokens tokens;    // each is KNOWN
    Segments choices; // those of the segments that could have been cut otherwise
    size_t unknown_count;
} Segmentation;

// Takes the longest phrase at each place, but none that is `banned`. The words have been
// classified. One that is not known keeps all the classes that it had.
Segmentation segment_sentence(Dictionary *dictionary, Tokens words, Segments banned);
// The tokens as one phrase, with or without an article. Never NULL.
const Lexeme *lexeme_of_phrase(Dictionary *dictionary, Tokens words);

// Of a token that `segment_sentence` gave.
bool is_unknown_word(const Token *token);
// "Length", "year" and their kin are functions of a literal, in any vocabulary.
bool is_built_in_noun(const Token *token);

#endif
