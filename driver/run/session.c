// Starts and stops the parts of the runtime.
#include "driver/run/session.h"

#include "runtime/clock.h"
#include "runtime/eval/evaluator.h"
#include "runtime/machine/machine.h"
#include "runtime/store/embedded.h"
#include "runtime/store/endpoint.h"

static Server *server_at(Session *session, const char *url) {
    Context *context = session->runtime.program->context;
    Server *server = NEW(&context->arena, Server);
    *server = (Server){context,
                       &session->runtime.program->prologue,
                       session->runtime.http,
                       &session->failure,
                       url,
                       .credentials = &session->options->credentials};
    return server;
}

static Store *open_store(Session *session) {
    const RunOptions *options = session->options;
    if (!run_is_remote(options))
        return embedded_open(&session->runtime, options->store);
    Server *queries =
        server_at(session, options->endpoint ? options->endpoint : options->update_endpoint);
    bool has_two = options->endpoint && options->update_endpoint;
    return endpoint_open(queries, has_two ? server_at(session, options->update_endpoint) : queries);
}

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
                                 .call_depth = options->call_depth,
                                 .print = print_line,
                                 .print_state = session};
    Runtime *runtime = &session->runtime;
    program->context->fuel = SIZE_MAX; // from here on, the data decides how much work there is
    runtime->environment =
        (Environment){.arena = &program->context->arena, .base = program->prologue.base};
    environment_start(&runtime->environment, clock_microseconds_since_1970(), clock_entropy());
    runtime->http = http_new(options->limits);
    if (!runtime->http)
        return fail(&session->failure, "out of memory");
    session->web = options->web;
    session->web.progress = show_lookups;
    session->web.progress_state = session;
    runtime->web = web_new(runtime, &session->web);
    runtime->store = open_store(session);
    return runtime->store;
}

void session_stop(Session *session) {
    Runtime *runtime = &session->runtime;
    machine_free(runtime->machine);
    evaluator_free(runtime->evaluator);
    web_free(runtime->web);
    if (runtime->store)
        runtime->store->close(runtime->store);
    http_free(runtime->http);
    environment_free(&runtime->environment);
}
