// Tells the syntax of a document, and hands it to the reader of that syntax.
#include "runtime/rdf/read.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/base/clock.h"
#include "runtime/rdf/encoding.h"
#include "runtime/rdf/reader.h"
#include "support/scan_words.h"

void position_advance(TextPosition *position, bool *is_after_return, Text text) {
    TextPosition at = *position;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte != '\n' && byte != '\r')
            at.column += (byte & 0xC0) != 0x80;
        else if (byte == '\r' || !(i ? text.bytes[i - 1] == '\r' : *is_after_return))
            at = (TextPosition){at.line + 1, 1};
    }
    *position = at;
    *is_after_return = text.length ? text.bytes[text.length - 1] == '\r' : *is_after_return;
}

VPRINTF_LIKE(4)
static void describe(const RdfReader *reader, Failure *fault, TextPosition position,
                     const char *format, va_list values) {
    char message[sizeof fault->message / 2];
    (void)vsnprintf(message, sizeof message, format, values);
    const char *name = reader->document->name;
    if (has_failed(fault))
        return;
    fault->is_located = position.line;
    if (position.line)
        fail(fault, "%s:%zu:%zu: error: %s", name, position.line,
             position.column ? position.column : 1, message);
    else
        fail(fault, "cannot read %s: %s", name, message);
}

void reader_describe(const RdfReader *reader, Failure *fault, TextPosition position,
                     const char *format, ...) {
    va_list values;
    va_start(values, format);
    describe(reader, fault, position, format, values);
    va_end(values);
}

bool reader_fail(RdfReader *reader, TextPosition position, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!reader->has_stopped)
        describe(reader, reader->failure, position, format, values);
    va_end(values);
    reader->has_stopped = true;
    return false;
}

bool reader_fail_with(RdfReader *reader, const Failure *fault) {
    if (!reader->has_stopped && !has_failed(reader->failure))
        *reader->failure = *fault;
    reader->has_stopped = true;
    return false;
}

bool reader_has_omitted_nothing(const RdfReader *reader) {
    return reader->destination->omissions && !reader->destination->omissions->count;
}

// Also at a character that could steer a terminal.
static Text shortened(Text text) {
    enum { LONGEST_QUOTE = 200 };
    text.length = text.length < LONGEST_QUOTE ? text.length : LONGEST_QUOTE;
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.bytes[i] < ' ' ||
            text_starts_with(text_slice(text, i, text.length), TEXT("\xC2\x9B")))
            text.length = i;
    return take_utf8(&text);
}

void reader_omit(RdfReader *reader, TextPosition position, Text quoted, const char *reason) {
    Omissions *omissions = reader->destination->omissions;
    if (omissions && !omissions->count++)
        reader_describe(reader, &omissions->first, position, "'%.*s' %s",
                        TEXT_ARGUMENTS(shortened(quoted)), reason);
}

void reader_reject(RdfReader *reader, TextPosition position, Text quoted, const char *reason) {
    if (reader->document->is_lenient)
        reader_omit(reader, position, quoted, reason);
    else
        reader_fail(reader, position, "'%.*s' %s", TEXT_ARGUMENTS(shortened(quoted)), reason);
}

