// Summarising a store by examples. A triple's shape is its property, its subject's classes, and its
// object's classes or datatype. One triple of each shape shows the vocabulary all that the
// properties link, so only those, the declarations and their labels go to a collector.
#ifndef RUNTIME_STORE_EXAMPLES_H
#define RUNTIME_STORE_EXAMPLES_H

#include "ir/vocabulary/collector.h"
#include "runtime/store/quads.h"

typedef struct {
    int64_t shape; // a hash
    Id subject, property;
} ShapeExample;

typedef struct {
    Quads *quads;
    Collector collector; // its arena holds all of this
    Arena scratch;
    Id type;               // rdf:type
    uint64_t *term_shapes; // by a term's number; 0 until it is needed
    Table examples;        // from a shape to its ShapeExample
    Table typed;           // the terms whose classes the collector has
} ExampleSearch;

// Starts one, or starts it again. It is zeroed before the first time, and freed after the last.
void examples_start(ExampleSearch *search, Quads *quads, jmp_buf *escape);
void examples_free(ExampleSearch *search);
// Takes an example of each new shape among the triples that match. ANY matches any.
void examples_take(ExampleSearch *search, Id subject, Id property, Id object);
// Gives an index of the classes and properties.
Text examples_summarise(ExampleSearch *search, Arena *arena);

#endif
