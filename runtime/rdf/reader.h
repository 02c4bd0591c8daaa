// What the readers of each syntax share.
#ifndef RUNTIME_RDF_READER_H
#define RUNTIME_RDF_READER_H

#include "runtime/rdf/decoder.h"
#include "runtime/rdf/read.h"

typedef struct {
    size_t line, column; // from 1; 0 where it is not known
} Position;

// Moves past a text, which follows a CR if the flag is set.
void position_advance(Position *position, bool *is_after_return, Text text);

typedef struct {
    const Document *document;
    const Destination *destination;
    Failure *failure;
    bool has_stopped;
    char blank_prefix[BLANK_PREFIX_SIZE];
    Arena arena;   // for the document
    Arena scratch; // for one quad
    jmp_buf escape;
    void (*release)(void *parser); // frees what a parser holds, however its reading ended
    void *parser;
    Decoder decoder;
} Reader;

// Stops the reading, and returns false.
PRINTF_LIKE(3) bool reader_fail(Reader *reader, Position position, const char *format, ...);
// After a fault of syntax: helps if a character near the end of the text, on its last line, may be
// the cause.
void reader_add_hint(Reader *reader, Text text);
RdfTerm reader_blank(Reader *reader, Text label);
// Hands the quad on, and resets `scratch`. Returns whether to go on.
bool reader_add(Reader *reader, Quad quad);

void read_turtle_family(Reader *reader, Syntax syntax);
void read_rdfxml(Reader *reader);
void read_rdfa(Reader *reader);

#endif
