// Reading a command line by GNU conventions, over the compiler's options and a command's own.
#ifndef DRIVER_CLI_ARGUMENTS_H
#define DRIVER_CLI_ARGUMENTS_H

#include <stdio.h>

#include "driver/compiler/project.h"

typedef struct {
    const char *name;  // NULL if it has only a letter
    char letter;       // or 0
    const char *value; // what its value is called, or NULL
    const char *help;  // a list ends at an option without one
} CommandOption;

// Carries out --schema, --kb or --vocabulary, for which libsquall knows too few syntaxes. It prints
// any fault.
typedef struct {
    SquallStatus (*read)(void *state, SquallCompiler *compiler, const char *name, const char *path);
    void *state;
} SchemaReader;

// The `read` of a command that takes those options and has no use for their files.
SquallStatus skip_schema(void *state, SquallCompiler *compiler, const char *name, const char *path);

typedef struct {
    char **next; // the arguments not yet read, up to NULL
    const CommandOption *options;
    SquallCompiler *compiler;
    const SchemaReader *schema_reader;
    bool takes_text; // its operands are sources, not their paths
    bool options_ended;
    char **first;        // where `next` began
    const char *source;  // the first operand that is a path
    const char *project; // from --project
    bool has_no_project;

    SquallStatus status;
    const char *value; // of the latest option, or the latest operand
} Arguments;

enum { ARGUMENT_END = -1, ARGUMENT_OPERAND = -2 };

// Returns the index of the command's next own option, ARGUMENT_OPERAND or ARGUMENT_END. At the end
// it configures the compiler for the first source. After a fault, which it prints, `status` says
// so.
int arguments_next(Arguments *arguments);
// The project file that governs a source, or NULL. A source that is no file is NULL or "-".
const char *arguments_project(const Arguments *arguments, const char *source, char room[PATH_MAX]);
// Once all are read: sets the options of the project, which may be NULL, and then the command
// line's.
SquallStatus arguments_configure(const Arguments *arguments, SquallCompiler *compiler,
                                 const char *project);
void arguments_print_help(const CommandOption *options, FILE *out);

// Print "squallc: ..." to standard error, and return SQUALL_WRONG_USAGE or SQUALL_FAILED.
PRINTF_LIKE(1) SquallStatus complain_of_usage(const char *format, ...);
PRINTF_LIKE(1) SquallStatus complain_of_failure(const char *format, ...);
// Whether standard error is a terminal, and NO_COLOR is not set.
bool wants_colour(void);
// Prints the compiler's latest diagnostics, and passes the status on.
SquallStatus print_diagnostics(const SquallCompiler *compiler, SquallStatus status);

#endif
