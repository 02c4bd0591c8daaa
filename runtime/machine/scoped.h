// What outlasts a call, or holds for the length of one: exceptions, global and dynamic variables,
// and the graph in focus.
#ifndef RUNTIME_MACHINE_SCOPED_H
#define RUNTIME_MACHINE_SCOPED_H

#include "runtime/machine/state.h"

// `throw`, `catch`, `global`, `set-global`, `dynamic` and `focus`.
Value scoped_apply(Machine *machine, Operator op, const Value *operands, size_t count);

#endif
