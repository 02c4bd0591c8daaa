// The one parser of Turtle, TriG, N-Triples and N-Quads, for the compiler and the runtime.
#ifndef IR_FORMATS_TURTLE_PARSER_H
#define IR_FORMATS_TURTLE_PARSER_H

#include <limits.h>

#include "ir/core/prologue.h"
#include "ir/core/rdf.h"
#include "ir/formats/syntax.h"

typedef struct TurtleParser TurtleParser;

// Just enough of a lexer to tell where the label of a blank node starts.
typedef struct {
    char closer;   // what ends the string, IRI or comment that this is in; or 0
    size_t quotes; // how many of them have just come in a row
    bool is_opening, is_long, is_escaped;
    enum { BETWEEN_NAMES, AFTER_UNDERSCORE, AT_LABEL, IN_WORD, IN_PREFIXED_NAME } name;
} LabelTracker;

// The caller sets the fields of the first paragraph, and zeroes the rest.
struct TurtleParser {
    Syntax syntax;
    Text base;              // the document's own IRI
    Arena *arena, *scratch; // for the document, and for one statement; they share an escape
    size_t most_stack;      // in bytes: serd recurses on brackets, and does not say how deep it is
    // Gives whole UTF-8 characters, or nothing at the end.
    Text (*next_piece)(TurtleParser *parser);
    // Takes a subject, a predicate, an object and perhaps a graph. Returns false to stop.
    bool (*add)(TurtleParser *parser, RdfTerm *terms, size_t count);
    // Learns of a prefix, or of a new base if the name is NULL.
    void (*declare)(TurtleParser *parser, const Text *name, Text iri);
    void *state;

    Prologue prologue;
    bool needs_base; // some IRI was resolved against `base`
    Text piece;      // the latest
    size_t next;     // the first byte of `piece` that serd has not seen
    char fault[256]; // empty unless the syntax is wrong
    size_t fault_at; // in `piece`
    bool is_too_deep, has_stopped, has_ended;

    struct SerdReaderImpl *serd;
    uintptr_t stack_start;
    char latest[2]; // the last bytes that serd took
    bool has_started, ends_lines_with_returns, skips_line_feed, is_paused;
    size_t statements_left; // until the next pause
    LabelTracker labels;
};

void turtle_parse(TurtleParser *parser);

enum { FILE_IRI_SIZE = sizeof "file://" + (size_t)3 * PATH_MAX };
// The base IRI of a file; one that has no path, such as a pipe, is called file:///dev/stdin.
Text iri_of_file(const char *path, char room[FILE_IRI_SIZE]);

#endif
