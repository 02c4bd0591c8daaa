// Reads Turtle, TriG, N-Triples and N-Quads with serd.
#include <serd/serd.h>
#include <stdio.h>

#include "runtime/rdf/reader.h"
#include "support/scan_words.h"
#include "support/source.h"
#include "support/table.h"

// Serd recurses on brackets, and tells nobody how deep it is.
enum { MOST_STACK = 1 << 20 };
// It keeps the subject and the predicate of every N-Quad, so it is started afresh after this many.
enum { QUADS_PER_SITTING = 4096 };

typedef struct {
    Reader *reader;
    Text base;
    Table prefixes; // from a name to its Text
    uintptr_t stack_start;
    Text piece;        // of the document
    size_t next;       // the first byte of `piece` that serd has not seen
    Position position; // of the piece's first byte
    bool is_after_return, has_ended;
    bool has_started, ends_lines_with_returns, skips_line_feed;
    size_t statements_left; // in this sitting
    bool is_paused;
} Turtle;

static Position position_at(const Turtle *turtle, size_t index) {
    Position position = turtle->position;
    bool is_after_return = turtle->is_after_return;
    position_advance(&position, &is_after_return, text_slice(turtle->piece, 0, index));
    return position;
}

// Serd looks one byte ahead.
static Position position_now(const Turtle *turtle) {
    return position_at(turtle, turtle->next - (turtle->next > 0));
}

static Position position_of_latest(const Turtle *turtle, Text word) {
    for (size_t end = turtle->next; end >= word.length && word.length; end--)
        if (text_equal(text_slice(turtle->piece, end - word.length, end), word))
            return position_at(turtle, end - word.length);
    return position_now(turtle);
}

// Where every line ends in CR or CRLF, those within a long string stand for LF too. In any other
// document a CR is meant.
static bool has_only_returns(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] == '\n' && (!i || text.bytes[i - 1] != '\r'))
            return false;
    return text_find(text, '\r') < text.length;
}

static bool take_piece(Turtle *turtle) {
    Reader *reader = turtle->reader;
    position_advance(&turtle->position, &turtle->is_after_return, turtle->piece);
    turtle->piece = turtle->has_ended ? TEXT("") : decoder_next_text(&reader->decoder);
    turtle->next = 0;
    turtle->has_ended = !turtle->piece.length;
    turtle->ends_lines_with_returns |= !turtle->has_started && has_only_returns(turtle->piece);
    turtle->has_started = true;
    if (turtle->has_ended && reader->decoder.fault)
        reader_fail(reader, turtle->position, "%s", reader->decoder.fault);
    return !turtle->has_ended;
}

// Serd gets a byte at a time, as only then is its place known when a term turns out to be wrong.
static size_t give_byte(void *byte, size_t size, size_t count, void *state) {
    Turtle *turtle = state;
    if (turtle->reader->has_stopped || turtle->is_paused ||
        (turtle->next == turtle->piece.length && !take_piece(turtle)))
        return 0;
    char next = turtle->piece.bytes[turtle->next++];
    if (turtle->ends_lines_with_returns) {
        bool is_skipped = next == '\n' && turtle->skips_line_feed;
        turtle->skips_line_feed = next == '\r';
        if (is_skipped)
            return give_byte(byte, size, count, state);
        next = (char)(next == '\r' ? '\n' : next);
    }
    *(char *)byte = next;
    return size * count;
}

static int no_stream_error(void *state) {
    (void)state;
    return 0;
}

static SerdStatus on_error(void *state, const SerdError *error) {
    Turtle *turtle = state;
    char message[256];
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd has started the list
    (void)vsnprintf(message, sizeof message, error->fmt, *error->args);
#pragma GCC diagnostic pop
    Text text = text_of(message);
    text.length -= text_ends_with(text, TEXT("\n"));
    reader_fail(
        turtle->reader, position_now(turtle), "%.*s",
        TEXT_ARGUMENTS(turtle->has_ended ? TEXT("the data ends inside a statement") : text));
    return SERD_SUCCESS;
}

static Text text_of_node(const SerdNode *node) {
    return node && node->buf ? (Text){(const char *)node->buf, node->n_bytes} : TEXT("");
}

static Text resolve(Turtle *turtle, const SerdNode *node) {
    return iri_resolve(&turtle->reader->scratch, turtle->base, text_of_node(node));
}

static SerdStatus on_base(void *state, const SerdNode *iri) {
    Turtle *turtle = state;
    turtle->base = text_copy(&turtle->reader->arena, resolve(turtle, iri));
    return SERD_SUCCESS;
}

static SerdStatus on_prefix(void *state, const SerdNode *name, const SerdNode *iri) {
    Turtle *turtle = state;
    Arena *arena = &turtle->reader->arena;
    Text *space = NEW(arena, Text);
    *space = text_copy(arena, resolve(turtle, iri));
    table_set(arena, &turtle->prefixes, text_copy(arena, text_of_node(name)), space);
    const Destination *destination = turtle->reader->destination;
    if (destination->declare)
        destination->declare(destination->state, text_of_node(name), *space);
    return SERD_SUCCESS;
}

