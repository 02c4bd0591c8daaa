// Feeds a source to the parser of Turtle, within the limits of a compilation.
#include "ir/vocabulary/triples.h"

#include "ir/formats/turtle_parser.h"

// No level of brackets takes more of serd's stack than this.
enum { STACK_PER_LEVEL = 1024 };

typedef struct {
    Context *context;
    const Source *source;
    TripleSink *sink;
    void *state;
} SourceFeed;

// Of the character that holds that byte, or of the last one once the parser has met the end.
static Span span_at(const TurtleParser *parser, size_t at) {
    const Source *source = ((const SourceFeed *)parser->state)->source;
    at = parser->has_ended ? source->text.length - (source->text.length > 0) : at;
    while (at && (source->text.bytes[at] & 0xC0) == 0x80)
        at--;
    return source_span(source, source->text.bytes + at, source->text.bytes + at);
}

static Text next_piece(TurtleParser *parser) {
    return parser->has_started ? TEXT("") : ((const SourceFeed *)parser->state)->source->text;
}

static void pay_for_iri(TurtleParser *parser, const Text *name, Text iri) {
    (void)name;
    iri_paid_for(((SourceFeed *)parser->state)->context, iri, span_at(parser, parser->next - 1));
}

static bool add(TurtleParser *parser, RdfTerm *terms, size_t count) {
    const SourceFeed *feed = parser->state;
    for (size_t i = 0; i < count; i++)
        pay_for_iri(parser, NULL, terms[i].sort == RDF_IRI ? terms[i].text : terms[i].datatype);
    size_t place = span_at(parser, parser->next - 1).start - feed->source->offset;
    feed->sink(feed->state, &(Triple){terms[0], terms[2], terms[1].text, place});
    return true;
}

Prologue triples_read(Context *context, const Source *source, const char *noun, TripleSink *sink,
                      void *state) {
    Syntax syntax = syntax_of_content(source->text, syntax_of_path(text_of(source->name)));
    TurtleParser parser = {
        syntax == SYNTAX_NQUADS ? syntax : SYNTAX_TRIG,
        iri_of_file(source->name, arena_allocate(&context->arena, FILE_IRI_SIZE)),
        &context->arena,
        &context->scratch,
        (context->limits.nesting + 2) * STACK_PER_LEVEL,
        next_piece,
        add,
        pay_for_iri,
        .state = &(SourceFeed){context, source, sink, state}};
    if (syntax == SYNTAX_RDFXML || syntax == SYNTAX_JSONLD) {
        report_error(context, span_at(&parser, 0), "this %s is %s, not Turtle", noun,
                     syntax == SYNTAX_RDFXML ? "RDF/XML" : "JSON-LD");
        report_help(context, "convert it, for example with: squallc run --data FILE --dump -");
        return parser.prologue;
    }
    turtle_parse(&parser);
    if (parser.is_too_deep)
        refuse_nesting(context, span_at(&parser, parser.fault_at));
    if (*parser.fault)
        report_error(context, span_at(&parser, parser.fault_at), "this %s is not Turtle: %s", noun,
                     parser.fault);
    parser.prologue.base = parser.needs_base ? parser.base : TEXT("");
    return parser.prologue;
}
