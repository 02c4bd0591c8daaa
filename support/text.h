// Slices of UTF-8 text, and a buffer that builds them in an arena.
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#include "support/arena.h"

// May hold NUL, and need not end in one.
typedef struct {
    const char *bytes;
    size_t length;
} Text;

#define TEXT(literal) ((Text){"" literal, sizeof(literal) - 1})
#define TEXT_IS(text, literal) text_equal(text, TEXT(literal))
// The arguments of a "%.*s".
#define TEXT_ARGUMENTS(text) (int)(text).length, (text).length ? (text).bytes : ""
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#define VPRINTF_LIKE(position) __attribute__((format(printf, position, 0)))

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_slice(Text text, size_t start, size_t end) {
    return (Text){start ? text.bytes + start : text.bytes, end - start}; // the bytes may be NULL
}

static inline bool text_equal(Text left, Text right) {
    return left.length == right.length &&
           (!left.length || memcmp(left.bytes, right.bytes, left.length) == 0);
}

static inline bool text_starts_with(Text text, Text prefix) {
    return text.length >= prefix.length && text_equal((Text){text.bytes, prefix.length}, prefix);
}

static inline bool text_ends_with(Text text, Text suffix) {
    return text.length >= suffix.length &&
           text_equal(text_slice(text, text.length - suffix.length, text.length), suffix);
}

static inline bool ascii_is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static inline bool ascii_is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static inline bool ascii_is_letter(char byte) {
    return ascii_is_lower(byte) || ascii_is_upper(byte);
}

static inline bool ascii_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline char ascii_lower(char byte) {
    return (char)(ascii_is_upper(byte) ? byte - 'A' + 'a' : byte);
}

// A letter, a digit, '_', or part of any character beyond ASCII.
static inline bool is_name_byte(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '_' || byte & 0x80;
}

// As strcmp: by bytes, which for UTF-8 is the order of code points.
static inline int text_compare(Text left, Text right) {
    size_t shared = left.length < right.length ? left.length : right.length;
    int order = shared ? memcmp(left.bytes, right.bytes, shared) : 0;
    return order ? order : (left.length > right.length) - (left.length < right.length);
}

bool text_equal_ignoring_case(Text left, Text right);
// The index of the first `byte`, or the length of the text.
size_t text_find(Text text, char byte);

static inline bool text_has(Text text, char byte) {
    return text_find(text, byte) < text.length;
}

// Whether the word is one of those in the list, which spaces separate.
bool is_listed(Text word, const char *list);
size_t text_count_characters(Text text);
// Takes one character off `*rest`, and gives its code point. A byte that starts none gives -1.
int text_take_character(Text *rest);
// The byte that an escape such as %20 at the start of the text stands for, or -1.
int text_escaped_byte(Text text);
// Decodes such escapes, except those of bytes below `least`. The result ends in NUL.
Text text_percent_decoded(Arena *arena, Text text, int least);
// Writes such an escape for each byte that `is_kept` refuses.
Text text_percent_encoded(Arena *arena, Text text, bool (*is_kept)(char byte));
// Takes what precedes the first `separator` off `*rest`, with the separator.
Text text_split(Text *rest, char separator);
// These three give text that ends in NUL.
Text text_copy(Arena *arena, Text text);
Text text_join(Arena *arena, Text left, Text right);
PRINTF_LIKE(2) Text text_format(Arena *arena, const char *format, ...);

// Start one as `Buffer buffer = {.arena = arena}`.
typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
    size_t most; // the length that it is not expected to pass; may be 0
} Buffer;

// Makes room for this many bytes more.
void buffer_reserve(Buffer *buffer, size_t count);

// Lengthens the buffer, and returns the place of the new bytes.
static inline char *buffer_extend(Buffer *buffer, size_t count) {
    if (buffer->length + count >= buffer->capacity)
        buffer_reserve(buffer, count);
    char *added = buffer->bytes + buffer->length;
    buffer->length += count;
    added[count] = '\0';
    return added;
}

static inline void buffer_add(Buffer *buffer, Text text) {
    if (text.length)
        memcpy(buffer_extend(buffer, text.length), text.bytes, text.length);
}

static inline void buffer_add_byte(Buffer *buffer, char byte) {
    *buffer_extend(buffer, 1) = byte;
}

static inline void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

void buffer_add_spaces(Buffer *buffer, size_t count);
void buffer_add_code_point(Buffer *buffer, int code_point);
void buffer_add_number(Buffer *buffer, size_t number);
PRINTF_LIKE(2) void buffer_format(Buffer *buffer, const char *format, ...);
VPRINTF_LIKE(2) void buffer_format_list(Buffer *buffer, const char *format, va_list arguments);
// The contents, followed by NUL.
Text buffer_text(const Buffer *buffer);

#endif
