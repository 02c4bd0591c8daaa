// The steps of a run: load, translate, check, commit, answer, dump.
#include "driver/run/execute.h"

#include <unistd.h>

#include "driver/cli/files.h"
#include "driver/run/console.h"
#include "driver/run/summary.h"
#include "ir/formats/turtle_parser.h"
#include "runtime/runner/explanation.h"
#include "runtime/runner/runner.h"

typedef struct {
    SquallCompiler *compiler;
    const RunOptions *options;
    Console console;
    bool has_program;
    Output answers, dump; // each is open while it has a file
} CommandRun;

static Outcome outcome_of_run(const CommandRun *run) {
    return run->has_program ? program_outcome(&run->compiler->program) : OUTCOME_NOTHING;
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static SquallStatus check_update(const CommandRun *run) {
    const RunOptions *options = run->options;
    Context *context = &run->compiler->work;
    const Program *program = &run->compiler->program;
    if (!program->is_update)
        return SQUALL_OK;
    bool lasts = run_keeps_data(options);
    if (lasts && !options->may_write) {
        report_error(context, program->term->span, "this would update the %s, which needs --write",
                     options->runtime.store ? "store" : "endpoint");
        report_help(context,
                    "add --write; but a SQUALL question has a question word, or ends in '?'");
        return SQUALL_REFUSED;
    }
    if (!lasts && !options->dump && outcome_of_run(run) == OUTCOME_NOTHING) {
        (run->compiler->is_strict ? report_error : report_warning)(
            context, program->term->span, "this is an update, and nothing keeps its effect");
        report_help(context, "see it with --dump -, or keep it with --store FILE --write");
    }
    return context->error_count ? SQUALL_REFUSED : SQUALL_OK;
}

// Otherwise a mistyped path would look like a store that has no answers.
static void warn_of_new_store(const CommandRun *run) {
    const RunOptions *options = run->options;
    const Program *program = &run->compiler->program;
    bool is_filled = options->data.count || program->is_update || !program_is_pure(program);
    if (options->runtime.store && !is_filled && access(options->runtime.store, F_OK) != 0)
        (void)fprintf(stderr, "squallc: warning: %s is a new store, and holds nothing\n",
                      options->runtime.store);
}

static SquallStatus choose_format(const CommandRun *run, Format *format) {
    const RunOptions *options = run->options;
    bool is_graph = outcome_of_run(run) == OUTCOME_GRAPH;
    bool is_on_terminal =
        (!options->output || is_standard_output(options->output)) && isatty(STDOUT_FILENO);
    *format = options->format_name ? options->format
              : is_on_terminal     ? FORMAT_TABLE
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

static Results *results_for(CommandRun *run, Format format, const Output *output) {
    return results_new(&run->compiler->work.arena, format, &run->compiler->program.prologue,
                       output->file, &run->console.failure);
}

static bool run_plan(CommandRun *run, const Answers *answers) {
    return (run->options->explains ? plan_run_explained : plan_run)(&run->console.runtime, answers);
}

static bool answer(CommandRun *run, Format format) {
    if (outcome_of_run(run) == OUTCOME_NOTHING)
        return !run->has_program || run_plan(run, NULL);
    Results *results = results_for(run, format, &run->answers);
    Answers answers = results_answers(results);
    if (!run_plan(run, &answers))
        return false;
    results_finish(results);
    return !has_failed(&run->console.failure) && fflush(run->answers.file) == 0;
}

typedef struct {
    Answers answers;
    Arena *arena;
    Text base; // empty until a relative IRI needs it
} Dumping;

// Without a BASE, an update stores <a> as it is. N-Quads has no such IRIs.
static Text absolute(Dumping *dumping, Text iri) {
    if (iri_is_absolute(iri))
        return iri;
    if (!dumping->base.length) {
        Text folder = iri_of_file(".", arena_allocate(dumping->arena, FILE_IRI_SIZE));
        dumping->base = text_join(dumping->arena, folder,
                                  text_ends_with(folder, TEXT("/")) ? TEXT("") : TEXT("/"));
        (void)fprintf(
            stderr,
            "squallc: warning: the store has relative IRIs, which the dump resolves against <%s>\n"
            "help: give the update a BASE, or --base\n",
            dumping->base.bytes);
    }
    return iri_resolve(dumping->arena, dumping->base, iri);
}

static bool dump_quad(void *state, const Quad *quad) {
    Dumping *dumping = state;
    const RdfTerm *parts[] = {quad->subject, quad->predicate, quad->object, quad->graph};
    RdfTerm terms[COUNT_OF(parts)] = {0};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i]; i++) {
        terms[i] = *parts[i];
        Text *iri = terms[i].sort == RDF_IRI ? &terms[i].text : &terms[i].datatype;
        *iri = terms[i].sort == RDF_BLANK ? *iri : absolute(dumping, *iri);
    }
    return dumping->answers.triple(dumping->answers.state, &(Quad){terms, terms + 1, terms + 2,
                                                                   quad->graph ? terms + 3 : NULL});
}

