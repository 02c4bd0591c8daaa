// Drives serd, and turns its nodes into RDF terms.
#include "ir/formats/turtle_parser.h"

#include <serd/serd.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/scan_words.h"
#include "support/source.h"

// Serd never frees the subject and predicate of an N-Quad, so it is restarted after this many.
enum { QUADS_PER_READER = 4096 };

// Serd looks one byte ahead.
static size_t place_now(const TurtleParser *parser) {
    return parser->next - (parser->next > 0);
}

static size_t place_of_latest(const TurtleParser *parser, Text word) {
    for (size_t end = parser->next; end >= word.length && word.length; end--)
        if (text_equal(text_slice(parser->piece, end - word.length, end), word))
            return end - word.length;
    return place_now(parser);
}

// What RDF 1.2 has added, if the fault is at such a thing; otherwise NULL.
static const char *novelty_at(Text piece, size_t at) {
    size_t start = at;
    while (start && !is_one_of(piece.bytes[start - 1], "\r\n"))
        start--;
    Text line = trimmed(text_slice(piece, start, piece.length));
    take_byte(&line, '@');
    if (take_word(&line, "version") && line.length && is_one_of(*line.bytes, " \t\"'"))
        return "a version directive";
    Text near = text_slice(piece, at > start + 2 ? at - 2 : start,
                           at + 2 < piece.length ? at + 2 : piece.length);
    return mentions(near, "<<")                          ? "a triple in << and >>"
           : mentions(near, "{|")                        ? "an annotation in {| and |}"
           : at < piece.length && piece.bytes[at] == '~' ? "a reifier after ~"
                                                         : NULL;
}

VPRINTF_LIKE(3)
static void refuse_with_list(TurtleParser *parser, size_t at, const char *format, va_list values) {
    if (parser->has_stopped)
        return;
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd has started the list
    (void)vsnprintf(parser->fault, sizeof parser->fault, format, values);
    parser->fault[strcspn(parser->fault, "\n")] = '\0';
    const char *novelty = novelty_at(parser->piece, at);
    if (novelty)
        (void)snprintf(parser->fault, sizeof parser->fault, "%s is " RDF_1_2, novelty);
    parser->fault_at = at;
    parser->has_stopped = true;
}

PRINTF_LIKE(3) static void refuse(TurtleParser *parser, size_t at, const char *format, ...) {
    va_list values;
    va_start(values, format);
    refuse_with_list(parser, at, format, values);
    va_end(values);
}

// Where every line ends in CR or CRLF, those within a long string stand for LF too. In any other
// document a CR is meant.
static bool has_only_returns(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] == '\n' && (!i || text.bytes[i - 1] != '\r'))
            return false;
    return text_has(text, '\r');
}

static bool take_piece(TurtleParser *parser) {
    if (parser->has_ended)
        return false;
    parser->piece = parser->next_piece(parser);
    parser->next = 0;
    parser->has_ended = !parser->piece.length;
    parser->ends_lines_with_returns |= !parser->has_started && has_only_returns(parser->piece);
    parser->has_started = true;
    return !parser->has_ended;
}

// Returns whether the byte is in a string, an IRI or a comment.
static bool track_quoted(LabelTracker *tracker, char byte) {
    bool is_quote = byte == tracker->closer;
    if (tracker->is_opening && is_quote) {
        tracker->is_long = ++tracker->quotes == 3;
        tracker->is_opening = !tracker->is_long;
        tracker->quotes %= 3;
        return true;
    }
    bool was_empty = tracker->is_opening && tracker->quotes == 2;
    tracker->is_opening = false;
    tracker->quotes = is_quote ? tracker->quotes + 1 : 0;
    tracker->is_escaped = byte == '\\' && tracker->closer != '\n';
    if (was_empty || (is_quote && (!tracker->is_long || tracker->quotes == 3)) ||
        (byte == '\r' && tracker->closer == '\n'))
        tracker->closer = 0;
    return !was_empty;
}

static void track(LabelTracker *tracker, char byte) {
    if (tracker->is_escaped) {
        tracker->is_escaped = false;
        return;
    }
    if (tracker->closer && track_quoted(tracker, byte))
        return;
    bool is_quote = byte == '"' || byte == '\'';
    tracker->is_escaped = byte == '\\';
    if (is_quote || byte == '<' || byte == '#')
        *tracker = (LabelTracker){(char)(is_quote      ? byte
                                         : byte == '<' ? '>'
                                                       : '\n'),
                                  1, is_quote, .name = BETWEEN_NAMES};
    else if (byte == ':')
        tracker->name = tracker->name == AFTER_UNDERSCORE ? AT_LABEL : IN_PREFIXED_NAME;
    else if (tracker->name == IN_PREFIXED_NAME && is_one_of(byte, ".%\\"))
        return;
    else if (!is_name_byte(byte) && byte != '-')
        tracker->name = BETWEEN_NAMES;
    else if (tracker->name != IN_PREFIXED_NAME)
        tracker->name = byte == '_' && tracker->name == BETWEEN_NAMES ? AFTER_UNDERSCORE : IN_WORD;
}

