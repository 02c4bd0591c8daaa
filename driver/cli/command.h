// What a command line of `squallc` or `squallc check` asks for.
#ifndef DRIVER_CLI_COMMAND_H
#define DRIVER_CLI_COMMAND_H

#include "driver/cli/arguments.h"

typedef struct {
    const char *text; // the source itself, or NULL
    const char *path;
    SquallCompiler *compiler; // shared by neighbours that have one project
} Operand;

typedef struct {
    SquallCompiler *compiler; // that of the first file
    Operand *operands;
    size_t operand_count;
    const char *output;
    const char *header, *rules; // the paths of the C header and of the Make rules, or NULL
    char *paths_made;           // holds those two, unless they were given
    bool checks_only, by_lines, takes_sentences, wants_rules, is_done;
} Command;

// The words are the whole command line, up to NULL. Prints any fault.
SquallStatus command_read(Command *command, char **words, const SchemaReader *schema_reader);
void command_free(Command *command);

// Calls `visit` with the path of each file that the translation reads, until it returns false.
typedef bool InputVisitor(void *state, const char *path, bool is_source);
bool command_visit_inputs(const Command *command, InputVisitor *visit, void *state);

#endif
