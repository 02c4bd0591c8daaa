// A text that can be edited, with positions as the protocol counts them: in lines and UTF-16 units.
#ifndef DRIVER_LSP_SHEET_H
#define DRIVER_LSP_SHEET_H

#include <stdint.h>

#include "driver/lsp/channel.h"

// Byte offsets, from 0.
typedef struct {
    size_t start, end;
} Range;

// An empty one is zeroed, but for its arena's `escape`.
typedef struct {
    Arena arena;
    Text text;              // its lines end in LF
    VECTOR(uint32_t) lines; // where each starts
} Sheet;

void sheet_replace(Sheet *sheet, Range range, Text text);

static inline Text sheet_text(const Sheet *sheet, Range range) {
    return text_slice(sheet->text, range.start, range.end);
}

size_t utf16_length(Text text);
size_t sheet_line_of(const Sheet *sheet, size_t offset);

// What lies past the end of its line, or of the text, is at that end.
size_t sheet_offset(const Sheet *sheet, const json_t *position);
Range sheet_range(const Sheet *sheet, const json_t *range);
json_t *json_of_range(const Sheet *sheet, Range range);

#endif
