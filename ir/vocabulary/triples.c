// Reads triples with serd.
#include "ir/vocabulary/triples.h"

#include <serd/serd.h>
#include <stdio.h>

#include "ir/core/prologue.h"

// Serd recurses on brackets, and tells nobody how deep it is. No level takes more stack than this.
enum { STACK_PER_LEVEL = 1024 };

typedef struct {
    Context *context;
    const Source *source;
    TripleSink *sink;
    void *state;
    Prologue prologue;
    bool has_failed;
    size_t taken;
    uintptr_t stack_start;
    char problem[160];
} Reading;

static Text text_of_node(const SerdNode *node) {
    return (Text){(const char *)node->buf, node->n_bytes};
}

// Where the character taken last starts.
static size_t last_byte(const Reading *reading) {
    size_t at = reading->taken - (reading->taken > 0);
    while (at && (reading->source->text.bytes[at] & 0xC0) == 0x80)
        at--;
    return at;
}

static Span span_now(const Reading *reading) {
    const char *at = reading->source->text.bytes + last_byte(reading);
    return source_span(reading->source, at, at);
}

static Text resolved(Reading *reading, const SerdNode *iri) {
    Arena *arena = &reading->context->arena;
    Text whole = iri_resolve(arena, reading->prologue.base, text_copy(arena, text_of_node(iri)));
    return iri_paid_for(reading->context, whole, span_now(reading));
}

static SerdStatus on_base(void *state, const SerdNode *iri) {
    Reading *reading = state;
    reading->prologue.base = resolved(reading, iri);
    return SERD_SUCCESS;
}

static SerdStatus on_prefix(void *state, const SerdNode *name, const SerdNode *iri) {
    Reading *reading = state;
    Arena *arena = &reading->context->arena;
    prologue_declare(arena, &reading->prologue, text_copy(arena, text_of_node(name)),
                     resolved(reading, iri));
    return SERD_SUCCESS;
}

static Text expanded(Reading *reading, Text text) {
    Text name = text_split(&text, ':');
    const Prefix *prefix = prologue_find(&reading->prologue, name);
    if (!prefix && !reading->has_failed)
        (void)snprintf(reading->problem, sizeof reading->problem,
                       "the prefix '%.*s:' is not declared", TEXT_ARGUMENTS(name));
    reading->has_failed |= !prefix;
    return prefix ? text_join(&reading->context->scratch, prefix->iri, text) : text;
}

static RdfTerm term_of_node(Reading *reading, const SerdNode *node) {
    Context *context = reading->context;
    Text text = text_of_node(node);
    if (node->type == SERD_BLANK || node->type == SERD_LITERAL)
        return (RdfTerm){.sort = node->type == SERD_BLANK ? RDF_BLANK : RDF_LITERAL, .text = text};
    Text iri = node->type == SERD_URI ? iri_resolve(&context->scratch, reading->prologue.base, text)
                                      : expanded(reading, text);
    return (RdfTerm){.sort = RDF_IRI, .text = iri_paid_for(context, iri, span_now(reading))};
}

static SerdStatus on_statement(void *state, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language) {
    Reading *reading = state;
    (void)flags, (void)graph;
    if (reading->stack_start - (uintptr_t)__builtin_frame_address(0) >
        (reading->context->limits.nesting + 2) * STACK_PER_LEVEL)
        refuse_nesting(reading->context, span_now(reading));
    Triple triple = {term_of_node(reading, subject), term_of_node(reading, object),
                     term_of_node(reading, predicate).text, last_byte(reading)};
    if (object->type == SERD_LITERAL) {
        triple.object.language = language ? text_of_node(language) : TEXT("");
        triple.object.datatype = language   ? TEXT(RDF "langString")
                                 : datatype ? term_of_node(reading, datatype).text
                                            : TEXT(XSD "string");
    }
    reading->sink(reading->state, &triple);
    arena_reset(&reading->context->scratch);
    return reading->has_failed ? SERD_ERR_BAD_CURIE : SERD_SUCCESS;
}

static SerdStatus on_error(void *state, const SerdError *error) {
    Reading *reading = state;
    if (!reading->has_failed) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
        // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd started it
        (void)vsnprintf(reading->problem, sizeof reading->problem, error->fmt, *error->args);
#pragma GCC diagnostic pop
        reading->problem[strcspn(reading->problem, "\n")] = '\0';
    }
    reading->has_failed = true;
    return SERD_SUCCESS;
}

// One byte at a time, so that `taken` is where any fault is.
static size_t take_byte(void *byte, size_t size, size_t count, void *state) {
    Reading *reading = state;
    (void)size, (void)count;
    if (reading->has_failed || reading->taken == reading->source->text.length)
        return 0;
    *(char *)byte = reading->source->text.bytes[reading->taken++];
    return 1;
}

static int has_stream_error(void *state) {
    (void)state;
    return 0;
}

// Frees the reader even when memory runs out inside it, or a limit is met.
static SerdStatus read_all(Reading *reading, SerdReader *reader) {
    Context *context = reading->context;
    jmp_buf outer;
    memcpy(outer, context->escape, sizeof outer);
    reading->stack_start = (uintptr_t)__builtin_frame_address(0);
    volatile SerdStatus status = SERD_ERR_INTERNAL;
    volatile int escape = 0;
    switch (setjmp(context->escape)) {
    case 0:
        status = serd_reader_read_source(reader, take_byte, has_stream_error, reading, NULL, 1);
        break;
    case ESCAPE_MEMORY:
        escape = ESCAPE_MEMORY;
        break;
    default:
        escape = ESCAPE_REFUSED;
    }
    memcpy(context->escape, outer, sizeof outer);
    serd_reader_free(reader);
    if (escape)
        longjmp(context->escape, escape);
    return status;
}

void triples_read(Context *context, const Source *source, const char *noun, TripleSink *sink,
                  void *state) {
    Reading reading = {.context = context, .source = source, .sink = sink, .state = state};
    const char *start = source->text.bytes + strspn(source->text.bytes, " \t\n");
    if (strncmp(start, "<?xml", 5) == 0 || strncmp(start, "<rdf:RDF", 8) == 0) {
        report_error(context, source_span(source, start, start + 1),
                     "this %s is RDF/XML, not Turtle", noun);
        report_help(context, "convert it, for example with: squallc run --data FILE --dump -");
        return;
    }
    SerdSyntax syntax =
        text_ends_with(text_of(source->name), TEXT(".nq")) ? SERD_NQUADS : SERD_TRIG;
    SerdReader *reader =
        serd_reader_new(syntax, &reading, NULL, on_base, on_prefix, on_statement, NULL);
    if (!reader)
        longjmp(context->escape, ESCAPE_MEMORY);
    serd_reader_set_error_sink(reader, on_error, &reading);
    if (read_all(&reading, reader) <= SERD_FAILURE && !reading.has_failed)
        return;
    report_error(context, span_now(&reading), "this %s is not Turtle: %s", noun,
                 *reading.problem ? reading.problem : "unexpected text");
}
