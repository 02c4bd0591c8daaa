// The inside of a SquallCompiler, for the programs in driver/.
#ifndef DRIVER_COMPILER_COMPILER_H
#define DRIVER_COMPILER_COMPILER_H

#include "backends/c/caller.h"
#include "driver/compiler/languages.h"
#include "driver/compiler/parameters.h"
#include "driver/compiler/vocabulary_files.h"
#include "driver/squall.h"
#include "ir/plan/plan.h"
#include "ir/vocabulary/triples.h"

typedef enum {
    EMIT_DEFAULT,
    EMIT_SPARQL,
    EMIT_PLAN,
    EMIT_IR,
    EMIT_TYPES,
    EMIT_JSON,
    EMIT_C,
    EMIT_ENGLISH
} Emit;

// What the project file gives besides the compiler's options. Without one, all is NULL.
typedef struct {
    const char *path;
    const char *endpoint, *update_endpoint;
    GivenOptions rdf_files;
} Project;

struct SquallCompiler {
    Context setup; // holds the settings
    Context work;  // holds the latest compilation
    Settings settings;
    const Language *language; // NULL to go by the file's name
    Emit emit;
    Criterion traverse;
    const char *after;
    const char *encoding;
    const char *c_name; // NULL to go by the file's name
    Parameters parameters;
    bool one_line, colour, checks_passes;
    bool shares_parameters; // among several programs, so that one need not use them all
    bool keeps_map;
    bool is_strict, is_exact;
    bool shows_remarks;
    const char *caveat; // a warning for every program, or NULL
    VocabularyFiles vocabulary;
    // May be NULL. A run loads its data here, once the program is started and before it is parsed.
    void (*before_parse)(void *state, const Language *language);
    void *before_parse_state;

    Project project;
    GivenOptions given; // every option so far, in order
    Span option_place;  // of the one being set, if a file gives it

    Program program;       // the latest, while `work` holds it
    Terms open_parameters; // those of its parameters that have no value
    SourceMap map;         // of `output`, with `keeps_map`, if that is SPARQL or a plan
    const char *output, *header, *diagnostics, *error;
    size_t published; // the diagnostics behind that text, which stay in their context's array
};

// A step that may stop its context.
typedef SquallStatus CompilerStep(SquallCompiler *compiler, const void *argument);
// Runs the step, catches a stop as `on_stop`, and publishes the context's diagnostics.
SquallStatus compiler_attempt(SquallCompiler *compiler, Context *context, CompilerStep *step,
                              const void *argument, SquallStatus on_stop);

// Of the latest source, once that has been added.
const Language *compiler_language(const SquallCompiler *compiler);
// Starts `program`, with the vocabulary and its prefixes.
void compiler_start_program(SquallCompiler *compiler, const Language *language);
// Parses and runs the passes, leaving in `program` what the runtime can run. Prints nothing into
// `output`.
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
// NULL for an unknown name.
const CompilerOption *compiler_option_named(const char *name);
bool option_names_file(const CompilerOption *option);
// A step of the `setup` context. The option's content, if it has any, is read in place of its file.
SquallStatus compiler_set_option(SquallCompiler *compiler, GivenOption given);
// Adds to `given` an option that the caller has carried out itself.
SquallStatus compiler_note_option(SquallCompiler *compiler, const char *name, const char *value);
// What the C names of a source's function start with.
Text compiler_c_name(const SquallCompiler *compiler, Arena *arena, const char *path);

// Whether an option names a file of RDF, whose syntax only the runtime may know.
bool option_reads_rdf(const char *name, const char *path);
// Starts a file of --schema, --kb or --vocabulary. The sink's state is the compiler.
TripleSink *option_start_file(SquallCompiler *compiler, const char *name, const char *path);

// The place of the value among words that '|' separates, or -1.
int option_choice(const char *value, const char *words);
// Reads a number up to `most`, perhaps with K, M or G after it.
bool option_size(const char *value, size_t most, size_t *size);

#endif
