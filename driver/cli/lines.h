// --lines: each line of the input is a program, and gives one line of output.
#ifndef DRIVER_CLI_LINES_H
#define DRIVER_CLI_LINES_H

#include <stdio.h>

#include "driver/compiler/compiler.h"

// Takes the lines of the text, and then those of `in`. It streams, so memory does not grow with
// their number, and it flushes before it waits for more. Either file may be NULL.
SquallStatus translate_lines(SquallCompiler *compiler, const char *name, Text text, FILE *in,
                             FILE *out);

#endif
