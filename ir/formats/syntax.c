// The syntax of a document, by its name, its media type or its first bytes.
#include "ir/formats/syntax.h"

#include "ir/core/prologue.h"
#include "support/scan_words.h"

typedef struct {
    const char *extension, *media_type;
    Syntax syntax;
} Naming;

static const Naming namings[] = {
    {".ttl", "text/turtle", SYNTAX_TURTLE},
    {".ttl", "application/x-turtle", SYNTAX_TURTLE},
    {".n3", "text/n3", SYNTAX_TURTLE},
    {".trig", "application/trig", SYNTAX_TRIG},
    {".nt", "application/n-triples", SYNTAX_NTRIPLES},
    {".nq", "application/n-quads", SYNTAX_NQUADS},
    {".rdf", "application/rdf+xml", SYNTAX_RDFXML},
    {".jsonld", "application/ld+json", SYNTAX_JSONLD},
    {".html", "text/html", SYNTAX_HTML},
    {".htm", "text/html", SYNTAX_HTML},
    {".xhtml", "application/xhtml+xml", SYNTAX_HTML},
};

static bool has_extension(Text path, const char *extension) {
    size_t length = strlen(extension);
    return path.length >= length &&
           text_equal_ignoring_case(text_slice(path, path.length - length, path.length),
                                    text_of(extension));
}

// A stream of zstd may start with a frame that is to be skipped.
Compression compression_of(Text head) {
    Text fifth = text_slice(head, head.length > 4 ? 4 : head.length, head.length);
    if (text_starts_with(head, TEXT("\x1F\x8B")))
        return COMPRESSION_GZIP;
    if (text_starts_with(head, TEXT("BZh")) &&
        (text_starts_with(fifth, TEXT("1AY&SY")) || text_starts_with(fifth, TEXT("\27rE8P"))))
        return COMPRESSION_BZIP2;
    if (text_starts_with(head, TEXT("\3757zXZ")))
        return COMPRESSION_XZ;
    return text_starts_with(head, TEXT("(\xB5/\xFD")) || text_starts_with(head, TEXT("P*M\x18"))
               ? COMPRESSION_ZSTD
               : COMPRESSION_NONE;
}

static Text without_compression(Text path) {
    static const char extensions[][8] = {".gz", ".bz2", ".xz", ".zst"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        path.length -= has_extension(path, extensions[i]) ? strlen(extensions[i]) : 0;
    return path;
}

bool is_named_as_rdf(Text path) {
    Syntax syntax = syntax_of_path(path);
    path = without_compression(path);
    return syntax ? syntax != SYNTAX_HTML
                  : has_extension(path, ".owl") || has_extension(path, ".rdfs");
}

Syntax syntax_of_path(Text path) {
    path = without_compression(path);
    for (size_t i = 0; i < COUNT_OF(namings); i++)
        if (has_extension(path, namings[i].extension))
            return namings[i].syntax;
    return SYNTAX_UNKNOWN;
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

static void skip_through(Text *rest, const char *end) {
    while (rest->length && !take_word(rest, end))
        take_bytes(rest, 1);
    skip_spaces(rest);
}

// Skips an XML declaration and comments, and returns whether there were any.
static bool skip_prolog(Text *rest) {
    size_t length = rest->length;
    for (bool is_comment = false;
         (is_comment = take_word(rest, "<!--")) || take_word(rest, "<?xml");)
        skip_through(rest, is_comment ? "-->" : "?>");
    return rest->length < length;
}

// Nearly any XML can be read as RDF/XML, and would give nonsense.
static Syntax syntax_of_xml(Text root, Text head, Syntax declared) {
    bool is_known = has_word(TEXT("rss feed svg urlset sitemapindex"), root);
    return !is_known && (declared == SYNTAX_RDFXML || text_ends_with(root, TEXT("RDF")) ||
                         mentions(head, "22-rdf-syntax-ns") || !root.length)
               ? SYNTAX_RDFXML
               : SYNTAX_OTHER_XML;
}

// A root element of RDF/XML declares a namespace, and so holds a space, which no IRI does.
static Syntax syntax_of_markup(Text rest, Syntax declared) {
    bool has_prolog = skip_prolog(&rest);
    bool has_type = take_word(&rest, "<!doctype");
    if (!has_type && !take_byte(&rest, '<'))
        return has_prolog ? SYNTAX_RDFXML : SYNTAX_UNKNOWN;
    skip_spaces(&rest);
    Text name = take_until(&rest, SPACES ">/#");
    bool is_plain_tag = !text_has(name, ':') && name.length;
    if (text_equal_ignoring_case(name, TEXT("html")) || (declared == SYNTAX_HTML && is_plain_tag))
        return SYNTAX_HTML;
    bool has_attribute = rest.length && is_one_of(rest.bytes[0], SPACES) &&
                         text_find(rest, '=') < text_find(rest, '>');
    return has_prolog || has_type || has_attribute ? syntax_of_xml(name, rest, declared)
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

int nquads_term_count(Text line) {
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
        int count = nquads_term_count(take_until(&rest, "\r\n"));
        skip_spaces(&rest);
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
    Syntax shown = is_json(text) ? SYNTAX_JSONLD : syntax_of_markup(text, declared);
    // A script's warning may come before a page.
    if (!shown && declared == SYNTAX_HTML && text.length && !is_one_of(*text.bytes, "<@#") &&
        !take_word(&(Text){text.bytes, text.length}, "prefix") && mentions(text, "<html"))
        return SYNTAX_HTML;
    // Markup always shows, while files named .rdf often hold Turtle, and servers call it HTML.
    bool is_believed =
        declared && declared != SYNTAX_RDFXML && declared != SYNTAX_HTML &&
        (declared != SYNTAX_JSONLD || !text.length || !is_one_of(*text.bytes, "<@#"));
    return shown ? shown : is_believed ? declared : syntax_of_lines(text, is_cut);
}
