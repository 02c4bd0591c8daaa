// Starts and stops the parts of the runtime.
#include "driver/run/session.h"

static void print_line(void *state, Text line) {
    progress_clear(&((Session *)state)->progress);
    (void)fwrite(line.length ? line.bytes : "", 1, line.length, stderr);
    (void)fputc('\n', stderr);
}

static void show_lookups(void *state, const WebCounts *counts) {
    Progress *progress = &((Session *)state)->progress;
    if (counts->is_busy)
        progress_show(progress, "looking up: %zu found, %zu failed, %zu waiting",
                      counts->fetched + counts->kept, counts->failed, counts->waiting);
    else
        progress_clear(progress);
}

bool session_start(Session *session, Program *program, const RunOptions *options) {
    session->options = options;
    session->progress = progress_start();
    session->runtime = (Runtime){.program = program,
                                 .failure = &session->failure,
                                 .print = print_line,
                                 .print_state = session};
    session->parts = options->runtime;
    session->parts.web.progress = show_lookups;
    session->parts.web.progress_state = session;
    return runtime_start(&session->runtime, &session->parts);
}

void session_stop(Session *session) {
    runtime_stop(&session->runtime);
}
