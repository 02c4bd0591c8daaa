// What the C of a script's functions is built with.
#ifndef BACKENDS_C_GENERATOR_H
#define BACKENDS_C_GENERATOR_H

#include "backends/writer.h"
#include "ir/core/definitions.h"
#include "ir/reduction/lifting.h"

// A function of the C file: a definition, or a lambda within one.
typedef struct {
    const char *name;
    Term *lambda; // lifted
    size_t arity; // its other parameters are what it captures
} CFunction;

typedef struct {
    Context *context;
    const Prologue *prologue;
    const char *prefix;
    Table taken; // the names in use
    Definitions definitions;
    Table function_names; // from the address of a definition
    VECTOR(CFunction) functions;
    Terms queries;
} Generator;

// A name in C like `wish`, which is not yet among the `taken`.
const char *unique_name(Arena *arena, Table *taken, Text wish);
const char *function_name(Generator *generator, Term *definition);
// The statements of a function, which may add others to the generator.
Text function_body(Generator *generator, CFunction function, Buffer *parameters);

#endif
