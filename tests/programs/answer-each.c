// Usage: answer-each tsv|json [DATA]
// Answers each line of standard input, a SPARQL request, on one embedded store. After the load and
// after each answer comes a line "# SECONDS", of processor time.
#include <stdlib.h>
#include <time.h>

#include "driver/compiler/compiler.h"
#include "runtime/eval/embedded.h"
#include "runtime/eval/evaluator.h"
#include "runtime/rdf/read.h"
#include "runtime/results/results.h"

static void print_time_since(clock_t start) {
    (void)fflush(stdout);
    (void)printf("\n# %f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
}

static bool load(Store *store, const char *path, Failure *failure) {
    return store->begin(store) &&
           store->end(store, rdf_read_file(path, &(Destination){.add = store->add, .state = store},
                                           failure)) &&
           !has_failed(failure);
}

static bool answer(Runtime *runtime, Format format, Text request) {
    Program *program = runtime->program;
    Context *context = program->context;
    sparql_language.parse(program,
                          source_add(context, (Input){.name = "request", .bytes = request}));
    context->fuel = SIZE_MAX;
    Results *results = results_new(
        &context->arena, program_outcome(program) == OUTCOME_GRAPH ? FORMAT_NTRIPLES : format,
        &program->prologue, stdout, runtime->failure);
    Answers answers = results_answers(results);
    if (context->error_count || !runtime->store->run(runtime->store, program->term, &answers))
        return false;
    if (!program->is_update)
        results_finish(results);
    return true;
}

static bool answer_each(Runtime *runtime, Format format, const char *data) {
    clock_t start = clock();
    runtime->store = embedded_open(runtime, NULL);
    bool is_well = runtime->store && (!data || load(runtime->store, data, runtime->failure));
    char *line = NULL;
    size_t capacity = 0;
    for (print_time_since(start); is_well && getline(&line, &capacity, stdin) > 0;
         print_time_since(start)) {
        start = clock();
        is_well = answer(runtime, format, text_of(line));
    }
    free(line);
    return is_well;
}

int main(int count, char **words) {
    static Context context;
    static Failure failure;
    static const Settings settings;
    context_init(&context, DEFAULT_LIMITS);
    if (count < 2 || setjmp(context.escape))
        return 2;
    Program program = program_new(&context, &settings, false);
    Runtime runtime = {.program = &program, .failure = &failure};
    environment_start(&runtime.environment, 0, 1);
    bool is_well =
        answer_each(&runtime, strcmp(words[1], "json") == 0 ? FORMAT_JSON : FORMAT_TSV, words[2]);
    (void)fputs(failure.message, stderr);
    evaluator_free(runtime.evaluator);
    if (runtime.store)
        runtime.store->close(runtime.store);
    environment_free(&runtime.environment);
    context_free(&context);
    return !is_well;
}
