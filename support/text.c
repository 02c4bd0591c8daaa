// Slices of text, and the buffer that builds them.
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

bool text_equal_ignoring_case(Text left, Text right) {
    if (left.length != right.length)
        return false;
    for (size_t i = 0; i < left.length; i++)
        if (ascii_lower(left.bytes[i]) != ascii_lower(right.bytes[i]))
            return false;
    return true;
}

size_t text_find(Text text, char byte) {
    const char *found = text.length ? memchr(text.bytes, byte, text.length) : NULL;
    return found ? (size_t)(found - text.bytes) : text.length;
}

Text text_split(Text *rest, char separator) {
    Text first = {rest->bytes, text_find(*rest, separator)};
    *rest = text_slice(*rest, first.length + (first.length < rest->length), rest->length);
    return first;
}

Text text_join(Arena *arena, Text left, Text right) {
    char *bytes = arena_allocate(arena, left.length + right.length + 1);
    if (left.length)
        memcpy(bytes, left.bytes, left.length);
    if (right.length)
        memcpy(bytes + left.length, right.bytes, right.length);
    return (Text){bytes, left.length + right.length};
}

bool is_listed(Text word, const char *list) {
    for (Text rest = text_of(list); rest.length && word.length;)
        if (text_equal(text_split(&rest, ' '), word))
            return true;
    return false;
}

size_t text_count_characters(Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += (text.bytes[i] & 0xC0) != 0x80;
    return count;
}

int text_take_character(Text *rest) {
    utf8proc_int32_t code_point = -1;
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)rest->bytes,
                                             (utf8proc_ssize_t)rest->length, &code_point);
    *rest = text_slice(*rest, size < 0 ? 1 : (size_t)size, rest->length);
    return size > 0 ? code_point : -1;
}

int text_escaped_byte(Text text) {
    if (text.length < 3 || text.bytes[0] != '%')
        return -1;
    char digits[] = {text.bytes[1], text.bytes[2], 0};
    return strspn(digits, "0123456789ABCDEFabcdef") == 2 ? (int)strtol(digits, NULL, 16) : -1;
}

Text text_percent_decoded(Arena *arena, Text text, int least) {
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        int byte = text_escaped_byte(text_slice(text, i, text.length));
        buffer_add_byte(&out, (char)(byte < least ? text.bytes[i] : byte));
        i += byte < least ? 0 : 2;
    }
    return buffer_text(&out);
}

Text text_percent_encoded(Arena *arena, Text text, bool (*is_kept)(char byte)) {
    Buffer out = {.arena = arena};
    for (size_t i = 0; i < text.length; i++)
        if (is_kept(text.bytes[i]))
            buffer_add_byte(&out, text.bytes[i]);
        else
            buffer_format(&out, "%%%02X", (unsigned char)text.bytes[i]);
    return buffer_text(&out);
}

Text text_copy(Arena *arena, Text text) {
    return text_join(arena, text, TEXT(""));
}

Text text_format(Arena *arena, const char *format, ...) {
    Buffer buffer = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&buffer, format, arguments);
    va_end(arguments);
    return buffer_text(&buffer);
}

void buffer_reserve(Buffer *buffer, size_t count) {
    if (buffer->length + count < buffer->capacity)
        return;
    size_t capacity = buffer->capacity * 2 + count + 32;
    // Each outgrown copy stays in the arena, so a buffer that nears `most` goes straight to that
    // size.
    if (capacity > buffer->most / 4 && buffer->length + count < buffer->most)
        capacity = buffer->most;
    char *bytes = arena_allocate(buffer->arena, capacity);
    if (buffer->length)
        memcpy(bytes, buffer->bytes, buffer->length);
    buffer->bytes = bytes;
    buffer->capacity = capacity;
}

void buffer_add_spaces(Buffer *buffer, size_t count) {
    memset(buffer_extend(buffer, count), ' ', count);
}

void buffer_add_code_point(Buffer *buffer, int code_point) {
    utf8proc_uint8_t bytes[4];
    size_t length = (size_t)utf8proc_encode_char(code_point, bytes);
    buffer_add(buffer, (Text){(const char *)bytes, length});
}

void buffer_add_number(Buffer *buffer, size_t number) {
    if (number >= 10)
        buffer_add_number(buffer, number / 10);
    buffer_add_byte(buffer, (char)('0' + number % 10));
}

void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length > 0)
        (void)vsnprintf(buffer_extend(buffer, (size_t)length), (size_t)length + 1, format,
                        arguments);
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

Text buffer_text(const Buffer *buffer) {
    if (!buffer->bytes)
        return TEXT("");
    buffer->bytes[buffer->length] = '\0';
    return (Text){buffer->bytes, buffer->length};
}
