// A text that can be edited, with positions as the protocol counts them: in lines and UTF-16 units.
#ifndef DRIVER_LSP_EDITABLE_TEXT_H
#define DRIVER_LSP_EDITABLE_TEXT_H

#include <stdint.h>

#include "driver/lsp/channel.h"

// Byte offsets, from 0.
typedef struct {
    size_t start, end;
} TextRange;

// An empty one is zeroed, but for its arena's `escape`.
typedef struct {
    Arena arena;
    Text text;              // its lines end in LF
    VECTOR(uint32_t) lines; // where each starts
} EditableText;

void editable_replace(EditableText *content, TextRange range, Text text);

static inline Text editable_slice(const EditableText *content, TextRange range) {
    return text_slice(content->text, range.start, range.end);
}

size_t utf16_length(Text text);
size_t editable_line_of(const EditableText *content, size_t offset);

// A position past the end of its line, or of the text, is clamped to that end.
size_t editable_offset(const EditableText *content, const json_t *position);
TextRange editable_range(const EditableText *content, const json_t *range);
json_t *json_of_range(const EditableText *content, TextRange range);

#endif
