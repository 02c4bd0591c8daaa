// The operators that call functions: `apply`, the `map` family, the folds and `sort`.
#ifndef RUNTIME_MACHINE_HIGHER_H
#define RUNTIME_MACHINE_HIGHER_H

#include "runtime/machine/state.h"

Value higher_apply(Machine *machine, Operator op, const Value *operands, size_t count);

#endif
