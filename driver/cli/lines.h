// --lines: each line of the input is a program, and gives one line of output.
#ifndef DRIVER_CLI_LINES_H
#define DRIVER_CLI_LINES_H

#include <stdio.h>

#include "driver/compiler.h"

// Streams, so memory does not grow with the number of lines. `out` may be NULL.
SquallStatus translate_lines(SquallCompiler *compiler, const char *name, FILE *in, FILE *out);

#endif
