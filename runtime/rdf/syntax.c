// The syntax of a document, by its name, its media type or its first bytes.
#include "runtime/rdf/syntax.h"

#include "ir/prologue.h"
#include "support/scan.h"

typedef struct {
    const char *extension, *media_type;
    Syntax syntax;
} Naming;

// RDF/XML always shows in the content, while files named .rdf and .owl often hold Turtle.
static const Naming namings[] = {
    {".ttl", "text/turtle", SYNTAX_TURTLE},
    {".trig", "application/trig", SYNTAX_TRIG},
    {".nt", "application/n-triples", SYNTAX_NTRIPLES},
    {".nq", "application/n-quads", SYNTAX_NQUADS},
};

static bool has_extension(Text path, const char *extension) {
    size_t length = strlen(extension);
    return path.length >= length &&
           text_equal_ignoring_case(text_slice(path, path.length - length, path.length),
                                    text_of(extension));
}

Syntax syntax_of_path(Text path) {
    path.length -= has_extension(path, ".gz") ? strlen(".gz") : 0;
    for (size_t i = 0; i < COUNT_OF(namings); i++)
        if (has_extension(path, namings[i].extension))
            return namings[i].syntax;
    return SYNTAX_UNKNOWN;
}

static bool is_one_of(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

static Text take_until(Text *rest, const char *stops) {
    size_t length = 0;
    while (length < rest->length && !is_one_of(rest->bytes[length], stops))
        length++;
    return take_bytes(rest, length);
}

static void skip_spaces(Text *rest) {
    while (rest->length && is_one_of(rest->bytes[0], " \t\r\n"))
        take_bytes(rest, 1);
}

Syntax syntax_of_media_type(Text type) {
    Text essence = take_until(&type, "; \t");
    for (size_t i = 0; i < COUNT_OF(namings); i++)
        if (text_equal_ignoring_case(essence, text_of(namings[i].media_type)))
            return namings[i].syntax;
    return SYNTAX_UNKNOWN;
}

// Without its other bytes, the ASCII of a text reads the same in every Unicode encoding.
static Text ascii_of(Text text, char *bytes, size_t size) {
    size_t length = 0;
    for (size_t i = 0; i < text.length && length < size; i++)
        if (text.bytes[i] && !(text.bytes[i] & 0x80))
            bytes[length++] = text.bytes[i];
    return (Text){bytes, length};
}

static bool take_word(Text *rest, const char *word) {
    size_t length = strlen(word);
    bool found = rest->length >= length &&
                 text_equal_ignoring_case(text_slice(*rest, 0, length), text_of(word));
    return take_bytes(rest, found ? length : 0).length;
}

// A root element declares a namespace, and so holds a space, which no IRI does.
static Syntax syntax_of_markup(Text rest) {
    if (take_word(&rest, "<!doctype html") || take_word(&rest, "<html>") ||
        take_word(&rest, "<html "))
        return SYNTAX_HTML;
    if (take_word(&rest, "<?xml") || take_word(&rest, "<!"))
        return SYNTAX_RDFXML;
    if (!take_byte(&rest, '<'))
        return SYNTAX_UNKNOWN;
    take_until(&rest, " \t\r\n>/#");
    bool has_space = rest.length && is_one_of(rest.bytes[0], " \t\r\n");
    return has_space && text_find(rest, '=') < text_find(rest, '>') ? SYNTAX_RDFXML
                                                                    : SYNTAX_UNKNOWN;
}

// Neither a graph of TriG nor a blank node of Turtle starts with a string.
static bool is_json(Text rest) {
    if (take_byte(&rest, '['))
        skip_spaces(&rest);
    bool is_object = take_byte(&rest, '{');
    skip_spaces(&rest);
    return is_object && take_byte(&rest, '"');
}

static bool take_absolute_iri(Text *line) {
    return take_byte(line, '<') && iri_is_absolute(take_until(line, ">")) && take_byte(line, '>');
}

static bool take_plain_term(Text *line) {
    if (take_byte(line, '_'))
        return take_until(line, " \t").length;
    if (!take_byte(line, '"'))
        return take_absolute_iri(line);
    while (take_until(line, "\"\\"), take_byte(line, '\\'))
        take_bytes(line, line->length > 0);
    bool is_closed = take_byte(line, '"');
    if (take_byte(line, '@'))
        take_until(line, " \t.");
    return is_closed && (!take_word(line, "^^") || take_absolute_iri(line));
}

// How many terms a line of N-Quads has, or -1 if it is no such line.
static int count_terms(Text line) {
    int count = 0;
    for (skip_spaces(&line); line.length && !is_one_of(line.bytes[0], ".#"); count++) {
        if (!take_plain_term(&line))
            return -1;
        skip_spaces(&line);
    }
    return !count || (count >= 3 && take_byte(&line, '.')) ? count : -1;
}

// TriG includes Turtle and N-Triples. But a dump may list a large default graph before any quad.
static Syntax syntax_of_lines(Text rest, bool is_cut) {
    bool has_triples = false;
    while (rest.length) {
        int count = count_terms(text_split(&rest, '\n'));
        if (count > 3)
            return SYNTAX_NQUADS;
        if (count < 0 && (rest.length || !is_cut))
            return SYNTAX_TRIG;
        has_triples |= count == 3;
    }
    return has_triples && is_cut ? SYNTAX_NQUADS : SYNTAX_TRIG;
}

Syntax syntax_of_content(Text head, Syntax declared) {
    char bytes[1 << 14];
    Text text = ascii_of(head, bytes, sizeof bytes);
    bool is_cut = text.length == sizeof bytes;
    skip_spaces(&text);
    Syntax shown = is_json(text) ? SYNTAX_JSON : syntax_of_markup(text);
    return shown ? shown : declared ? declared : syntax_of_lines(text, is_cut);
}
