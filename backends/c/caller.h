// A program as a C function for another project to call: --emit c.
#ifndef BACKENDS_C_CALLER_H
#define BACKENDS_C_CALLER_H

#include "backends/writer.h"
#include "ir/core/program.h"

typedef struct {
    const char *name, *value;
    Text content; // of the file that the value names; its bytes are NULL if there is none
} GivenOption;

typedef VECTOR(GivenOption) GivenOptions;

typedef struct {
    const Program *program;
    Text name;            // what each of its C names starts with
    Terms parameters;     // those that have no value
    GivenOptions options; // with which the runtime compiles a program that is not pure
} Caller;

// The text with whatever C forbids in a name replaced.
Text c_identifier(Arena *arena, Text text);
void write_c_string(Writer *writer, Text text);
// The files of several programs may be joined into one, and so may their headers.
void write_c_source(Writer *writer, const Caller *caller);
void write_c_header(Writer *writer, const Caller *caller);

#endif
