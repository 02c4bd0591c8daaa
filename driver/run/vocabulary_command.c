// Writes the index of the vocabulary of files, a store or an endpoint.
#include "driver/run/vocabulary_command.h"

#include <unistd.h>

#include "driver/cli/files.h"
#include "driver/run/console.h"
#include "driver/run/summary.h"
#include "runtime/rdf/read.h"

static const char usage[] =
    "Usage: squallc vocabulary [--data FILE]... [--store FILE | --endpoint URL] -o INDEX\n"
    "\n"
    "Writes the classes, properties, names and words of the data as an index, which --vocabulary\n"
    "opens at once and without the data. It reads all the data, and changes none. The options on\n"
    "files, servers and limits are those of 'squallc run'.\n";

typedef struct {
    RunOptions options;
    Console console;
    Collector collector;
    Output output;
} Indexing;

static bool add_quad(void *collector, const Quad *quad) {
    collector_add(collector, quad->subject, quad->predicate->text, quad->object);
    return true;
}

static void add_prefix(void *collector, Text name, Text iri) {
    collector_add_prefix(collector, name, iri);
}

static bool collect_files(Indexing *indexing) {
    Destination destination = {add_quad, add_prefix, .state = &indexing->collector};
    for (size_t i = 0; i < indexing->options.data.count; i++) {
        indexing->collector.file_number++;
        if (!read_local_rdf(&indexing->console.data.compiler->work.arena,
                            indexing->options.data.items[i].path, destination,
                            &indexing->console.failure))
            return false;
    }
    return true;
}

static bool collect_store(Indexing *indexing) {
    Console *console = &indexing->console;
    console->data.files = (DataFiles){0};
    indexing->collector.file_number++;
    if (!run_data_commit(&console->data))
        return false;
    const Prologue *prologue = &console->runtime.program->prologue;
    for (size_t i = 0; i < prologue->prefixes.count; i++)
        add_prefix(&indexing->collector, prologue->prefixes.items[i].name,
                   prologue->prefixes.items[i].iri);
    return console->runtime.store->dump(console->runtime.store, add_quad, &indexing->collector);
}

static SquallStatus write_index(SquallCompiler *compiler, const void *argument) {
    Indexing *indexing = *(Indexing *const *)argument;
    compiler->program = program_new(&compiler->work, &compiler->settings, false);
    indexing->collector.arena.escape = &compiler->work.escape;
    if (!collect_files(indexing) ||
        (run_keeps_data(&indexing->options) && !collect_store(indexing)))
        return print_failure(&compiler->work.arena, &indexing->console.failure);
    Text index = collector_finish(&indexing->collector, &compiler->work.arena);
    (void)fwrite(index.bytes, 1, index.length, indexing->output.file);
    return SQUALL_OK;
}

static SquallStatus check(const RunOptions *options) {
    const char *store = options->runtime.store;
    if (options->text || options->path)
        return complain_of_usage("vocabulary takes no program; each file needs its own --data");
    if (!options->data.count && !run_keeps_data(options))
        return complain_of_usage("vocabulary needs --data, --store or --endpoint");
    if (!options->output || (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO)))
        return complain_of_usage("vocabulary needs -o, and a file to write the index to");
    if (options->dump || options->format_name)
        return complain_of_usage("--dump and --format are for 'squallc run'");
    return store && access(store, F_OK) != 0 ? complain_of_failure("there is no store %s", store)
                                             : SQUALL_OK;
}

static SquallStatus run(SquallCompiler *compiler, Indexing *indexing, Arguments arguments) {
    RunOptions *options = &indexing->options;
    SquallStatus status = run_options_read(options, arguments);
    if (status != SQUALL_OK || options->is_done || (status = check(options)) != SQUALL_OK ||
        (status = output_open(&indexing->output, options->output)) != SQUALL_OK)
        return status;
    console_init(&indexing->console, compiler, options);
    status = compiler_attempt(compiler, &compiler->work, write_index, &indexing, SQUALL_FAILED);
    print_diagnostics(compiler, status);
    runtime_stop(&indexing->console.runtime);
    return output_close(&indexing->output, status == SQUALL_OK) == SQUALL_OK ? status
                                                                             : SQUALL_FAILED;
}

SquallStatus vocabulary_command(char **words) {
    SquallCompiler *compiler = squall_new();
    Indexing indexing = {.options = {.usage = usage, .only_reads = true}};
    Arguments arguments = {
        .next = words, .compiler = compiler, .schema_reader = &(SchemaReader){skip_schema, NULL}};
    SquallStatus status =
        compiler ? run(compiler, &indexing, arguments) : complain_of_failure("out of memory");
    arena_free(&indexing.collector.arena);
    arena_free(&indexing.options.arena);
    squall_free(compiler);
    return status;
}
