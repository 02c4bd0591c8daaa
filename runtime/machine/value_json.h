// JSON as values: an object is a map whose keys are strings, and an array is a list.
#ifndef RUNTIME_MACHINE_VALUE_JSON_H
#define RUNTIME_MACHINE_VALUE_JSON_H

#include "runtime/machine/state.h"

// xt:json of a literal, which must be JSON. An error for the literal gives an empty object.
Value json_read_value(Machine *machine, Value literal);
void json_free_unfinished(Machine *machine);

#endif
