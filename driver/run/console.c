// Shows what a program prints, and the progress of loading and of looking up.
#include "driver/run/console.h"

#include "driver/cli/files.h"

static void print_line(void *state, Text line) {
    progress_clear(&((Console *)state)->progress);
    (void)fwrite(line.length ? line.bytes : "", 1, line.length, stderr);
    (void)fputc('\n', stderr);
}

static void show_lookups(void *state, const WebCounts *counts) {
    Progress *progress = &((Console *)state)->progress;
    if (counts->is_busy)
        progress_show(progress, "looking up: %zu found, %zu failed, %zu waiting",
                      counts->fetched + counts->kept, counts->failed, counts->waiting);
    else
        progress_clear(progress);
}

static void show_loading(void *state, const char *path, size_t triples, size_t done, size_t size) {
    Progress *progress = &((Console *)state)->progress;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : input_name(path);
    if (size)
        progress_show(progress, "loading %.40s: %zu triples, %zu%%", name, triples,
                      done * 100 / size);
    else
        progress_show(progress, "loading %.40s: %zu triples", name, triples);
}

void console_init(Console *console, SquallCompiler *compiler, const RunOptions *options) {
    compiler->settings.wants_english = options->explains;
    console->progress = progress_start();
    console->runtime = (Runtime){.program = &compiler->program,
                                 .failure = &console->failure,
                                 .print = print_line,
                                 .print_state = console};
    console->options = options->runtime;
    console->options.web.progress = show_lookups;
    console->options.web.progress_state = console;
    console->data = (RunData){compiler,      &console->runtime, &console->options,
                              options->data, show_loading,      .progress_state = console};
}
