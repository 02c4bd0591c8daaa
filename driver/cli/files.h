// A command's input and output files.
#ifndef DRIVER_CLI_FILES_H
#define DRIVER_CLI_FILES_H

#include <stdio.h>

#include "driver/squall.h"
#include "support/text.h"

// Each function prints what went wrong. The path "-" is standard input or output.

// What diagnostics call the file.
const char *input_name(const char *path);
SquallStatus input_open(const char *path, FILE **file);
void input_close(FILE *file);
// Reads the rest of the file, or a little more than `limit`. The caller frees `*bytes`.
SquallStatus input_read(FILE *file, const char *path, size_t limit, char **bytes, size_t *length);
// Opens, reads and closes.
SquallStatus input_load(const char *path, size_t limit, char **bytes, size_t *length);

// A file that appears whole or not at all.
typedef struct {
    FILE *file;
    const char *path;
    char *target, *temporary; // NULL when writing straight to a stream or a device
} Output;

// Whether the two paths, of which either may be NULL, are one file.
bool output_would_replace(const char *path, const char *other);
SquallStatus output_open(Output *output, const char *path);
// Puts the file in its place if `keep`, and otherwise leaves any old one untouched.
SquallStatus output_close(Output *output, bool keep);

#endif
