// The xt: functions that need neither the store nor a call, and the operators that lifting adds.
#ifndef RUNTIME_MACHINE_LIBRARY_H
#define RUNTIME_MACHINE_LIBRARY_H

#include "runtime/machine/state.h"

Value library_apply(Machine *machine, Operator op, const Value *operands, size_t count);

#endif
