// The commands that translate and check. Under the name squall2sparql they follow that tool.
#include "driver/cli/translate.h"

#include <stdlib.h>
#include <unistd.h>

#include "driver/cli/files.h"
#include "driver/cli/lines.h"

enum { OPTION_TEXT, OPTION_OUTPUT, OPTION_LINES, OPTION_HELP, OPTION_VERSION };

static const CommandOption options[] = {
    [OPTION_TEXT] = {NULL, 'e', "TEXT", "translate this text"},
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "write here, atomically"},
    [OPTION_LINES] = {"lines", 0, NULL, "translate each line to one line"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    [OPTION_VERSION] = {"version", 0, NULL, "show the version"},
    {NULL, 0, NULL, NULL},
};

static const char usage[] = "Usage: squallc [OPTION...] [FILE...]      translate to SPARQL 1.1\n"
                            "       squallc check [OPTION...] FILE...  report faults only\n"
                            "       squallc run [OPTION...] [FILE]     translate and execute\n"
                            "\n"
                            "  squallc -e 'Which person has the highest age?'\n";

typedef struct {
    const char *text; // the source itself, or NULL
    const char *path;
} Operand;

typedef struct {
    SquallCompiler *compiler;
    const SchemaReader *schema_reader;
    Operand *operands;
    size_t operand_count;
    const char *output;
    bool checks_only, by_lines, takes_sentences, is_done;
} Command;

static void apply_option(Command *command, int option, const char *value) {
    if (option == OPTION_TEXT || (option == ARGUMENT_OPERAND && command->takes_sentences))
        command->operands[command->operand_count++] = (Operand){value, "<text>"};
    else if (option == ARGUMENT_OPERAND)
        command->operands[command->operand_count++] = (Operand){NULL, value};
    else if (option == OPTION_OUTPUT)
        command->output = value;
    else if (option == OPTION_LINES)
        command->by_lines = true;
    else if (option == OPTION_VERSION)
        (void)puts("squallc " SQUALL_VERSION);
    else if (printf("%s\nOptions:\n", usage) > 0)
        arguments_print_help(options, stdout);
    command->is_done = option == OPTION_HELP || option == OPTION_VERSION;
}

static SquallStatus read_command_line(Command *command, char **words) {
    command->checks_only = *words && strcmp(*words, "check") == 0 && !command->takes_sentences;
    Arguments arguments = {.next = words + command->checks_only,
                           .options = options,
                           .compiler = command->compiler,
                           .schema_reader = command->schema_reader};
    for (int option = 0;
         !command->is_done && (option = arguments_next(&arguments)) != ARGUMENT_END;)
        apply_option(command, option, arguments.value);
    if (arguments.status != SQUALL_OK || command->is_done || command->operand_count)
        return arguments.status;
    if (isatty(STDIN_FILENO) && !command->by_lines && !command->takes_sentences) {
        (void)fprintf(stderr, "%s\n'squallc --help' lists the options.\n", usage);
        return SQUALL_WRONG_USAGE;
    }
    command->operands[command->operand_count++] = (Operand){NULL, "-"};
    return SQUALL_OK;
}

static SquallStatus translate_text(const Command *command, const char *name, Text text, FILE *out) {
    SquallStatus status = squall_compile(command->compiler, name, text.bytes, text.length, 1);
    if (out)
        (void)fputs(squall_output(command->compiler), out);
    return print_diagnostics(command->compiler, status);
}

static SquallStatus translate_stream(const Command *command, const char *path, FILE *in,
                                     FILE *out) {
    if (command->by_lines)
        return translate_lines(command->compiler, input_name(path), in, out);
    char *bytes = NULL;
    size_t length = 0;
    size_t limit = command->compiler->work.limits.source_size;
    SquallStatus status = input_read(in, path, limit, &bytes, &length);
    if (status == SQUALL_OK)
        status = translate_text(command, input_name(path), (Text){bytes, length}, out);
    free(bytes);
    return status;
}

static SquallStatus translate_operand(const Command *command, Operand operand, FILE *out) {
    if (operand.text && !(command->by_lines && *operand.text))
        return translate_text(command, operand.path, text_of(operand.text), out);
    FILE *in = operand.text ? fmemopen((char *)operand.text, strlen(operand.text), "r") : NULL;
    SquallStatus status = in             ? SQUALL_OK
                          : operand.text ? complain_of_failure("out of memory")
                                         : input_open(operand.path, &in);
    if (status == SQUALL_OK)
        status = translate_stream(command, operand.path, in, out);
    input_close(in);
    return status;
}

static SquallStatus translate_all(const Command *command, FILE *out) {
    SquallStatus worst = SQUALL_OK;
    for (size_t i = 0; i < command->operand_count; i++) {
        if (i && out && !command->compiler->one_line)
            (void)fputc('\n', out);
        SquallStatus status = translate_operand(command, command->operands[i], out);
        worst = status > worst ? status : worst;
    }
    return worst;
}

// Holds the output back until every source is translated, as a refusal must print none.
static SquallStatus translate_all_or_none(const Command *command, FILE *out) {
    char *held = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&held, &length);
    if (!memory)
        return complain_of_failure("out of memory");
    SquallStatus status = translate_all(command, memory);
    bool is_cut = ferror(memory);
    if (fclose(memory) != 0 || is_cut || !held)
        status = complain_of_failure("out of memory");
    if (status == SQUALL_OK)
        (void)fwrite(held, 1, length, out);
    free(held);
    return status;
}

static SquallStatus translate(const Command *command) {
    if (command->checks_only)
        return translate_all(command, NULL);
    Output output;
    SquallStatus status = output_open(&output, command->output);
    if (status != SQUALL_OK)
        return status;
    status = command->by_lines || command->operand_count == 1
                 ? translate_all(command, output.file)
                 : translate_all_or_none(command, output.file);
    bool keep = status == SQUALL_OK || (command->by_lines && status == SQUALL_REFUSED);
    return output_close(&output, keep) == SQUALL_OK ? status : SQUALL_FAILED;
}

static SquallStatus run_command(Command *command, char **words) {
    command->takes_sentences = *words && text_ends_with(text_of(*words), TEXT("squall2sparql"));
    command->compiler->one_line = command->takes_sentences;
    command->compiler->colour = wants_colour();
    SquallStatus status = read_command_line(command, words + (*words != NULL));
    return status == SQUALL_OK && !command->is_done ? translate(command) : status;
}

SquallStatus translate_command(char **words, const SchemaReader *schema_reader) {
    size_t count = 0;
    while (words[count])
        count++;
    Command command = {.compiler = squall_new(), .schema_reader = schema_reader, .output = "-"};
    command.operands = calloc(count + 1, sizeof(Operand));
    SquallStatus status = command.compiler && command.operands
                              ? run_command(&command, words)
                              : complain_of_failure("out of memory");
    free(command.operands);
    squall_free(command.compiler);
    return status;
}
