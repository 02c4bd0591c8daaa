// How the data might spell the words of a sentence. A server finds a term only by its exact
// spelling.
#ifndef DRIVER_SESSION_CANDIDATES_H
#define DRIVER_SESSION_CANDIDATES_H

#include "support/table.h"

// Sets of texts, the likeliest first. They have only letters, digits, spaces and _ - ' and '.'.
typedef struct {
    Table labels;      // "Tom Vale", "city"
    Table identifiers; // "knows", "familyName", "hasManager", "Tom_Vale"
} Candidates;

Candidates candidates_of(Arena *arena, Text sentence);

#endif
