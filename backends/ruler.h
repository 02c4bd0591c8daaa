// Turns byte offsets in one text into lines and columns, each in constant time.
#ifndef BACKENDS_RULER_H
#define BACKENDS_RULER_H

#include "support/context.h"

typedef struct {
    size_t line, column;
} LineColumn;

typedef struct {
    Text text;
    size_t offset; // of its first byte
    LineColumn *marks;
} Ruler;

Ruler ruler_new(Arena *arena, Text text, size_t offset, size_t first_line);
// For the program's own source, which is the first.
Ruler ruler_of_program(Context *context);
bool ruler_covers(const Ruler *ruler, size_t start, size_t end);
LineColumn ruler_position(const Ruler *ruler, size_t offset);

#endif
