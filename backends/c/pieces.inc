#ifndef SQUALL_PIECES
#define SQUALL_PIECES

#include <errno.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A piece of SPARQL: text as it stands, or a value to write as one term.
typedef struct {
    enum {
        SQUALL_PIECE_END,
        SQUALL_PIECE_TEXT,
        SQUALL_PIECE_IRI,
        SQUALL_PIECE_STRING,
        SQUALL_PIECE_INTEGER,
        SQUALL_PIECE_DOUBLE
    } sort;
    const char *text;
    long long integer;
    double real;
} SquallPiece;

static bool squall_is_utf8(const unsigned char *text) {
    static const unsigned long least[] = {0, 0x80, 0x800, 0x10000};
    while (*text) {
        unsigned long code = *text++;
        int more = code < 0x80 ? 0 : code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
        if ((code & 0xC0) == 0x80 || code > 0xF4)
            return false;
        code &= 0x7Fu >> more;
        for (int i = 0; i < more; i++) {
            if ((*text & 0xC0) != 0x80)
                return false;
            code = code << 6 | (*text++ & 0x3Fu);
        }
        if (code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return false;
    }
    return true;
}

static bool squall_is_absolute_iri(const char *text) {
    static const char in_scheme[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.";
    for (const char *at = text; *at; at++)
        if ((unsigned char)*at <= ' ' || strchr("<>\"{}|^`\\\177", *at))
            return false;
    return *text >= 'A' && text[strspn(text, in_scheme)] == ':';
}

static bool squall_is_valid(const SquallPiece *piece) {
    if (piece->sort != SQUALL_PIECE_IRI && piece->sort != SQUALL_PIECE_STRING)
        return true;
    return piece->text && squall_is_utf8((const unsigned char *)piece->text) &&
           (piece->sort == SQUALL_PIECE_STRING || squall_is_absolute_iri(piece->text));
}

// Some engines expand a backslash and a "u" before they parse, so that "u" is escaped too.
static char *squall_put_string(char *out, const char *text) {
    static const char plain[] = "\"\\\n\r\t";
    *out++ = '"';
    for (const char *at = text; *at; at++) {
        const char *special = strchr(plain, *at);
        if (special)
            out += sprintf(out, "\\%c", "\"\\nrt"[special - plain]);
        else if ((unsigned char)*at < ' ' || (at > text && at[-1] == '\\' && (*at | 32) == 'u'))
            out += sprintf(out, "\\u%04X", (unsigned)*at);
        else
            *out++ = *at;
    }
    *out++ = '"';
    return out;
}

// With a point, whatever the locale has for one.
static char *squall_put_double(char *out, double real) {
    char digits[64];
    if (!(real >= -DBL_MAX && real <= DBL_MAX))
        return squall_put_string(out, real > 0 ? "INF" : real < 0 ? "-INF" : "NaN");
    snprintf(digits, sizeof digits, "%.16e", real);
    return out +
           sprintf(out, "\"%.*s.%s\"", 1 + (*digits == '-'), digits, strrchr(digits, 'e') - 16);
}

static char *squall_put(char *out, const SquallPiece *piece) {
    if (piece->sort == SQUALL_PIECE_STRING)
        return squall_put_string(out, piece->text);
    if (piece->sort == SQUALL_PIECE_DOUBLE)
        return squall_put_double(out, piece->real);
    if (piece->sort == SQUALL_PIECE_INTEGER)
        return out + sprintf(out, "%lld", piece->integer);
    size_t length = strlen(piece->text);
    bool is_iri = piece->sort == SQUALL_PIECE_IRI;
    if (is_iri)
        *out++ = '<';
    out = (char *)memcpy(out, piece->text, length) + length;
    if (is_iri)
        *out++ = '>';
    return out;
}

static char *squall_join(const SquallPiece *pieces) {
    size_t size = 1;
    for (const SquallPiece *piece = pieces; piece->sort != SQUALL_PIECE_END; piece++) {
        if (!squall_is_valid(piece))
            return errno = EINVAL, NULL;
        size_t length = piece->text ? strlen(piece->text) : 0;
        if (length + 8 > ((size_t)-1 - size) / 8)
            return errno = ENOMEM, NULL;
        size += (piece->sort == SQUALL_PIECE_STRING ? 6 * length : length) + 64;
    }
    char *joined = malloc(size);
    if (!joined)
        return errno = ENOMEM, NULL;
    char *end = joined;
    for (const SquallPiece *piece = pieces; piece->sort != SQUALL_PIECE_END; piece++)
        end = squall_put(end, piece);
    *end = '\0';
    return joined;
}

#endif
