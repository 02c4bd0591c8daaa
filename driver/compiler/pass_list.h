// Runs the compiler's one list of passes, on a program in any language.
#ifndef DRIVER_COMPILER_PASS_LIST_H
#define DRIVER_COMPILER_PASS_LIST_H

#include "driver/compiler/languages.h"

// The pass that --after means by a name, which may be a former one. If there is none, it reports
// an error and returns NULL.
const char *pass_named(Context *context, const Language *language, const char *name);
// Runs the passes up to `last`, or all of them if that is NULL, and stops after one that reports
// an error. With `checks_types`, it type-checks the parser's term and the result of each pass.
void run_passes(Program *program, const Language *language, const char *last, bool checks_types);

#endif
