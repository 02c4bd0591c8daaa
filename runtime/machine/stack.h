// The memory that `machine_run` reserves for calls.
#ifndef RUNTIME_MACHINE_STACK_H
#define RUNTIME_MACHINE_STACK_H

#include "runtime/machine/state.h"

void stack_free(Machine *machine);

#endif