bool is_page_metadata(Text predicate) {
    static const char spaces[][40] = {"http://ogp.me/",
                                      "https://ogp.me/",
                                      "http://opengraphprotocol.org/",
                                      "twitter:",
                                      "fb:",
                                      "al:",
                                      "article:",
                                      "http://www.w3.org/1999/xhtml/vocab#",
                                      "http://www.w3.org/ns/rdfa#",
                                      "http://www.w3.org/2007/05/powder-s#"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (text_starts_with(predicate, text_of(spaces[i])))
            return true;
    return false;
}

Text rdf_warning_of(Arena *arena, const Omissions *omissions) {
    const char *message = omissions->first.message;
    const char *label = strstr(message, ": error: ");
    if (!label)
        return TEXT("");
    size_t others = omissions->count - 1;
    Text warning = text_format(arena, "%.*s: warning: %s, so it gives no triple",
                               (int)(label - message), message, label + strlen(": error: "));
    return others ? text_format(arena, "%s; %zu more %s left out", warning.bytes, others,
                                others == 1 ? "value is" : "values are")
                  : warning;
}

void reader_add_hint(RdfReader *reader, Text text) {
    enum { FARTHEST = 200 };
    size_t start = text.length;
    while (start && text.length - start < FARTHEST && !is_one_of(text.bytes[start - 1], "\r\n"))
        start--;
    const char *hint = hint_on_lookalikes(text_slice(text, start, text.length));
    char *message = reader->failure->message;
    size_t length = strlen(message);
    if (hint && reader->failure->is_located && !reader->decoder.fault)
        (void)snprintf(message + length, sizeof reader->failure->message - length, "\nhelp: %s",
                       hint);
}

void rdf_new_blank_prefix(char prefix[BLANK_PREFIX_SIZE]) {
    (void)snprintf(prefix, BLANK_PREFIX_SIZE, "d%016" PRIx64 "_", clock_entropy());
}

RdfTerm reader_blank(RdfReader *reader, Text label) {
    return (RdfTerm){.sort = RDF_BLANK,
                     .text = text_join(&reader->scratch, text_of(reader->blank_prefix), label)};
}

RdfTerm reader_new_blank(RdfReader *reader, Arena *arena) {
    Buffer label = {.arena = arena};
    buffer_add_string(&label, reader->blank_prefix);
    buffer_add_number(&label, ++reader->blank_count);
    return (RdfTerm){.sort = RDF_BLANK, .text = buffer_text(&label)};
}

RdfTerm reader_labelled_blank(RdfReader *reader, Text label) {
    Arena *arena = &reader->arena;
    RdfTerm *blank = table_get(&reader->blanks, label);
    if (!blank) {
        blank = NEW(arena, RdfTerm);
        *blank = reader_new_blank(reader, arena);
        table_set(arena, &reader->blanks, text_copy(arena, label), blank);
    }
    return *blank;
}

Text rdf_own_label(const RdfTerm *blank) {
    Text label = blank->text;
    text_split(&label, '_');
    return label;
}

RdfTerm rdf_literal(Text text, Text datatype, Text language) {
    if (!datatype.length)
        datatype = language.length ? TEXT(RDF "langString") : TEXT(XSD "string");
    return (RdfTerm){RDF_LITERAL, text, datatype, language};
}

static bool is_damaged(const RdfTerm *term) {
    return mentions(term->text, REPLACEMENT_CHARACTER);
}

bool reader_add(RdfReader *reader, Quad quad) {
    const Destination *destination = reader->destination;
    if (reader->damage.line &&
        (is_damaged(quad.subject) || is_damaged(quad.predicate) || is_damaged(quad.object))) {
        reader_reject(reader, reader->damage, TEXT(REPLACEMENT_CHARACTER),
                      "stands for bytes here that are not UTF-8, or not in the page's encoding");
        return !reader->has_stopped;
    }
    reader->quad_count++;
    if (!quad.graph)
        quad.graph = destination->graph;
    reader->has_stopped = reader->has_stopped || !destination->add(destination->state, &quad);
    arena_reset(&reader->scratch);
    return !reader->has_stopped;
}

static void read_document(RdfReader *reader) {
    const RdfDocument *document = reader->document;
    if (!decoder_open(&reader->decoder, document->stream))
        longjmp(reader->escape, ESCAPE_MEMORY);
    reader->decoder.expected_size = document->size;
    reader->decoder.legacy = encoding_for_label(&reader->arena, document->charset);
    Syntax syntax = syntax_of_content(reader->decoder.pending, document->syntax);
    bool is_misnamed = syntax == SYNTAX_HTML && document->syntax && document->syntax != syntax;
    if (is_misnamed)
        reader_fail(reader, (TextPosition){1, 1}, "this is HTML, though it is said to be RDF");
    else if (syntax == SYNTAX_OTHER_XML)
        reader_fail(reader, (TextPosition){1, 1}, "this is XML, but not RDF/XML");
    else if (syntax == SYNTAX_HTML)
        read_page(reader);
    else if (syntax == SYNTAX_JSONLD)
        read_jsonld(reader);
    else if (syntax == SYNTAX_RDFXML)
        read_rdfxml(reader);
    else
        read_turtle_family(reader, syntax);
}

static void read_while_memory_lasts(RdfReader *reader) {
    reader->arena.escape = reader->node_arena.escape = reader->scratch.escape = &reader->escape;
    if (setjmp(reader->escape) == 0)
        read_document(reader);
    else
        reader_fail(reader, (TextPosition){0}, "out of memory");
}

bool rdf_read(const RdfDocument *document, const Destination *destination, Failure *failure) {
    RdfReader reader = {.document = document, .destination = destination, .failure = failure};
    rdf_new_blank_prefix(reader.blank_prefix);
    read_while_memory_lasts(&reader);
    if (reader.release)
        reader.release(reader.parser);
    decoder_close(&reader.decoder);
    arena_free(&reader.arena);
    arena_free(&reader.node_arena);
    arena_free(&reader.scratch);
    return !reader.has_stopped && !has_failed(failure);
}

typedef struct {
    Decoder decoder;
    Arena *arena;
    Text (*take)(Decoder *decoder, Arena *arena);
    Text whole;
} WholeDocument;

static void take_whole(void *state) {
    WholeDocument *document = state;
    document->whole = document->take(&document->decoder, document->arena);
}

static void close_decoder(void *state) {
    decoder_close(&((WholeDocument *)state)->decoder);
}

bool rdf_read_whole(Arena *arena, Stream stream, bool decodes, Text *whole, Failure *failure) {
    WholeDocument document = {.arena = arena,
                              .take = decodes ? decoder_whole_text : decoder_whole_bytes};
    if (!decoder_open(&document.decoder, stream))
        longjmp(*arena->escape, ESCAPE_MEMORY);
    arena_protect(arena, take_whole, close_decoder, &document);
    *whole = document.whole;
    return document.decoder.fault ? fail(failure, "%s", document.decoder.fault)
                                  : !has_failed(failure);
}
