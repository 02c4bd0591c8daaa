// Tells the syntax of a document, and hands it to the reader of that syntax.
#include "runtime/rdf/read.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/base/clock.h"
#include "runtime/rdf/encoding.h"
#include "runtime/rdf/reader.h"
#include "support/scan_words.h"

void position_advance(Position *position, bool *is_after_return, Text text) {
    Position at = *position;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte != '\n' && byte != '\r')
            at.column += (byte & 0xC0) != 0x80;
        else if (byte == '\r' || !(i ? text.bytes[i - 1] == '\r' : *is_after_return))
            at = (Position){at.line + 1, 1};
    }
    *position = at;
    *is_after_return = text.length ? text.bytes[text.length - 1] == '\r' : *is_after_return;
}

bool reader_fail(Reader *reader, Position position, const char *format, ...) {
    Failure *failure = reader->failure;
    bool is_first = !reader->has_stopped && !has_failed(failure);
    reader->has_stopped = true;
    if (!is_first)
        return false;
    char message[sizeof failure->message / 2];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    const char *name = reader->document->name;
    failure->is_located = position.line;
    if (!position.line)
        return fail(failure, "cannot read %s: %s", name, message);
    return fail(failure, "%s:%zu:%zu: error: %s", name, position.line,
                position.column ? position.column : 1, message);
}

void reader_add_hint(Reader *reader, Text text) {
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

RdfTerm reader_blank(Reader *reader, Text label) {
    return (RdfTerm){.sort = RDF_BLANK,
                     .text = text_join(&reader->scratch, text_of(reader->blank_prefix), label)};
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

bool reader_add(Reader *reader, Quad quad) {
    const Destination *destination = reader->destination;
    if (!quad.graph)
        quad.graph = destination->graph;
    reader->has_stopped = reader->has_stopped || !destination->add(destination->state, &quad);
    arena_reset(&reader->scratch);
    return !reader->has_stopped;
}

static void read_document(Reader *reader) {
    const Document *document = reader->document;
    if (!decoder_open(&reader->decoder, document->stream))
        longjmp(reader->escape, ESCAPE_MEMORY);
    Syntax syntax = syntax_of_content(reader->decoder.pending, document->syntax);
    bool is_misnamed = syntax == SYNTAX_HTML && document->syntax && document->syntax != syntax;
    if (is_misnamed || syntax == SYNTAX_JSON)
        reader_fail(reader, (Position){1, 1},
                    "this is %s, not Turtle, TriG, N-Triples, N-Quads or RDF/XML",
                    syntax == SYNTAX_HTML ? "HTML" : "JSON");
    else if (syntax == SYNTAX_HTML)
        read_rdfa(reader);
    else if (syntax == SYNTAX_RDFXML)
        read_rdfxml(reader);
    else
        read_turtle_family(reader, syntax);
}

static void read_while_memory_lasts(Reader *reader) {
    reader->arena.escape = reader->scratch.escape = &reader->escape;
    if (setjmp(reader->escape) == 0)
        read_document(reader);
    else
        reader_fail(reader, (Position){0}, "out of memory");
}

bool rdf_read(const Document *document, const Destination *destination, Failure *failure) {
    Reader reader = {.document = document, .destination = destination, .failure = failure};
    rdf_new_blank_prefix(reader.blank_prefix);
    read_while_memory_lasts(&reader);
    if (reader.release)
        reader.release(reader.parser);
    decoder_close(&reader.decoder);
    arena_free(&reader.arena);
    arena_free(&reader.scratch);
    return !reader.has_stopped && !has_failed(failure);
}