// Serd keeps b1, b2 and so on for itself, and reads the document's _:b1 as _:B1. To keep the two
// apart, a label that starts with B gets one more.
static bool needs_extra_letter(LabelTracker *tracker, char byte) {
    bool needs = tracker->name == AT_LABEL && byte == 'B';
    track(tracker, byte);
    return needs;
}

// Serd gets a byte at a time, as only then is its place known when a term turns out to be wrong.
static size_t give_byte(void *byte, size_t size, size_t count, void *state) {
    TurtleParser *parser = state;
    if (parser->has_stopped || parser->is_paused ||
        (parser->next == parser->piece.length && !take_piece(parser)))
        return 0;
    char next = parser->piece.bytes[parser->next++];
    if (parser->ends_lines_with_returns) {
        bool is_skipped = next == '\n' && parser->skips_line_feed;
        parser->skips_line_feed = next == '\r';
        if (is_skipped)
            return give_byte(byte, size, count, state);
        next = (char)(next == '\r' ? '\n' : next);
    }
    parser->next -= needs_extra_letter(&parser->labels, next);
    parser->latest[0] = parser->latest[1];
    *(char *)byte = parser->latest[1] = next;
    return size * count;
}

static int no_stream_error(void *state) {
    (void)state;
    return 0;
}

static SerdStatus on_error(void *state, const SerdError *error) {
    TurtleParser *parser = state;
    if (parser->has_ended)
        refuse(parser, 0, "the data ends inside a statement");
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    refuse_with_list(parser, place_now(parser), error->fmt, *error->args);
#pragma GCC diagnostic pop
    return SERD_SUCCESS;
}

static Text text_of_node(const SerdNode *node) {
    return node && node->buf ? (Text){(const char *)node->buf, node->n_bytes} : TEXT("");
}

static Text resolve(TurtleParser *parser, const SerdNode *node) {
    Text base = parser->prologue.base;
    parser->needs_base |= !base.length && !iri_is_absolute(text_of_node(node));
    return iri_resolve(parser->scratch, base.length ? base : parser->base, text_of_node(node));
}

static SerdStatus on_base(void *state, const SerdNode *iri) {
    TurtleParser *parser = state;
    parser->prologue.base = text_copy(parser->arena, resolve(parser, iri));
    parser->declare(parser, NULL, parser->prologue.base);
    return SERD_SUCCESS;
}

static SerdStatus on_prefix(void *state, const SerdNode *name, const SerdNode *iri) {
    TurtleParser *parser = state;
    Prefix prefix = {text_copy(parser->arena, text_of_node(name)),
                     text_copy(parser->arena, resolve(parser, iri))};
    prologue_declare(parser->arena, &parser->prologue, prefix.name, prefix.iri);
    parser->declare(parser, &prefix.name, prefix.iri);
    return SERD_SUCCESS;
}

static Text expand(TurtleParser *parser, Text name) {
    Text local = name;
    Text before = text_split(&local, ':');
    bool has_colon = before.length < name.length;
    const Prefix *prefix = has_colon ? prologue_find(&parser->prologue, before) : NULL;
    if (prefix)
        return text_join(parser->scratch, prefix->iri, local);
    refuse(parser, place_of_latest(parser, name),
           has_colon ? "the prefix '%.*s:' is not declared" : "'%.*s' is not an RDF term",
           TEXT_ARGUMENTS(before));
    return name;
}

// The document is UTF-8, but an escape may stand for half a surrogate pair.
static void check_escapes(TurtleParser *parser, Text text) {
    if (text.length && memchr(text.bytes, '\xED', text.length) && !source_is_utf8(text))
        refuse(parser, place_now(parser),
               "a \\u escape here is half a character; write the whole one with \\U");
}

static RdfTerm term_of(TurtleParser *parser, const SerdNode *node) {
    Text text = text_of_node(node);
    check_escapes(parser, text);
    if (node->type == SERD_BLANK || node->type == SERD_LITERAL)
        return (RdfTerm){node->type == SERD_BLANK ? RDF_BLANK : RDF_LITERAL, .text = text};
    return IRI_TERM(node->type == SERD_CURIE ? expand(parser, text) : resolve(parser, node));
}

