// "Did you mean": the nearest of some candidates to a word.
#ifndef SUPPORT_SPELLING_H
#define SUPPORT_SPELLING_H

#include "support/text.h"

// Start one as `Suggestion suggestion = {.word = word}`.
typedef struct {
    Text word;
    Text best; // empty while no candidate is near enough
    size_t distance;
} Suggestion;

// Returns whether the candidate is the best so far.
bool suggestion_offer(Suggestion *suggestion, Text candidate);

#endif
