// Splits a stream into lines, in whichever width of Unicode it has, and translates each.
#include "driver/cli/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver/cli/arguments.h"
#include "support/scan.h"

typedef struct {
    FILE *in, *out;
    char chunk[1 << 15];
    Text unread;
    bool has_failed;
    const char *encoding;
    size_t width; // of a code unit
    size_t low;   // the place of a unit's low byte
    bool after_return;
    char *line;
    size_t length, capacity, limit;
} LineReader;

// Adds to what is unread, which is nothing or the start of the chunk.
static bool read_more(LineReader *reader) {
    size_t kept = reader->unread.length;
    if (!reader->in || (reader->out && fflush(reader->out) != 0))
        return false;
    ssize_t count = read(fileno(reader->in), reader->chunk + kept, sizeof reader->chunk - kept);
    reader->has_failed = count < 0;
    if (count <= 0)
        reader->in = NULL;
    else
        reader->unread = (Text){reader->chunk, kept + (size_t)count};
    return count > 0;
}

// Stopping at a line end lets a program that sends one short line get its answer.
static void detect_encoding(LineReader *reader, const char *declared) {
    enum { LONGEST_MARK = 4 };
    while (reader->unread.length < LONGEST_MARK && !text_ends_with(reader->unread, TEXT("\n")) &&
           read_more(reader))
        continue;
    const char *detected = source_detect_encoding(reader->unread);
    reader->encoding = detected ? detected : declared;
    reader->width = !detected ? 1 : strstr(detected, "32") ? 4 : 2;
    reader->low = detected && strstr(detected, "BE") ? reader->width - 1 : 0;
}

// The last unit of the line if it is ASCII, otherwise 0.
static char last_character(const LineReader *reader) {
    const char *unit = reader->line + reader->length - reader->width;
    for (size_t i = 0; i < reader->width; i++)
        if (i != reader->low && unit[i])
            return 0;
    return unit[reader->low];
}

static bool add_bytes(LineReader *reader, Text bytes) {
    if (reader->length + bytes.length >= reader->capacity) {
        size_t capacity = reader->capacity * 2 + bytes.length + BUFSIZ;
        char *larger = realloc(reader->line, capacity);
        if (!larger)
            return false;
        reader->line = larger;
        reader->capacity = capacity;
    }
    memcpy(reader->line + reader->length, bytes.bytes, bytes.length);
    reader->length += bytes.length;
    return true;
}

// The bytes up to the next that may end the line, and that one. Wide units come a byte at a time.
static Text next_stretch(LineReader *reader) {
    if (!reader->unread.length && !read_more(reader))
        return (Text){0};
    Text plain = {reader->unread.bytes, reader->width == 1 ? reader->unread.length - 1 : 0};
    plain.length = text_find(plain, '\n');
    plain.length = text_find(plain, '\r');
    reader->after_return &= !plain.length;
    return take_bytes(&reader->unread, plain.length + 1);
}

typedef enum { LINE_READ, LINE_NONE, LINE_FAILED } LineStatus;

// Of a line over the limit it keeps only enough for the compiler to refuse.
static LineStatus read_line(LineReader *reader) {
    reader->length = 0;
    for (Text stretch = next_stretch(reader); stretch.length; stretch = next_stretch(reader)) {
        if (!add_bytes(reader, stretch))
            return LINE_FAILED;
        if (reader->length & (reader->width - 1))
            continue;
        char character = last_character(reader);
        bool completes_return = reader->after_return && character == '\n';
        bool ends_line = character == '\n' || character == '\r';
        reader->after_return = character == '\r';
        reader->length -= ends_line ? reader->width : 0;
        if (reader->length > reader->limit + reader->width)
            reader->length = (reader->limit + reader->width) & ~(reader->width - 1);
        if (ends_line && !completes_return)
            return LINE_READ;
    }
    return reader->has_failed ? LINE_FAILED : reader->length ? LINE_READ : LINE_NONE;
}

static SquallStatus translate_line(SquallCompiler *compiler, const char *name,
                                   const LineReader *reader, unsigned number, FILE *out) {
    SquallStatus status = squall_compile(compiler, name, reader->line, reader->length, number);
    print_diagnostics(compiler, status);
    if (out && status == SQUALL_OK)
        (void)fputs(squall_output(compiler), out);
    else if (out && status == SQUALL_REFUSED)
        (void)fprintf(out, "# error: %s\n", squall_error(compiler));
    return status;
}

SquallStatus translate_lines(SquallCompiler *compiler, const char *name, Text text, FILE *in,
                             FILE *out) {
    const char *declared = compiler->encoding;
    LineReader reader = {
        .in = in, .out = out, .unread = text, .limit = compiler->work.limits.source_size};
    detect_encoding(&reader, declared);
    compiler->encoding = reader.encoding;
    compiler->one_line = true;
    SquallStatus worst = SQUALL_OK;
    for (unsigned number = 1; worst <= SQUALL_REFUSED && !(out && ferror(out)); number++) {
        LineStatus outcome = read_line(&reader);
        if (outcome == LINE_NONE)
            break;
        SquallStatus status =
            outcome == LINE_READ ? translate_line(compiler, name, &reader, number, out)
                                 : complain_of_failure("cannot read %s: %s", name, strerror(errno));
        worst = status > worst ? status : worst;
    }
    compiler->encoding = declared;
    free(reader.line);
    return worst;
}
