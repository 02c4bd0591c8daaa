// The meanings in a file of words, read against the vocabulary when they are first needed.
#ifndef FRONTENDS_SQUALL_READING_MEANINGS_H
#define FRONTENDS_SQUALL_READING_MEANINGS_H

#include "frontends/squall/dictionary/glossary.h"

// Reports the faults of every meaning.
void check_glossary(Dictionary *dictionary);

// Of a synonym or a scale. It has no senses if the meaning is faulty.
const Lexeme *lexeme_of_meaning(Dictionary *dictionary, DefinedMeaning *meaning);

// The part of `given` that the meaning holds between. A faulty one holds of nothing.
SortPair fit_meaning(Dictionary *dictionary, DefinedMeaning *meaning, SortPair given, bool prefers);
// The meaning as a λ-term over its one or two things, in the senses that fit those sorts. Every
// part of it has the `span` of the word that uses it. The class of a name needs no test.
Term *term_of_meaning(Dictionary *dictionary, DefinedMeaning *meaning, SortPair sorts,
                      bool is_of_name, Span span);

#endif
