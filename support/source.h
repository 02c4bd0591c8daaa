// Source text as people save it, and places in it.
#ifndef SUPPORT_SOURCE_H
#define SUPPORT_SOURCE_H

#include "support/context.h"

typedef struct {
    const char *name;
    Text bytes;
    const char *encoding; // unless a byte-order mark gives another; NULL for Unicode
    uint32_t first_line;  // 0 means 1
} Input;

// Decodes the input to UTF-8 with LF line ends. Stops the compilation if that cannot be done.
const Source *source_add(Context *context, Input input);

// The encoding that the first bytes of a file show, when it is not UTF-8; otherwise NULL.
const char *source_detect_encoding(Text bytes);
// What to tell the user if the first bytes are those of an archive or a document; otherwise NULL.
const char *source_foreign_format(Text bytes);
bool source_knows_encoding(const char *encoding);
bool source_is_utf8(Text bytes);
// A copy with LF for CR and CRLF, and without a byte-order mark.
Text with_plain_line_ends(Arena *arena, Text text);

static inline Span source_span(const Source *source, const char *start, const char *end) {
    return (Span){source->offset + (uint32_t)(start - source->text.bytes),
                  source->offset + (uint32_t)(end - source->text.bytes)};
}

typedef struct {
    const Source *source; // NULL for no place
    size_t line, column;  // from 1; columns count characters
    Text line_text;
    size_t byte_in_line;
} Place;

Place source_place(const Context *context, uint32_t offset);
// What the user wrote there.
Text source_text(const Context *context, Span span);

#endif