static Text expand(Turtle *turtle, Text name) {
    Text local = name;
    Text prefix = text_split(&local, ':');
    const Text *space = prefix.length < name.length ? table_get(&turtle->prefixes, prefix) : NULL;
    if (space)
        return text_join(&turtle->reader->scratch, *space, local);
    reader_fail(turtle->reader, position_of_latest(turtle, name),
                prefix.length < name.length ? "the prefix '%.*s:' is not declared"
                                            : "'%.*s' is not an RDF term",
                TEXT_ARGUMENTS(prefix));
    return name;
}

// The document is UTF-8, but an escape may stand for half a surrogate pair.
static void check_escapes(Turtle *turtle, Text text) {
    if (text.length && memchr(text.bytes, '\xED', text.length) && !source_is_utf8(text))
        reader_fail(turtle->reader, position_now(turtle),
                    "a \\u escape here is half a character; write the whole one with \\U");
}

static RdfTerm term_of(Turtle *turtle, const SerdNode *node) {
    Text text = text_of_node(node);
    check_escapes(turtle, text);
    if (node->type == SERD_BLANK)
        return reader_blank(turtle->reader, text);
    if (node->type == SERD_LITERAL)
        return rdf_literal(text, TEXT(""), TEXT(""));
    return (RdfTerm){.sort = RDF_IRI,
                     .text =
                         node->type == SERD_CURIE ? expand(turtle, text) : resolve(turtle, node)};
}

static bool is_present(const SerdNode *node) {
    return node && node->type != SERD_NOTHING;
}

// Serd has taken the byte after the statement, which must therefore be of no use to the next.
static void count_statement(Turtle *turtle) {
    turtle->statements_left -= turtle->statements_left > 0;
    turtle->is_paused = !turtle->statements_left && turtle->next &&
                        is_one_of(turtle->piece.bytes[turtle->next - 1], SPACES);
}

static SerdStatus on_statement(void *state, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language) {
    (void)flags;
    Turtle *turtle = state;
    if (turtle->stack_start - (uintptr_t)__builtin_frame_address(0) > MOST_STACK)
        reader_fail(turtle->reader, position_now(turtle), "the brackets nest too deeply");
    RdfTerm terms[4] = {0};
    const SerdNode *nodes[] = {subject, predicate, object, graph};
    for (size_t i = 0; i < COUNT_OF(nodes) && is_present(nodes[i]); i++)
        terms[i] = term_of(turtle, nodes[i]);
    if (is_present(datatype) || is_present(language))
        terms[2] = rdf_literal(terms[2].text,
                               is_present(datatype) ? term_of(turtle, datatype).text : TEXT(""),
                               text_of_node(language));
    count_statement(turtle);
    Quad quad = {&terms[0], &terms[1], &terms[2], is_present(graph) ? &terms[3] : NULL};
    return reader_add(turtle->reader, quad) ? SERD_SUCCESS : SERD_ERR_UNKNOWN;
}

static void release(void *parser) {
    serd_reader_free(parser);
}

static SerdStatus read_sitting(Turtle *turtle, Syntax syntax) {
    static const SerdSyntax syntaxes[] = {[SYNTAX_TURTLE] = SERD_TURTLE,
                                          [SYNTAX_TRIG] = SERD_TRIG,
                                          [SYNTAX_NTRIPLES] = SERD_NTRIPLES,
                                          [SYNTAX_NQUADS] = SERD_NQUADS};
    Reader *reader = turtle->reader;
    turtle->statements_left = syntax == SYNTAX_NQUADS ? QUADS_PER_SITTING : SIZE_MAX;
    turtle->is_paused = false;
    serd_reader_free(reader->parser);
    SerdReader *serd = reader->parser =
        serd_reader_new(syntaxes[syntax], turtle, NULL, on_base, on_prefix, on_statement, NULL);
    if (!serd)
        longjmp(reader->escape, ESCAPE_MEMORY);
    serd_reader_set_strict(serd, true);
    serd_reader_set_error_sink(serd, on_error, turtle);
    return serd_reader_read_source(serd, give_byte, no_stream_error, turtle,
                                   (const uint8_t *)reader->document->name, 1);
}

// To the end of the character at which serd stopped, unless that ends the line.
static Text text_so_far(const Turtle *turtle) {
    Text piece = turtle->piece;
    size_t end = turtle->next;
    while (end < piece.length && (piece.bytes[end] & 0xC0) == 0x80)
        end++;
    return text_slice(piece, 0, end - (end && is_one_of(piece.bytes[end - 1], "\r\n")));
}

void read_turtle_family(Reader *reader, Syntax syntax) {
    Turtle turtle = {.reader = reader,
                     .base = reader->document->base,
                     .stack_start = (uintptr_t)__builtin_frame_address(0),
                     .piece = TEXT(""),
                     .position = {1, 1}};
    reader->release = release;
    SerdStatus status = SERD_SUCCESS;
    do
        status = read_sitting(&turtle, syntax);
    while (status <= SERD_FAILURE && turtle.is_paused && !reader->has_stopped);
    if (status > SERD_FAILURE || !turtle.has_ended)
        reader_fail(reader, position_now(&turtle),
                    turtle.has_ended ? "the data ends inside a statement" : "invalid syntax");
    if (reader->has_stopped)
        reader_add_hint(reader, text_so_far(&turtle));
}
