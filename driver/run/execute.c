// The steps of a run: check, open, load, answer, dump.
#include "driver/run/execute.h"

#include <unistd.h>

#include "driver/cli/files.h"
#include "driver/run/progress.h"
#include "driver/run/summary.h"
#include "runtime/clock.h"
#include "runtime/eval/evaluator.h"
#include "runtime/eval/plan.h"
#include "runtime/rdf/read.h"
#include "runtime/store/embedded.h"
#include "runtime/store/endpoint.h"

#if __has_include("runtime/machine/machine.h")
#include "runtime/machine/machine.h"
#else
#define machine_free(machine) (void)(machine)
#endif

typedef struct {
    SquallCompiler *compiler;
    const RunOptions *options;
    bool has_program;
    Failure failure;
    Runtime runtime;
    WebOptions web;
    Output answers, dump; // each is open while it has a file

    Progress progress;
    const char *loading;
    size_t triple_count;
} Run;

// The message may quote a file or a server.
SquallStatus print_failure(Arena *arena, const Failure *failure) {
    Buffer message = {.arena = arena};
    spell_visibly(text_of(failure->message), &message);
    (void)fprintf(stderr, "%s%s\n",
                  failure->is_located ? "" : "squallc: error: ", buffer_text(&message).bytes);
    return SQUALL_FAILED;
}

static bool is_remote(const RunOptions *options) {
    return options->endpoint || options->update_endpoint;
}

static Outcome outcome_of_run(const Run *run) {
    return run->has_program ? program_outcome(run->runtime.program) : OUTCOME_NOTHING;
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static SquallStatus check_update(const Run *run) {
    const RunOptions *options = run->options;
    Context *context = &run->compiler->work;
    const Program *program = run->runtime.program;
    if (!program->is_update)
        return SQUALL_OK;
    bool lasts = options->store || is_remote(options);
    if (lasts && !options->may_write) {
        report_error(context, program->term->span, "this would update the %s, which needs --write",
                     options->store ? "store" : "endpoint");
        report_help(context,
                    "add --write; but a SQUALL question has a question word, or ends in '?'");
        return SQUALL_REFUSED;
    }
    if (!lasts && !options->dump) {
        report_warning(context, program->term->span,
                       "this is an update, and nothing keeps its effect");
        report_help(context, "see it with --dump -, or keep it with --store FILE --write");
    }
    return SQUALL_OK;
}

static SquallStatus choose_format(const Run *run, Format *format) {
    const RunOptions *options = run->options;
    bool is_graph = outcome_of_run(run) == OUTCOME_GRAPH;
    bool is_for_eyes =
        (!options->output || is_standard_output(options->output)) && isatty(STDOUT_FILENO);
    *format = options->format_name ? options->format
              : is_for_eyes        ? FORMAT_TABLE
              : is_graph           ? FORMAT_NTRIPLES
                                   : FORMAT_TSV;
    if (is_graph && *format == FORMAT_TABLE)
        *format = FORMAT_TURTLE;
    if (is_graph == (*format >= FORMAT_TURTLE))
        return SQUALL_OK;
    return complain_of_usage("this query gives a %s, so --format takes %s, not %s",
                             is_graph ? "graph" : "table or a boolean",
                             is_graph ? "turtle or ntriples" : "table, tsv, csv, json or xml",
                             options->format_name);
}

static Server *server_at(Run *run, const char *url) {
    Context *context = &run->compiler->work;
    Server *server = NEW(&context->arena, Server);
    *server = (Server){
        context, &run->compiler->program.prologue,         run->runtime.http, &run->failure,
        url,     .credentials = &run->options->credentials};
    return server;
}

static Store *open_store(Run *run) {
    const RunOptions *options = run->options;
    if (!is_remote(options))
        return embedded_open(&run->runtime, options->store);
    Server *queries =
        server_at(run, options->endpoint ? options->endpoint : options->update_endpoint);
    bool has_two = options->endpoint && options->update_endpoint;
    return endpoint_open(queries, has_two ? server_at(run, options->update_endpoint) : queries);
}

static void print_line(void *state, Text line) {
    progress_clear(&((Run *)state)->progress);
    (void)fwrite(line.length ? line.bytes : "", 1, line.length, stderr);
    (void)fputc('\n', stderr);
}

static void show_lookups(void *state, const WebCounts *counts) {
    Progress *progress = &((Run *)state)->progress;
    if (counts->is_busy)
        progress_show(progress, "looking up: %zu found, %zu failed, %zu waiting",
                      counts->fetched + counts->kept, counts->failed, counts->waiting);
    else
        progress_clear(progress);
}

static bool start_runtime(Run *run) {
    Runtime *runtime = &run->runtime;
    run->compiler->work.fuel = SIZE_MAX; // from here on, the data decides how much work there is
    runtime->environment =
        (Environment){.arena = &run->compiler->work.arena, .base = runtime->program->prologue.base};
    environment_start(&runtime->environment, clock_microseconds_since_1970(), clock_entropy());
    runtime->http = http_new(run->options->limits);
    if (!runtime->http)
        return fail(&run->failure, "out of memory");
    run->web = run->options->web;
    run->web.progress = show_lookups;
    run->web.progress_state = run;
    runtime->web = web_new(runtime, &run->web);
    runtime->store = open_store(run);
    return runtime->store;
}

static void stop_runtime(Runtime *runtime) {
    machine_free(runtime->machine);
    evaluator_free(runtime->evaluator);
    web_free(runtime->web);
    if (runtime->store)
        runtime->store->close(runtime->store);
    http_free(runtime->http);
    environment_free(&runtime->environment);
}

static bool add_quad(void *state, const Quad *quad) {
    Run *run = state;
    run->triple_count++;
    return run->runtime.store->add(run->runtime.store, quad);
}

void offer_data_prefix(SquallCompiler *compiler, Text name, Text iri) {
    Arena *arena = &compiler->work.arena;
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_lower(ascii_lower(name.bytes[i])) && !(i && ascii_is_digit(name.bytes[i])))
            return;
    if (iri_is_well_formed(iri) && iri_is_absolute(iri))
        prologue_offer(arena, &compiler->program.prologue, text_copy(arena, name),
                       text_copy(arena, iri));
}

