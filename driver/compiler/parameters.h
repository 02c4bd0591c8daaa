// --param and --bind: variables that stand for values from outside the source.
#ifndef DRIVER_COMPILER_PARAMETERS_H
#define DRIVER_COMPILER_PARAMETERS_H

#include "ir/core/program.h"

typedef struct {
    Text name;
    Text datatype; // as RDF_PARAMETER has it
    Text value;    // a term as SQUALL spells it; its bytes are NULL without --bind
    bool is_used;  // by any program so far

    RdfTerm *term; // what stands for it in the latest program, or NULL if that does not use it
    Span span;     // of its first use there
} Parameter;

typedef VECTOR(Parameter) Parameters;

// The datatype of a parameter of this type; empty for an unknown type.
Text parameter_datatype(Arena *arena, Text type);
// Writes each one's value, or an RDF_PARAMETER, wherever the parsed program has its variable.
void parameters_substitute(Program *program, Parameters parameters);
// After the passes: gives each a type that fits its places, and returns those without a value.
Terms parameters_settle(Program *program, Parameters parameters);

#endif
