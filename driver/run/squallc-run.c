// The runtime's executable, to which `squallc run` hands over.
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver/cli/files.h"
#include "driver/cli/translate.h"
#include "driver/lsp/server.h"
#include "driver/run/execute.h"
#include "driver/run/owl_files.h"
#include "driver/run/schema_command.h"
#include "driver/run/summary.h"
#include "driver/run/vocabulary_command.h"
#include "runtime/rdf/read.h"

typedef struct {
    SquallCompiler *compiler;
    TripleSink *sink;
} Target;

static bool add_triple(void *state, const Quad *quad) {
    const Target *target = state;
    target->sink(target->compiler,
                 &(Triple){*quad->subject, *quad->object, quad->predicate->text, 0});
    return true;
}

static void add_prefix(void *target, Text name, Text iri) {
    vocabulary_files_add_prefix(((const Target *)target)->compiler, name, iri);
}

static SquallStatus read_schema_file(SquallCompiler *compiler, const void *argument) {
    const GivenOption *option = argument;
    Failure failure = {0};
    bool is_vocabulary = strcmp(option->name, "vocabulary") == 0;
    if (is_vocabulary && vocabulary_files_add_index(compiler, option->value, &(Text){0}))
        return SQUALL_OK;
    Target target = {compiler, option_start_file(compiler, option->name, option->value)};
    Destination destination = {add_triple, is_vocabulary ? add_prefix : NULL, .state = &target};
    return read_local_rdf(&compiler->setup.arena, option->value, destination, &failure)
               ? SQUALL_OK
               : print_failure(&compiler->setup.arena, &failure);
}

static SquallStatus read_schema(void *state, SquallCompiler *compiler, const char *name,
                                const char *path) {
    (void)state;
    SquallStatus status = SQUALL_OK;
    if (read_owl_file(compiler, name, path, &status))
        return status;
    GivenOption option = {.name = name, .value = path};
    return print_diagnostics(compiler, compiler_attempt(compiler, &compiler->setup,
                                                        read_schema_file, &option, SQUALL_FAILED));
}

static const SchemaReader schema_reader = {read_schema, NULL};

// Loading a store, or dumping one, needs no program.
static bool may_lack_program(const RunOptions *options) {
    return !options->text && !options->path &&
           (options->dump || (run_keeps_data(options) && options->data.count));
}

static bool has_free_input(const RunOptions *options) {
    for (size_t i = 0; i < options->data.count; i++)
        if (strcmp(options->data.items[i].path, "-") == 0)
            return false;
    return !isatty(STDIN_FILENO);
}

static SquallStatus translate_and_execute(SquallCompiler *compiler, const RunOptions *options,
                                          const char *name, Text source) {
    Input input = {name, source, compiler->encoding, 1};
    return execute(compiler, options, !source.length && may_lack_program(options) ? NULL : &input);
}

static SquallStatus run_file(SquallCompiler *compiler, const RunOptions *options,
                             const char *path) {
    char *bytes = NULL;
    size_t length = 0;
    SquallStatus status = input_load(path, compiler->work.limits.source_size, &bytes, &length);
    if (status == SQUALL_OK)
        status = translate_and_execute(compiler, options, input_name(path), (Text){bytes, length});
    free(bytes);
    return status;
}

static SquallStatus run(SquallCompiler *compiler, RunOptions *options, char **words) {
    compiler->colour = wants_colour();
    SquallStatus status = run_options_read(
        options, (Arguments){.next = words, .compiler = compiler, .schema_reader = &schema_reader});
    if (status != SQUALL_OK || options->is_done)
        return status;
    if (compiler->emit != EMIT_DEFAULT || compiler->after)
        return complain_of_usage("--emit and --after are for translating; leave out 'run'");
    if (options->text)
        return translate_and_execute(compiler, options, "<text>", text_of(options->text));
    if (options->path || has_free_input(options))
        return run_file(compiler, options, options->path ? options->path : "-");
    return may_lack_program(options) ? execute(compiler, options, NULL) : run_options_remind();
}

int main(int count, char **words) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
#ifdef M_ARENA_MAX
    // An arena for the machine's thread would reserve 128 MiB, which `ulimit -v` may not allow.
    mallopt(M_ARENA_MAX, 1);
    // What one document or query frees, the next needs again.
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
    if (count > 3 && strcmp(words[1], AS_SQUALLC) == 0 && strcmp(words[3], "schema") == 0)
        return (int)schema_command(words + 4, &schema_reader);
    if (count > 3 && strcmp(words[1], AS_SQUALLC) == 0 && strcmp(words[3], "vocabulary") == 0)
        return (int)vocabulary_command(words + 4);
    if (count > 3 && strcmp(words[1], AS_SQUALLC) == 0 && strcmp(words[3], "lsp") == 0)
        return (int)lsp_command(words + 4, &schema_reader);
    if (count > 1 && strcmp(words[1], AS_SQUALLC) == 0)
        return (int)translate_command(words + 2, &schema_reader);
    SquallCompiler *compiler = squall_new();
    RunOptions options = {0};
    SquallStatus status = compiler ? run(compiler, &options, words + (count > 0))
                                   : complain_of_failure("out of memory");
    arena_free(&options.arena);
    squall_free(compiler);
    return (int)status;
}