static bool dump(CommandRun *run) {
    if (!run->dump.file)
        return true;
    Dumping dumping = {results_answers(results_for(run, FORMAT_NTRIPLES, &run->dump)),
                       .arena = &run->compiler->work.arena};
    Store *store = run->console.runtime.store;
    return store->dump(store, dump_quad, &dumping) && fflush(run->dump.file) == 0;
}

// Before any work, so that a path that cannot be written costs nothing. A dump on standard output
// shares it with nothing.
static SquallStatus open_outputs(CommandRun *run) {
    const char *dump_path = run->options->dump;
    const char *path = run->options->output ? run->options->output : "-";
    SquallStatus status = dump_path ? output_open(&run->dump, dump_path) : SQUALL_OK;
    bool is_displaced = is_standard_output(path) && is_standard_output(dump_path);
    if (status != SQUALL_OK || outcome_of_run(run) == OUTCOME_NOTHING)
        return status;
    return output_open(&run->answers, is_displaced ? "/dev/null" : path);
}

static bool conclude_lookups(CommandRun *run) {
    progress_clear(&run->console.progress);
    if (!run->console.runtime.web)
        return true;
    if (http_password_was_unused(run->console.runtime.http))
        (void)fputs(
            "squallc: warning: the endpoint never asked for the password, so this ran as a guest\n"
            "help: use https, where the password is sent at once\n",
            stderr);
    const WebCounts *counts = web_counts(run->console.runtime.web);
    print_summary(&run->compiler->work.arena, counts);
    return !counts->is_cut_short ||
           fail(&run->console.failure,
                "the answer is incomplete: the run met its limit of %zu documents\n"
                "help: raise --max-documents; with --store, another run goes on from here",
                run->options->runtime.web.most_documents);
}

static SquallStatus take_steps(SquallCompiler *compiler, const void *argument) {
    CommandRun *run = *(CommandRun *const *)argument;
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
    warn_of_new_store(run);
    bool is_loaded = run_data_commit(&run->console.data);
    progress_clear(&run->console.progress);
    bool is_done = is_loaded && answer(run, format) && dump(run);
    if (conclude_lookups(run) && is_done)
        return SQUALL_OK;
    // An output that failed says so as it closes.
    return has_failed(&run->console.failure)
               ? print_failure(&compiler->work.arena, &run->console.failure)
               : SQUALL_FAILED;
}

static SquallStatus close_output(Output *output, SquallStatus status) {
    bool is_closed = !output->file || output_close(output, status == SQUALL_OK) == SQUALL_OK;
    return is_closed ? status : SQUALL_FAILED;
}

static SquallStatus report_failure(SquallCompiler *compiler, const void *failure) {
    return print_failure(&compiler->work.arena, failure);
}

static SquallStatus translate(CommandRun *run, Input input) {
    SquallCompiler *compiler = run->compiler;
    const Failure *failure = &run->console.failure;
    compiler->shows_remarks = run->options->explains || isatty(STDERR_FILENO);
    SquallStatus status = run_data_translate(&run->console.data, input);
    progress_clear(&run->console.progress);
    print_diagnostics(compiler, status);
    if (has_failed(failure))
        compiler_attempt(compiler, &compiler->work, report_failure, failure, SQUALL_FAILED);
    return status;
}

SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, const Input *input) {
    CommandRun run = {compiler, options, .has_program = input};
    console_init(&run.console, compiler, options);
    SquallStatus status = input ? translate(&run, *input) : SQUALL_OK;
    if (status == SQUALL_OK) {
        status = compiler_attempt(compiler, &compiler->work, take_steps, &(CommandRun *){&run},
                                  SQUALL_FAILED);
        status = close_output(&run.dump, close_output(&run.answers, status));
        print_diagnostics(compiler, status);
    }
    runtime_stop(&run.console.runtime);
    return status;
}
