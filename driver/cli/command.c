// Reads the command line of a translation. Under the name squall2sparql it follows that tool's.
#include "driver/cli/command.h"

#include <stdlib.h>
#include <unistd.h>

#include "driver/cli/files.h"

enum {
    OPTION_TEXT,
    OPTION_OUTPUT,
    OPTION_LINES,
    OPTION_MD,
    OPTION_MF,
    OPTION_HELP,
    OPTION_VERSION
};

static const CommandOption options[] = {
    [OPTION_TEXT] = {NULL, 'e', "TEXT", "translate this text"},
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "write here, atomically"},
    [OPTION_LINES] = {"lines", 0, NULL, "translate each line to one line"},
    [OPTION_MD] = {"MD", 0, NULL, "write Make dependencies beside the output"},
    [OPTION_MF] = {"MF", 0, "FILE", "write them here"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    [OPTION_VERSION] = {"version", 0, NULL, "show the version"},
    {NULL, 0, NULL, NULL},
};

static const char usage[] =
    "Usage: squallc [OPTION...] [FILE...]      translate to SPARQL 1.1\n"
    "       squallc check [OPTION...] FILE...  report faults only\n"
    "       squallc fmt [--check] FILE...      format SPARQL, LDScript or LDQL\n"
    "       squallc run [OPTION...] [FILE]     translate and execute\n"
    "       squallc schema DATA...             infer property ranges from RDF\n"
    "       squallc vocabulary OPTION...       write an index of the data's words\n"
    "       squallc lsp [OPTION...]            serve an editor\n"
    "\n"
    "  squallc -e 'Which person has the highest age?'\n";

static void apply_option(Command *command, int option, const char *value) {
    if (option == OPTION_TEXT || (option == ARGUMENT_OPERAND && command->takes_sentences))
        command->operands[command->operand_count++] = (Operand){value, "<text>", NULL};
    else if (option == ARGUMENT_OPERAND)
        command->operands[command->operand_count++] = (Operand){.path = value};
    else if (option == OPTION_OUTPUT)
        command->output = value;
    else if (option == OPTION_MF)
        command->rules = value;
    else if (option == OPTION_VERSION)
        (void)puts("squallc " SQUALL_VERSION);
    else if (option == OPTION_HELP && printf("%s\nOptions:\n", usage) > 0)
        arguments_print_help(options, stdout);
    command->by_lines |= option == OPTION_LINES;
    command->wants_rules |= option == OPTION_MD || option == OPTION_MF;
    command->is_done = option == OPTION_HELP || option == OPTION_VERSION;
}

static SquallStatus take_standard_input(Command *command) {
    if (isatty(STDIN_FILENO) && !command->by_lines && !command->takes_sentences) {
        (void)fprintf(stderr, "%s\n'squallc --help' lists the options.\n", usage);
        return SQUALL_WRONG_USAGE;
    }
    command->operands[command->operand_count++] = (Operand){.path = "-"};
    return SQUALL_OK;
}

static bool is_same_path(const char *left, const char *right) {
    return left && right ? strcmp(left, right) == 0 : left == right;
}

// Text, standard input and the first file all have the first file's project.
static SquallStatus choose_compilers(Command *command, const Arguments *arguments) {
    SquallCompiler *latest = command->compiler;
    for (Operand *operand = command->operands; operand < command->operands + command->operand_count;
         operand++) {
        char room[PATH_MAX];
        bool is_first =
            operand->text || is_same_path(operand->path, "-") || operand->path == arguments->source;
        const char *project = is_first ? command->compiler->project.path
                                       : arguments_project(arguments, operand->path, room);
        if (is_same_path(project, latest->project.path)) {
            operand->compiler = latest;
            continue;
        }
        operand->compiler = latest = squall_new();
        if (!latest)
            return complain_of_failure("out of memory");
        SquallStatus status = arguments_configure(arguments, latest, project);
        if (status != SQUALL_OK)
            return status;
    }
    return SQUALL_OK;
}

static const char *with_extension(const char *path, const char *extension, char *room) {
    const char *dot = strrchr(path, '.');
    int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path));
    (void)snprintf(room, (size_t)stem + strlen(extension) + 1, "%.*s%s", stem, path, extension);
    return room;
}

