// Reads sentences in the words of the data. docs/words.md gives the rules.
#ifndef FRONTENDS_SQUALL_READING_SENTENCE_H
#define FRONTENDS_SQUALL_READING_SENTENCE_H

#include "frontends/squall/reading/reading.h"
#include "support/outline.h"

// Such a source has no sentences: it is only checked.
bool is_file_of_words(const char *path);
// Adds the defined phrases of the kinds that may come next.
void offer_defined_words(Program *program, Outline *outline);

// NULL without a vocabulary. Reads the files of words, and reports their faults.
Dictionary *dictionary_new(Program *program, const Source *source, ComposeParse *compose,
                           void *composer);

// NULL after an error, or if the sentence is to be composed as it is without a vocabulary.
Reading *read_in_words(Dictionary *dictionary, Tokens tokens);
// Gives the sentence's formula, once the whole text has been composed: a later "this" may still
// change its term.
Term *finish_reading(Reading *reading, bool is_update);

#endif
