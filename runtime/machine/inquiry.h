// What functions ask of the store and of the reasoner.
#ifndef RUNTIME_MACHINE_INQUIRY_H
#define RUNTIME_MACHINE_INQUIRY_H

#include "runtime/machine/state.h"

typedef struct Inquiry Inquiry;

// Takes the list that opens a `nested`.
Inquiry *inquiry_new(Machine *machine, Term *head);
Value inquiry_run(Machine *machine, Inquiry *inquiry, const Value *parameters);
// xt:edges, xt:exists, xt:value, xt:objects, xt:subjects, and xt:graph().
Value inquiry_triples(Machine *machine, Operator op, const Value *operands, size_t count);

#endif
