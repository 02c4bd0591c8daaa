// The inside of a SquallCompiler, for the programs in driver/.
#ifndef DRIVER_COMPILER_H
#define DRIVER_COMPILER_H

#include "driver/languages.h"
#include "driver/squall.h"
#include "frontends/ldql/ldql.h"

typedef enum { EMIT_DEFAULT, EMIT_SPARQL, EMIT_PLAN, EMIT_IR, EMIT_TYPES } Emit;

struct SquallCompiler {
    Context setup; // holds the settings
    Context work;  // holds the latest compilation
    Settings settings;
    const Language *language; // NULL to go by the file's name
    Emit emit;
    Criterion traverse;
    const char *after;
    const char *encoding;
    bool one_line, colour, checks_passes;

    Program program; // the latest, while `work` holds it
    const char *output, *diagnostics, *error;
};

// A step that may stop its context.
typedef SquallStatus CompilerStep(SquallCompiler *compiler, const void *argument);
// Runs the step, catches a stop as `on_stop`, and publishes the context's diagnostics.
SquallStatus compiler_attempt(SquallCompiler *compiler, Context *context, CompilerStep *step,
                              const void *argument, SquallStatus on_stop);

// Parses and runs the passes, leaving the result in `program`. Prints nothing into `output`.
SquallStatus compiler_translate(SquallCompiler *compiler, Input input);

// The options of `squall_set_option`, for a command line to list.
typedef struct {
    const char *name;
    char letter;       // or 0
    const char *value; // what its value is called, or NULL
    const char *help;  // NULL to keep it out of --help
    SquallStatus (*set)(SquallCompiler *compiler, const char *value);
} CompilerOption;

// Up to one without a name.
extern const CompilerOption compiler_options[];

// The place of the value among words that '|' separates, or -1.
int option_choice(const char *value, const char *words);
// Reads a number up to `most`, perhaps with K, M or G after it.
bool option_size(const char *value, size_t most, size_t *size);

#endif