static bool visit_options(const SquallCompiler *compiler, InputVisitor *visit, void *state) {
    bool goes_on = !compiler->project.path || visit(state, compiler->project.path, false);
    for (size_t i = 0; goes_on && i < compiler->given.count; i++) {
        const GivenOption *given = &compiler->given.items[i];
        if (option_names_file(compiler_option_named(given->name)))
            goes_on = visit(state, given->value, false);
    }
    return goes_on;
}

bool command_visit_inputs(const Command *command, InputVisitor *visit, void *state) {
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < command->operand_count; i++) {
        const Operand *operand = &command->operands[i];
        if (!operand->text && strcmp(operand->path, "-") != 0)
            goes_on = visit(state, operand->path, true);
        if (goes_on && (!i || operand->compiler != operand[-1].compiler))
            goes_on = visit_options(operand->compiler, visit, state);
    }
    return goes_on;
}

static bool is_spared(void *state, const char *path, bool is_source) {
    const Command *command = state;
    if (!output_would_replace(command->output, path) &&
        !output_would_replace(command->header, path) && !output_would_replace(command->rules, path))
        return true;
    complain_of_usage("the output would overwrite %s%s", is_source ? "the source " : "", path);
    return false;
}

static bool name_side_files(Command *command) {
    size_t size = strlen(command->output) + sizeof ".d";
    char *room = command->paths_made = malloc(2 * size);
    if (room && command->compiler->emit == EMIT_C &&
        text_ends_with(text_of(command->output), TEXT(".c")))
        command->header = with_extension(command->output, ".h", room);
    if (room && command->wants_rules && !command->rules)
        command->rules = with_extension(command->output, ".d", room + size);
    return room;
}

static SquallStatus choose_outputs(Command *command) {
    bool has_file = strcmp(command->output, "-") != 0;
    bool is_c = command->compiler->emit == EMIT_C;
    if (command->checks_only && (has_file || command->wants_rules))
        return complain_of_usage("check writes no file");
    if (command->wants_rules && !has_file)
        return complain_of_usage("-MD and -MF need -o, which names their target");
    if (is_c && command->by_lines)
        return complain_of_usage("--emit c and --lines exclude each other");
    if (command->compiler->after && command->compiler->emit != EMIT_IR)
        return complain_of_usage("--after needs --emit ir");
    if (!name_side_files(command))
        return complain_of_failure("out of memory");
    if (output_would_replace(command->rules, command->output) ||
        output_would_replace(command->rules, command->header))
        return complain_of_usage("the dependencies would overwrite %s", command->rules);
    return command_visit_inputs(command, is_spared, command) ? SQUALL_OK : SQUALL_WRONG_USAGE;
}

static SquallStatus read_words(Command *command, char **words, const SchemaReader *schema_reader) {
    command->checks_only = *words && strcmp(*words, "check") == 0 && !command->takes_sentences;
    Arguments arguments = {.next = words + command->checks_only,
                           .options = options,
                           .compiler = command->compiler,
                           .schema_reader = schema_reader,
                           .takes_text = command->takes_sentences};
    for (int option = 0;
         !command->is_done && (option = arguments_next(&arguments)) != ARGUMENT_END;)
        apply_option(command, option, arguments.value);
    if (arguments.status != SQUALL_OK || command->is_done)
        return arguments.status;
    SquallStatus status = command->operand_count ? SQUALL_OK : take_standard_input(command);
    if (status == SQUALL_OK)
        status = choose_compilers(command, &arguments);
    return status == SQUALL_OK ? choose_outputs(command) : status;
}

SquallStatus command_read(Command *command, char **words, const SchemaReader *schema_reader) {
    size_t count = 0;
    while (words[count])
        count++;
    *command = (Command){.compiler = squall_new(), .output = "-"};
    command->operands = calloc(count + 1, sizeof(Operand));
    command->takes_sentences = count && text_ends_with(text_of(*words), TEXT("squall2sparql"));
    if (!command->compiler || !command->operands)
        return complain_of_failure("out of memory");
    return read_words(command, words + (count > 0), schema_reader);
}

void command_free(Command *command) {
    for (size_t i = command->operand_count; i-- > 0;) {
        SquallCompiler *before = i ? command->operands[i - 1].compiler : command->compiler;
        if (command->operands[i].compiler != before)
            squall_free(command->operands[i].compiler);
    }
    squall_free(command->compiler);
    free(command->operands);
    free(command->paths_made);
}
