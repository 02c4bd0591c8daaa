// What the compiler says of a word that it cannot read, or can read in several ways.
#ifndef FRONTENDS_SQUALL_READING_REFUSALS_H
#define FRONTENDS_SQUALL_READING_REFUSALS_H

#include "frontends/squall/reading/reading.h"

// Each run of words among the segmented tokens that the dictionary lacks.
void report_unknown_words(Dictionary *dictionary, Tokens tokens, Severity severity);
void report_unknown_phrase(Dictionary *dictionary, Span span, Roles roles, Severity severity);
// "Which dogs are heavy?" Returns whether there is such a word.
bool report_vague_adjective(Context *context, Tokens tokens);
// Of a bare word that stays the IRI that it spells, which the data lacks: in a question, and in an
// update, where only one that is close to a known word is suspect.
void warn_of_stranger(Dictionary *dictionary, const Token *word);
void warn_of_near_word(Dictionary *dictionary, const Token *word);

void report_conflict(Reading *reading, Severity severity);
// Shows the reading with each of the rivals. It changes the reading's choices.
void report_ambiguity(Reading *reading);
void warn_of_narrow_word(Dictionary *dictionary, const Token *word);
void warn_of_unused_words(Context *context, bool is_checked);
void report_loose_update(Reading *reading);
// Says what each word was taken for, unless it spells that. Warns if the data has none of it.
void remark_on_loose_words(Reading *reading, bool is_update);

#endif
