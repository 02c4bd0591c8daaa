// A reading in English: the sentence itself, with what was inferred spelt out.
#ifndef FRONTENDS_SQUALL_READING_PARAPHRASE_H
#define FRONTENDS_SQUALL_READING_PARAPHRASE_H

#include "frontends/squall/reading/reading.h"

// Copies the source from `*done` to the reading's last changed word, and moves `*done` there. The
// reading has been expanded.
void add_paraphrase(Reading *reading, uint32_t *done, Buffer *out);
// The one sentence.
Text paraphrase_of(Reading *reading);
// The entry's prefixed name, or its IRI in brackets.
Text spell_entry(Dictionary *dictionary, const VocabularyEntry *entry);

#endif
