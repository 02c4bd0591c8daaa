// The memory of the machine's values. Every value inside the machine that points anywhere points
// to a cell of this heap.
#ifndef RUNTIME_MACHINE_HEAP_H
#define RUNTIME_MACHINE_HEAP_H

#include "runtime/machine/state.h"

// A zeroed cell of `size` bytes, which starts with `value_count` values.
void *heap_allocate(Machine *machine, size_t size, size_t value_count);
// An object of nothing but that many values, all errors.
Value heap_tuple(Machine *machine, uint32_t tag, size_t count);
size_t tuple_size(Value tuple);

static inline Value *tuple_of(Value tuple) {
    return tuple.object;
}

// Copies a value from elsewhere.
Value heap_import(Machine *machine, Value value);
Value heap_import_rdf(Machine *machine, const RdfTerm *term);
// Keeps a value until the run ends.
Value heap_pin(Value value);

// Frees the cells that no register in use and no word on the C stack leads to.
void heap_collect(Machine *machine);

// Allocating never collects, so a value needs a root only across a call that polls.
static inline void heap_poll(Machine *machine) {
    if (machine->heap.size > machine->heap.threshold)
        heap_collect(machine);
}

// The limit is that of MachineLimits.
Heap heap_new(size_t limit);
void heap_free(Heap *heap);

#endif
