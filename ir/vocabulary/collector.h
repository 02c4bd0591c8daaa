// Making an index from triples.
#ifndef IR_VOCABULARY_COLLECTOR_H
#define IR_VOCABULARY_COLLECTOR_H

#include "ir/vocabulary/schema.h"

// Start one as `Collector collector = {.arena.escape = escape}`, and free its arena afterwards.
typedef struct {
    Arena arena;
    Schema schema;   // what the triples declare
    Table resources; // from an IRI, or a blank node's label after its file's number
    const struct Assertion *assertions;
    Prologue prefixes;
    size_t file_number; // the caller counts it up, as two files share no blank nodes
    bool is_partial;    // the triples are a sample
    bool omits_names;   // so that the index has only classes and properties
} Collector;

// Text is copied.
void collector_add_prefix(Collector *collector, Text name, Text iri);
void collector_add(Collector *collector, const RdfTerm *subject, Text property,
                   const RdfTerm *object);
// The bytes of the index. The same triples in the same order give the same bytes. Nothing may be
// added afterwards.
Text collector_finish(Collector *collector, Arena *arena);

#endif