static bool is_present(const SerdNode *node) {
    return node && node->type != SERD_NOTHING;
}

// Serd has taken the byte after the statement, so it can be restarted only if that is a space.
static void count_statement(TurtleParser *parser) {
    parser->statements_left -= parser->statements_left > 0;
    parser->is_paused = !parser->statements_left && parser->next &&
                        is_one_of(parser->piece.bytes[parser->next - 1], SPACES);
}

// Serd gives no datatype to the 5 of ":a :b 5.". After a string it has taken one byte more than the
// closing quote, at most.
static bool is_bare_integer(const TurtleParser *parser) {
    return (parser->syntax == SYNTAX_TURTLE || parser->syntax == SYNTAX_TRIG) &&
           !is_one_of(parser->latest[0], "\"'") && !is_one_of(parser->latest[1], "\"'");
}

static SerdStatus on_statement(void *state, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language) {
    (void)flags;
    TurtleParser *parser = state;
    parser->is_too_deep |=
        parser->stack_start - (uintptr_t)__builtin_frame_address(0) > parser->most_stack;
    if (parser->is_too_deep)
        refuse(parser, place_now(parser), "the brackets nest too deeply");
    RdfTerm terms[4] = {0};
    const SerdNode *nodes[] = {subject, predicate, object, graph};
    size_t count = 0;
    for (; count < COUNT_OF(nodes) && is_present(nodes[count]); count++)
        terms[count] = term_of(parser, nodes[count]);
    if (object->type == SERD_LITERAL) {
        terms[2].language = text_of_node(language);
        terms[2].datatype = is_present(datatype)      ? term_of(parser, datatype).text
                            : is_present(language)    ? TEXT(RDF "langString")
                            : is_bare_integer(parser) ? TEXT(XSD "integer")
                                                      : TEXT(XSD "string");
    }
    if (mentions(terms[2].language, "--"))
        refuse(parser, place_now(parser), "a direction after a language tag is " RDF_1_2);
    count_statement(parser);
    parser->has_stopped = parser->has_stopped || !parser->add(parser, terms, count);
    arena_reset(parser->scratch);
    return parser->has_stopped ? SERD_ERR_UNKNOWN : SERD_SUCCESS;
}

static void read_until_pause(void *state) {
    static const SerdSyntax syntaxes[] = {[SYNTAX_TURTLE] = SERD_TURTLE,
                                          [SYNTAX_TRIG] = SERD_TRIG,
                                          [SYNTAX_NTRIPLES] = SERD_NTRIPLES,
                                          [SYNTAX_NQUADS] = SERD_NQUADS};
    TurtleParser *parser = state;
    parser->stack_start = (uintptr_t)__builtin_frame_address(0);
    parser->statements_left = parser->syntax == SYNTAX_NQUADS ? QUADS_PER_READER : SIZE_MAX;
    parser->is_paused = false;
    SerdReader *serd = parser->serd = serd_reader_new(syntaxes[parser->syntax], parser, NULL,
                                                      on_base, on_prefix, on_statement, NULL);
    if (!serd)
        longjmp(*parser->arena->escape, ESCAPE_MEMORY);
    serd_reader_set_strict(serd, true);
    serd_reader_set_error_sink(serd, on_error, parser);
    SerdStatus status = serd_reader_read_source(serd, give_byte, no_stream_error, parser, NULL, 1);
    if (status > SERD_FAILURE || !(parser->has_ended || parser->is_paused))
        refuse(parser, place_now(parser),
               parser->has_ended ? "the data ends inside a statement" : "invalid syntax");
}

static void release(void *parser) {
    serd_reader_free(((TurtleParser *)parser)->serd);
}

void turtle_parse(TurtleParser *parser) {
    do
        arena_protect(parser->arena, read_until_pause, release, parser);
    while (parser->is_paused && !parser->has_stopped);
}

Text iri_of_file(const char *path, char room[FILE_IRI_SIZE]) {
    char absolute[PATH_MAX];
    char *end = stpcpy(room, "file://");
    for (const char *at = path && realpath(path, absolute) ? absolute : "/dev/stdin"; *at; at++) {
        bool is_plain = iri_is_well_formed((Text){at, 1}) && !(*at & 0x80) && !strchr("%#?[]", *at);
        end += snprintf(end, sizeof "%XX", is_plain ? "%c" : "%%%02X", (unsigned char)*at);
    }
    return text_of(room);
}