static void offer_prefix(void *state, Text name, Text iri) {
    offer_data_prefix(((Run *)state)->compiler, name, iri);
}

static void show_progress(void *state, size_t done, size_t size) {
    Run *run = state;
    if (size)
        progress_show(&run->progress, "loading %.40s: %zu triples, %zu%%", run->loading,
                      run->triple_count, done * 100 / size);
    else
        progress_show(&run->progress, "loading %.40s: %zu triples", run->loading,
                      run->triple_count);
}

static bool load_file(Run *run, const DataFile *file) {
    RdfTerm graph = {.sort = RDF_IRI, .text = file->graph};
    Destination destination = {add_quad, offer_prefix, show_progress, run,
                               .graph = file->graph.length ? &graph : NULL};
    const char *slash = strrchr(file->path, '/');
    run->loading = slash ? slash + 1 : input_name(file->path);
    return rdf_read_file(file->path, &destination, &run->failure);
}

// All the files, or none.
static bool load(Run *run) {
    const RunOptions *options = run->options;
    if (!options->data.count)
        return true;
    if (!run->runtime.store->begin(run->runtime.store))
        return false;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < options->data.count; i++)
        is_whole = load_file(run, &options->data.items[i]);
    is_whole = run->runtime.store->end(run->runtime.store, is_whole) && is_whole;
    progress_clear(&run->progress);
    return is_whole;
}

static Results *results_for(Run *run, Format format, const Output *output) {
    return results_new(&run->compiler->work.arena, format, &run->compiler->program.prologue,
                       output->file, &run->failure);
}

static bool answer(Run *run, Format format) {
    if (outcome_of_run(run) == OUTCOME_NOTHING)
        return !run->has_program || plan_run(&run->runtime, NULL);
    Results *results = results_for(run, format, &run->answers);
    Answers answers = results_answers(results);
    if (!plan_run(&run->runtime, &answers))
        return false;
    results_finish(results);
    return !has_failed(&run->failure) && fflush(run->answers.file) == 0;
}

static bool dump(Run *run) {
    if (!run->dump.file)
        return true;
    Answers answers = results_answers(results_for(run, FORMAT_NTRIPLES, &run->dump));
    return run->runtime.store->dump(run->runtime.store, answers.triple, answers.state);
}

// Before any work, so that a path that cannot be written costs nothing. A dump on standard output
// shares it with nothing.
static SquallStatus open_outputs(Run *run) {
    const char *dump_path = run->options->dump;
    const char *path = run->options->output ? run->options->output : "-";
    SquallStatus status = dump_path ? output_open(&run->dump, dump_path) : SQUALL_OK;
    bool is_displaced = is_standard_output(path) && is_standard_output(dump_path);
    if (status != SQUALL_OK || outcome_of_run(run) == OUTCOME_NOTHING)
        return status;
    return output_open(&run->answers, is_displaced ? "/dev/null" : path);
}

static bool conclude_lookups(Run *run) {
    progress_clear(&run->progress);
    if (!run->runtime.web)
        return true;
    const WebCounts *counts = web_counts(run->runtime.web);
    print_summary(&run->compiler->work.arena, counts);
    return !counts->is_cut_short ||
           fail(&run->failure,
                "the answer is incomplete: the run met its limit of %zu documents\n"
                "help: raise --max-documents; with --store, another run goes on from here",
                run->web.most_documents);
}

static SquallStatus take_steps(SquallCompiler *compiler, const void *argument) {
    Run *run = *(Run *const *)argument;
    if (!run->has_program)
        compiler->program = program_new(&compiler->work, &compiler->settings, true);
    Format format = FORMAT_TSV;
    SquallStatus status = check_update(run);
    if (status == SQUALL_OK && outcome_of_run(run) != OUTCOME_NOTHING)
        status = choose_format(run, &format);
    if (status == SQUALL_OK)
        status = open_outputs(run);
    if (status != SQUALL_OK)
        return status;
    bool is_done = start_runtime(run) && load(run) && answer(run, format) && dump(run);
    if (conclude_lookups(run) && is_done)
        return SQUALL_OK;
    // An output that failed says so as it closes.
    return has_failed(&run->failure) ? print_failure(&compiler->work.arena, &run->failure)
                                     : SQUALL_FAILED;
}

static SquallStatus close_output(Output *output, SquallStatus status) {
    bool is_closed = !output->file || output_close(output, status == SQUALL_OK) == SQUALL_OK;
    return is_closed ? status : SQUALL_FAILED;
}

SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, bool has_program) {
    Run run = {.compiler = compiler,
               .options = options,
               .has_program = has_program,
               .progress = progress_start()};
    run.runtime = (Runtime){&compiler->program, &run.failure, .call_depth = options->call_depth,
                            print_line,         &run,         NULL};
    SquallStatus status =
        compiler_attempt(compiler, &compiler->work, take_steps, &(Run *){&run}, SQUALL_FAILED);
    status = close_output(&run.dump, close_output(&run.answers, status));
    print_diagnostics(compiler, status);
    stop_runtime(&run.runtime);
    return status;
}
