// A text that can be edited, with positions as the protocol counts them: in lines and UTF-16 units.
#include "driver/lsp/editable_text.h"

#include "support/source.h"

void editable_replace(EditableText *content, TextRange range, Text text) {
    EditableText edited = {.arena = {.escape = content->arena.escape}};
    Buffer bytes = {.arena = &edited.arena};
    buffer_add(&bytes, (Text){content->text.bytes, range.start});
    buffer_add(&bytes, with_plain_line_ends(&edited.arena, text));
    if (range.end < content->text.length)
        buffer_add(&bytes, text_slice(content->text, range.end, content->text.length));
    edited.text = buffer_text(&bytes);
    for (size_t at = 0; at <= bytes.length;
         at += text_find(text_slice(edited.text, at, bytes.length), '\n') + 1)
        PUSH(&edited.arena, edited.lines, (uint32_t)at);
    arena_free(&content->arena);
    *content = edited;
}

static size_t units_from(char byte) {
    return (byte & 0xC0) == 0x80 ? 0 : (byte & 0xF0) == 0xF0 ? 2 : 1;
}

size_t utf16_length(Text text) {
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        length += units_from(text.bytes[i]);
    return length;
}

size_t editable_line_of(const EditableText *content, size_t offset) {
    size_t low = 0;
    for (size_t high = content->lines.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(content->lines.items[middle] <= offset ? &low : &high) = middle;
    }
    return low;
}

static size_t count_in(const json_t *position, const char *key) {
    json_int_t count = json_integer_value(json_object_get(position, key));
    return count > 0 ? (size_t)count : 0;
}

size_t editable_offset(const EditableText *content, const json_t *position) {
    size_t line = count_in(position, "line");
    if (line >= content->lines.count)
        return content->text.length;
    size_t at = content->lines.items[line];
    for (size_t left = count_in(position, "character"); at < content->text.length; at++) {
        char byte = content->text.bytes[at];
        if (byte == '\n' || units_from(byte) > left)
            break;
        left -= units_from(byte);
    }
    return at;
}

TextRange editable_range(const EditableText *content, const json_t *range) {
    size_t start = editable_offset(content, json_object_get(range, "start"));
    size_t end = editable_offset(content, json_object_get(range, "end"));
    return (TextRange){start, end > start ? end : start};
}

static json_t *json_of_position(const EditableText *content, size_t offset) {
    offset = offset < content->text.length ? offset : content->text.length;
    size_t line = editable_line_of(content, offset);
    size_t character = utf16_length(text_slice(content->text, content->lines.items[line], offset));
    return json_pack("{sIsI}", "line", (json_int_t)line, "character", (json_int_t)character);
}

json_t *json_of_range(const EditableText *content, TextRange range) {
    return json_pack("{soso}", "start", json_of_position(content, range.start), "end",
                     json_of_position(content, range.end));
}
