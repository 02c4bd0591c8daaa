// Decoding source text, and finding lines and columns in it.
#include "support/source.h"

#include <iconv.h>
#include <utf8proc.h>

enum { STEPS_PER_BYTE = 50, LARGEST_SOURCES = 1 << 30 };

const char *source_detect_encoding(Text bytes) {
    if (text_starts_with(bytes, TEXT("\xFF\xFE\0\0")))
        return "UTF-32LE";
    if (text_starts_with(bytes, TEXT("\0\0\xFE\xFF")))
        return "UTF-32BE";
    if (bytes.length < 2)
        return NULL;
    if (text_starts_with(bytes, TEXT("\xFF\xFE")) || (bytes.bytes[0] && !bytes.bytes[1]))
        return "UTF-16LE";
    if (text_starts_with(bytes, TEXT("\xFE\xFF")) || (!bytes.bytes[0] && bytes.bytes[1]))
        return "UTF-16BE";
    return NULL;
}

typedef enum { DECODED, BAD_BYTES, UNKNOWN_ENCODING } Outcome;

// On failure, `*text` is what precedes the bad bytes.
static Outcome convert(Arena *arena, const char *encoding, Text *text) {
    size_t capacity = text->length * 4 + 4;
    size_t room = capacity;
    char *converted = arena_allocate(arena, capacity);
    char *to = converted;
    char *from = (char *)text->bytes;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        text->length = 0;
        return UNKNOWN_ENCODING;
    }
    bool failed = iconv(converter, &from, &text->length, &to, &room) == (size_t)-1 ||
                  iconv(converter, NULL, NULL, &to, &room) == (size_t)-1;
    iconv_close(converter);
    *text = (Text){converted, capacity - room};
    return failed ? BAD_BYTES : DECODED;
}

static Outcome validate(Text *text) {
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text->bytes;
    for (size_t i = 0; i < text->length;) {
        utf8proc_int32_t code_point = 0;
        utf8proc_ssize_t size =
            bytes[i] < 0x80
                ? 1
                : utf8proc_iterate(bytes + i, (utf8proc_ssize_t)(text->length - i), &code_point);
        if (size < 0) {
            text->length = i;
            return BAD_BYTES;
        }
        i += (size_t)size;
    }
    return DECODED;
}

bool source_is_utf8(Text bytes) {
    return validate(&bytes) == DECODED;
}

bool source_knows_encoding(const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    return (intptr_t)converter != -1 && iconv_close(converter) == 0 && *encoding;
}

Text with_plain_line_ends(Arena *arena, Text text) {
    char *bytes = arena_allocate(arena, text.length + 1);
    size_t length = 0;
    for (size_t i = text_starts_with(text, TEXT("\xEF\xBB\xBF")) ? 3 : 0; i < text.length; i++) {
        if (text.bytes[i] != '\r')
            bytes[length++] = text.bytes[i];
        else if (i + 1 == text.length || text.bytes[i + 1] != '\n')
            bytes[length++] = '\n';
    }
    return (Text){bytes, length};
}

static uint32_t next_offset(const Context *context) {
    if (!context->sources.count)
        return 1;
    const Source *last = context->sources.items[context->sources.count - 1];
    return last->offset + (uint32_t)last->text.length + 1;
}

static _Noreturn void refuse_bytes(Context *context, const Source *source, Outcome outcome,
                                   const char *encoding) {
    const char *end = source->text.bytes + source->text.length;
    Span span = source_span(source, end, end);
    if (outcome == UNKNOWN_ENCODING)
        report_error(context, span, "unknown encoding '%s'", encoding);
    else
        report_error(context, span, "the bytes here are not %s", encoding ? encoding : "UTF-8");
    report_help(context, "save the file as UTF-8, or name a program's encoding, for example "
                         "with --encoding windows-1252");
    context_stop(context);
}

const Source *source_add(Context *context, Input input) {
    Source *source = NEW(&context->arena, Source);
    *source = (Source){input.name, TEXT(""), next_offset(context), input.first_line};
    source->first_line += !input.first_line;
    PUSH(&context->arena, context->sources, source);
    size_t limit = context->limits.source_size;
    if (input.bytes.length > limit || input.bytes.length + source->offset > LARGEST_SOURCES) {
        report_error(context, (Span){source->offset, source->offset},
                     "the source is larger than the limit of %zu bytes", limit);
        report_help(context, "split it up, or raise --max-source");
        context_stop(context);
    }
    Text text = input.bytes;
    const char *encoding = input.encoding ? input.encoding : source_detect_encoding(text);
    Outcome outcome = encoding ? convert(&context->arena, encoding, &text) : validate(&text);
    source->text = with_plain_line_ends(&context->arena, text);
    if (outcome != DECODED)
        refuse_bytes(context, source, outcome, encoding);
    context->fuel += source->text.length * STEPS_PER_BYTE;
    return source;
}

static const Source *source_at(const Context *context, uint32_t offset) {
    for (size_t i = context->sources.count; i-- > 0;)
        if (context->sources.items[i]->offset <= offset)
            return context->sources.items[i];
    return NULL;
}

Place source_place(const Context *context, uint32_t offset) {
    const Source *source = source_at(context, offset);
    if (!source)
        return (Place){0};
    Place place = {source, source->first_line, 1, {0}, offset - source->offset};
    Text rest = source->text;
    for (;; place.line++) {
        place.line_text = text_split(&rest, '\n');
        if (place.byte_in_line <= place.line_text.length)
            break;
        place.byte_in_line -= place.line_text.length + 1;
    }
    for (size_t i = 0; i < place.byte_in_line; i++)
        place.column += (place.line_text.bytes[i] & 0xC0) != 0x80;
    return place;
}

Text source_text(const Context *context, Span span) {
    const Source *source = source_at(context, span.start);
    if (!source)
        return TEXT("");
    return text_slice(source->text, span.start - source->offset, span.end - source->offset);
}
