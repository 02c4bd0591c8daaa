// What each word of a sentence can be. The parser then picks by context.
#ifndef FRONTENDS_SQUALL_READING_WORDS_H
#define FRONTENDS_SQUALL_READING_WORDS_H

#include "frontends/squall/syntax/keywords.h"

// A KNOWN token keeps the classes that the vocabulary gave it.
void classify_words(Program *program, Tokens tokens);
// The same, and then the hints.
void classify_sentence(Program *program, const Source *source, Tokens tokens);

bool names_property(TokenClass class);

#endif
