// Starts and stops the parts of the runtime.
#include "driver/run/console.h"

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

bool console_start(Console *console, Program *program, const RunOptions *options) {
    console->options = options;
    console->progress = progress_start();
    console->runtime = (Runtime){.program = program,
                                 .failure = &console->failure,
                                 .print = print_line,
                                 .print_state = console};
    console->parts = options->runtime;
    console->parts.web.progress = show_lookups;
    console->parts.web.progress_state = console;
    return runtime_start(&console->runtime, &console->parts);
}

void console_stop(Console *console) {
    runtime_stop(&console->runtime);
}
