// What lists, maps, triples and solutions have in common: items, an order, and a written form.
#ifndef RUNTIME_MACHINE_COLLECTION_H
#define RUNTIME_MACHINE_COLLECTION_H

#include "runtime/machine/list.h"

enum { TRIPLE_SUBJECT, TRIPLE_PREDICATE, TRIPLE_OBJECT, TRIPLE_GRAPH, TRIPLE_PARTS };

#define NO_COLLECTION "this needs a list, and is given something else"

static inline bool is_collection(Value value) {
    return value.tag >= VALUE_LIST && value.tag <= VALUE_SOLUTION;
}

Items collection_items(Machine *machine, Value collection);
// A list itself, or a new one of what is bound. An error for what is no collection.
Value collection_list(Machine *machine, Value value);

// The position of a solution's column, or else the number of its columns. A '?' is passed over.
size_t column_position(Value solution, Text name);

// These take any values. They extend `value_equal` and `value_order` to objects.
Value collection_equal(Machine *machine, Value left, Value right);
int collection_order(Machine *machine, Value left, Value right);

// Turtle, with collections in brackets, or JSON. The prologue may be NULL.
void collection_write(Machine *machine, Buffer *out, const Prologue *prologue, Value value);
// The literal that stands for an object.
RdfTerm object_literal(Machine *machine, Arena *arena, Value object);
Text object_datatype(Value object);

#endif
