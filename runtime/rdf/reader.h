// What the readers of each syntax share.
#ifndef RUNTIME_RDF_READER_H
#define RUNTIME_RDF_READER_H

#include "runtime/rdf/decoder.h"
#include "runtime/rdf/read.h"
#include "support/table.h"

#define NOT_AN_IRI "is not an absolute IRI, or has a character that no IRI may"
#define NOT_A_LANGUAGE_TAG "is not a language tag"

typedef struct {
    size_t line, column; // from 1; 0 where it is not known
} TextPosition;

// Moves past a text, which follows a CR if the flag is set.
void position_advance(TextPosition *position, bool *is_after_return, Text text);

typedef struct {
    const RdfDocument *document;
    const Destination *destination;
    Failure *failure;
    bool has_stopped;
    size_t quad_count;
    TextPosition damage; // of the first bytes in a page that became U+FFFD; or zeroes

    char blank_prefix[BLANK_PREFIX_SIZE];
    size_t blank_count;
    Table blanks; // from a label to its RdfTerm

    Arena arena;      // for the document
    Arena node_arena; // for one top-level node of JSON-LD or RDF/XML
    Arena scratch;    // for one quad
    jmp_buf escape;   // takes ESCAPE_MEMORY, or ESCAPE_REFUSED once the reader has stopped
    void (*release)(void *parser); // frees what a parser holds, however its reading ended
    void *parser;
    struct JsonLd *jsonld; // NULL until there is any
    Decoder decoder;
} RdfReader;

// Words a fault without stopping.
PRINTF_LIKE(4)
void reader_describe(const RdfReader *reader, Failure *fault, TextPosition position,
                     const char *format, ...);
// These two stop the reading, and return false.
bool reader_fail_with(RdfReader *reader, const Failure *fault);
PRINTF_LIKE(3) bool reader_fail(RdfReader *reader, TextPosition position, const char *format, ...);
// After a fault of syntax: helps if a character near the end of the text, on its last line, may be
// the cause.
void reader_add_hint(RdfReader *reader, Text text);

// Counts something that gives no triple. The message is the quoted text, and then the reason.
void reader_omit(RdfReader *reader, TextPosition position, Text quoted, const char *reason);
// Only the first omission needs its position.
bool reader_has_omitted_nothing(const RdfReader *reader);
// An omission if the document is read leniently, and otherwise a failure.
void reader_reject(RdfReader *reader, TextPosition position, Text quoted, const char *reason);

static inline bool is_usable_iri(Text iri) {
    return iri_is_absolute(iri) && iri_is_well_formed(iri);
}

// For a label that Turtle allows. The term is in `scratch`.
RdfTerm reader_blank(RdfReader *reader, Text label);
// For a label of any characters.
RdfTerm reader_labelled_blank(RdfReader *reader, Text label);
// Its own label is a number.
RdfTerm reader_new_blank(RdfReader *reader, Arena *arena);
// Hands the quad on, and resets `scratch`. Returns whether to go on.
bool reader_add(RdfReader *reader, Quad quad);

void read_turtle_family(RdfReader *reader, Syntax syntax);
void read_rdfxml(RdfReader *reader);
void read_page(RdfReader *reader);
void read_jsonld(RdfReader *reader);
// A whole document, or one script of a page. Returns its fault, or NULL, and does not stop the
// reader.
const Failure *read_jsonld_text(RdfReader *reader, Text json, TextPosition origin, Text base,
                                bool is_script);
bool read_context_file(Arena *arena, LoadedContext *context, Failure *failure);

#endif
