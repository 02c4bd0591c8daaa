// Decoding source text, and finding lines and columns in it.
#include "support/source.h"

#include <errno.h>
#include <iconv.h>
#include <utf8proc.h>

#include "support/scan.h"

#define UTF8_MARK TEXT("\xEF\xBB\xBF")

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

typedef enum { DECODED, BAD_BYTES, UNKNOWN_ENCODING } Decoding;

// Converts up to the end or to bad bytes. Without a destination, it only finds the length.
static size_t run_converter(iconv_t converter, Text *rest, char *destination) {
    char piece[1 << 12];
    size_t length = 0;
    for (bool is_last = false, is_full = true; !is_last;) {
        char *to = piece;
        size_t room = sizeof piece;
        is_last = !is_full;
        char **from = is_last ? NULL : (char **)&rest->bytes;
        is_full = iconv(converter, from, &rest->length, &to, &room) == (size_t)-1 && errno == E2BIG;
        if (destination)
            memcpy(destination + length, piece, sizeof piece - room);
        length += sizeof piece - room;
    }
    return length;
}

// Gives what precedes the first bad bytes. With a NULL `destination`, only its length.
static Decoding convert(const char *encoding, Text bytes, char *destination, size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return UNKNOWN_ENCODING;
    *length = run_converter(converter, &bytes, destination);
    iconv_close(converter);
    return bytes.length ? BAD_BYTES : DECODED;
}

static bool starts_with_ascii_word(Text text, size_t at) {
    uint64_t word = UINT64_MAX;
    if (at + sizeof word <= text.length)
        memcpy(&word, text.bytes + at, sizeof word);
    return !(word & 0x8080808080808080);
}

static size_t valid_length(Text text) {
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text.bytes;
    size_t at = 0;
    while (at < text.length) {
        utf8proc_int32_t code_point = 0;
        utf8proc_ssize_t size =
            starts_with_ascii_word(text, at) ? (utf8proc_ssize_t)sizeof(uint64_t)
            : bytes[at] < 0x80
                ? 1
                : utf8proc_iterate(bytes + at, (utf8proc_ssize_t)(text.length - at), &code_point);
        if (size < 0)
            break;
        at += (size_t)size;
    }
    return at;
}

bool source_is_utf8(Text bytes) {
    return valid_length(bytes) == bytes.length;
}

bool source_knows_encoding(const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    return (intptr_t)converter != -1 && iconv_close(converter) == 0 && *encoding;
}

// The destination may be the text's own bytes. It has room for a NUL after them.
static Text copy_plainly(char *destination, Text text) {
    size_t length = 0;
    if (text_starts_with(text, UTF8_MARK))
        take_bytes(&text, UTF8_MARK.length);
    while (text.length) {
        Text piece = take_bytes(&text, text_find(text, '\r'));
        memmove(destination + length, piece.bytes, piece.length);
        length += piece.length;
        if (take_byte(&text, '\r') && !text_starts_with(text, TEXT("\n")))
            destination[length++] = '\n';
    }
    destination[length] = '\0';
    return (Text){destination, length};
}

Text with_plain_line_ends(Arena *arena, Text text) {
    return copy_plainly(arena_allocate(arena, text.length + 1), text);
}

// `*text` gets what precedes any bad bytes. A first run finds the exact size to allocate.
static Decoding decode(Arena *arena, const char *encoding, Text bytes, Text *text) {
    size_t length = 0;
    if (!encoding) {
        length = valid_length(bytes);
        *text = with_plain_line_ends(arena, text_slice(bytes, 0, length));
        return length < bytes.length ? BAD_BYTES : DECODED;
    }
    convert(encoding, bytes, NULL, &length);
    char *converted = arena_allocate(arena, length + 1);
    Decoding outcome = convert(encoding, bytes, converted, &length);
    *text = copy_plainly(converted, (Text){converted, length});
    return outcome;
}

// A byte-order mark overrides --encoding, which may be meant for other files.
static const char *encoding_of(Input input) {
    if (text_starts_with(input.bytes, UTF8_MARK))
        return NULL;
    bool is_marked = text_starts_with(input.bytes, TEXT("\xFF\xFE")) ||
                     text_starts_with(input.bytes, TEXT("\xFE\xFF"));
    return input.encoding && !is_marked ? input.encoding : source_detect_encoding(input.bytes);
}

const char *source_foreign_format(Text bytes) {
    static const struct {
        char signature[8], fault[88];
    } formats[] = {
        {"PK\3\4", "this is a ZIP archive; unpack it, or save a .docx or .odt file as plain text"},
        {"\xD0\xCF\x11\xE0",
         "this is a word processor's .doc file or the like; save it as plain text"},
        {"{\\rtf", "this is a word processor's Rich Text Format; save it as plain text"},
        {"%PDF-", "this is a PDF document; save its text as plain text"},
        {"\x1F\x8B", "this is compressed with gzip; unpack it first"},
        {"BZh91AY", "this is compressed with bzip2; unpack it first"},
        {"\3757zXZ", "this is compressed with xz; unpack it first"},
        {"(\xB5/\xFD", "this is compressed with zstd; unpack it first"},
    };
    for (size_t i = 0; i < COUNT_OF(formats) && bytes.length; i++)
        if (*bytes.bytes == *formats[i].signature &&
            text_starts_with(bytes, text_of(formats[i].signature)))
            return formats[i].fault;
    return NULL;
}

static void check_is_text(Context *context, Text bytes, Span start) {
    if (!source_foreign_format(bytes))
        return;
    report_error(context, start, "%s", source_foreign_format(bytes));
    report_help(context, "squallc reads a plain text file, best in UTF-8");
    context_stop(context);
}

static uint32_t next_offset(const Context *context) {
    if (!context->sources.count)
        return 1;
    const Source *last = context->sources.items[context->sources.count - 1];
    return last->offset + (uint32_t)last->text.length + 1;
}

static _Noreturn void refuse_bytes(Context *context, const Source *source, Decoding outcome,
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
    Span start = {source->offset, source->offset};
    if (input.bytes.length > limit || input.bytes.length + source->offset > LARGEST_SOURCES) {
        report_error(context, start, "the source is larger than the limit of %zu bytes", limit);
        report_help(context, "split it up, or raise --max-source");
        context_stop(context);
    }
    check_is_text(context, input.bytes, start);
    const char *encoding = encoding_of(input);
    Decoding outcome = decode(&context->arena, encoding, input.bytes, &source->text);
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
    place.column += text_count_characters(text_slice(place.line_text, 0, place.byte_in_line));
    return place;
}

Text source_text(const Context *context, Span span) {
    const Source *source = source_at(context, span.start);
    if (!source)
        return TEXT("");
    return text_slice(source->text, span.start - source->offset, span.end - source->offset);
}
