// The commands that translate and check.
#include "driver/cli/translate.h"

#include <stdlib.h>

#include "driver/cli/dependencies.h"
#include "driver/cli/files.h"
#include "driver/cli/lines.h"

// Output that is held back until every source is translated, as a refusal must print none.
typedef struct {
    Arena arena;
    Buffer output, header;
    Table c_names; // to the path of the source that has each
} HeldOutput;

static SquallStatus hold(HeldOutput *held, const SquallCompiler *compiler, const char *path) {
    buffer_add_string(&held->output, held->output.length && !compiler->one_line ? "\n" : "");
    buffer_add_string(&held->output, squall_output(compiler));
    if (compiler->emit != EMIT_C)
        return SQUALL_OK;
    buffer_add_string(&held->header, held->header.length ? "\n" : "");
    buffer_add_string(&held->header, squall_header(compiler));
    Text name = compiler_c_name(compiler, &held->arena, path);
    const char *other = table_get(&held->c_names, name);
    table_set(&held->arena, &held->c_names, name, (void *)path);
    return other ? complain_of_usage("%s and %s would both be '%s' in C", other, path, name.bytes)
                 : SQUALL_OK;
}

static SquallStatus try_to_hold(HeldOutput *held, const SquallCompiler *compiler,
                                const char *path) {
    if (setjmp(*held->arena.escape))
        return complain_of_failure("out of memory");
    return hold(held, compiler, path);
}

static SquallStatus translate_text(Operand operand, Text text, HeldOutput *held) {
    const char *name = input_name(operand.path);
    SquallStatus status = squall_compile(operand.compiler, name, text.bytes, text.length, 1);
    print_diagnostics(operand.compiler, status);
    return status == SQUALL_OK ? try_to_hold(held, operand.compiler, name) : status;
}

static SquallStatus translate_file(Operand operand, FILE *in, HeldOutput *held) {
    char *bytes = NULL;
    size_t length = 0;
    size_t limit = operand.compiler->work.limits.source_size;
    SquallStatus status = input_read(in, operand.path, limit, &bytes, &length);
    if (status == SQUALL_OK)
        status = translate_text(operand, (Text){bytes, length}, held);
    free(bytes);
    return status;
}

static SquallStatus translate_operand(const Command *command, Operand operand, HeldOutput *held,
                                      FILE *out) {
    FILE *in = NULL;
    Text text = operand.text ? text_of(operand.text) : TEXT("");
    SquallStatus status = operand.text ? SQUALL_OK : input_open(operand.path, &in);
    operand.compiler->one_line |= command->takes_sentences;
    operand.compiler->shares_parameters = command->by_lines || command->operand_count > 1;
    if (status == SQUALL_OK && command->by_lines)
        status = translate_lines(operand.compiler, input_name(operand.path), text, in, out);
    else if (status == SQUALL_OK)
        status = in ? translate_file(operand, in, held) : translate_text(operand, text, held);
    input_close(in);
    return status;
}

static bool is_used(const Command *command, Text name) {
    for (size_t i = 0; i < command->operand_count; i++) {
        Parameters parameters = command->operands[i].compiler->parameters;
        for (size_t j = 0; j < parameters.count; j++)
            if (parameters.items[j].is_used && text_equal(parameters.items[j].name, name))
                return true;
    }
    return false;
}

static SquallStatus check_parameters(const Command *command) {
    Parameters parameters = command->compiler->parameters;
    for (size_t i = 0; i < parameters.count; i++)
        if (!is_used(command, parameters.items[i].name))
            return complain_of_usage("no source has a variable for the parameter '%.*s'",
                                     TEXT_ARGUMENTS(parameters.items[i].name));
    return SQUALL_OK;
}

// Lines go to `out` as they come, and anything else is held.
static SquallStatus translate_all(const Command *command, HeldOutput *held, FILE *out) {
    SquallStatus worst = SQUALL_OK;
    for (size_t i = 0; i < command->operand_count; i++) {
        SquallStatus status = translate_operand(command, command->operands[i], held, out);
        worst = status > worst ? status : worst;
    }
    return worst == SQUALL_OK ? check_parameters(command) : worst;
}

enum { MAIN_FILE, HEADER_FILE, RULES_FILE, FILE_COUNT };

static SquallStatus open_files(const Command *command, Output files[FILE_COUNT]) {
    const char *paths[FILE_COUNT] = {command->output, command->header, command->rules};
    SquallStatus status = SQUALL_OK;
    for (size_t i = 0; i < FILE_COUNT && status == SQUALL_OK; i++)
        status = paths[i] ? output_open(&files[i], paths[i]) : SQUALL_OK;
    return status;
}

// No file is replaced unless all were written. The main one is last, so that it is the newest.
static SquallStatus close_files(Output files[FILE_COUNT], bool keep, SquallStatus status) {
    for (size_t i = 0; i < FILE_COUNT; i++)
        keep &= !files[i].file || (fflush(files[i].file) == 0 && !ferror(files[i].file));
    for (size_t i = FILE_COUNT; i-- > 0;)
        if (files[i].file && output_close(&files[i], keep && status != SQUALL_FAILED) != SQUALL_OK)
            status = SQUALL_FAILED;
    return status;
}

static void print_held(const Buffer *buffer, FILE *out) {
    if (out && buffer->length)
        (void)fwrite(buffer->bytes, 1, buffer->length, out);
}

static SquallStatus translate(const Command *command, HeldOutput *held) {
    if (command->checks_only)
        return translate_all(command, held, NULL);
    Output files[FILE_COUNT] = {0};
    SquallStatus status = command->by_lines ? SQUALL_OK : translate_all(command, held, NULL);
    if (status == SQUALL_OK)
        status = open_files(command, files);
    if (status == SQUALL_OK && command->by_lines)
        status = translate_all(command, held, files[MAIN_FILE].file);
    else if (files[MAIN_FILE].file == stdout) // what is held goes out in one piece
        (void)setvbuf(stdout, NULL, _IONBF, 0);
    print_held(&held->output, files[MAIN_FILE].file);
    print_held(&held->header, files[HEADER_FILE].file);
    if (files[RULES_FILE].file)
        dependencies_print(command, files[RULES_FILE].file);
    return close_files(files, status <= SQUALL_REFUSED, status);
}

SquallStatus translate_command(char **words, const SchemaReader *schema_reader) {
    jmp_buf escape;
    HeldOutput held = {
        .arena.escape = &escape, .output.arena = &held.arena, .header.arena = &held.arena};
    Command command;
    SquallStatus status = command_read(&command, words, schema_reader);
    if (status == SQUALL_OK)
        status = command.is_done ? output_close(&(Output){.file = stdout, .path = "-"}, true)
                                 : translate(&command, &held);
    arena_free(&held.arena);
    command_free(&command);
    return status;
}
