// A script's functions as C that links with the runtime, written with runtime/machine/native.h.
#ifndef BACKENDS_C_FUNCTIONS_H
#define BACKENDS_C_FUNCTIONS_H

#include "backends/writer.h"
#include "ir/core/program.h"

bool has_c_functions(const Program *program);
// Every name starts with `name`, and the last is `struct SquallFunctions NAME_functions`.
void write_c_functions(Writer *writer, const Program *program, Text name);

#endif
