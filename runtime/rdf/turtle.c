// Feeds a document to the parser of Turtle and its kin, a piece at a time.
#include "ir/formats/turtle_parser.h"
#include "runtime/rdf/reader.h"
#include "support/scan_words.h"

enum { MOST_STACK = 1 << 20 };

typedef struct {
    RdfReader *reader;
    TextPosition position; // of the first byte of the parser's piece
    bool is_after_return;
} TurtleFeed;

static Text next_piece(TurtleParser *parser) {
    TurtleFeed *feed = parser->state;
    RdfReader *reader = feed->reader;
    position_advance(&feed->position, &feed->is_after_return, parser->piece);
    Text piece = decoder_next_text(&reader->decoder);
    if (!piece.length && reader->decoder.fault)
        parser->has_stopped = !reader_fail(reader, feed->position, "%s", reader->decoder.fault);
    return piece;
}

static bool add(TurtleParser *parser, RdfTerm *terms, size_t count) {
    RdfReader *reader = ((TurtleFeed *)parser->state)->reader;
    for (size_t i = 0; i < count; i++)
        if (terms[i].sort == RDF_BLANK)
            terms[i] = reader_blank(reader, terms[i].text);
    return reader_add(reader, (Quad){terms, terms + 1, terms + 2, count > 3 ? terms + 3 : NULL});
}

static void declare(TurtleParser *parser, const Text *name, Text iri) {
    const Destination *destination = ((TurtleFeed *)parser->state)->reader->destination;
    if (name && destination->declare)
        destination->declare(destination->state, *name, iri);
}

// To the end of the character at which serd stopped, unless that ends the line.
static Text text_so_far(const TurtleParser *parser) {
    Text piece = parser->piece;
    size_t end = parser->next;
    while (end < piece.length && (piece.bytes[end] & 0xC0) == 0x80)
        end++;
    return text_slice(piece, 0, end - (end && is_one_of(piece.bytes[end - 1], "\r\n")));
}

void read_turtle_family(RdfReader *reader, Syntax syntax) {
    TurtleFeed feed = {reader, .position = {1, 1}};
    TurtleParser parser = {syntax,
                           reader->document->base,
                           &reader->arena,
                           &reader->scratch,
                           MOST_STACK,
                           next_piece,
                           add,
                           declare,
                           .state = &feed};
    turtle_parse(&parser);
    if (!*parser.fault)
        return;
    position_advance(&feed.position, &feed.is_after_return,
                     text_slice(parser.piece, 0, parser.fault_at));
    reader_fail(reader, feed.position, "%s", parser.fault);
    reader_add_hint(reader, text_so_far(&parser));
}
