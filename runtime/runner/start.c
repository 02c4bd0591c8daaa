// Opens the store, the Web and the connections that a run needs, and closes them.
#include "runtime/runner/start.h"

#include "runtime/base/clock.h"
#include "runtime/endpoint/endpoint.h"
#include "runtime/eval/embedded.h"
#include "runtime/eval/evaluator.h"
#include "runtime/machine/machine.h"

static Server *server_at(Runtime *runtime, const RuntimeOptions *options, const char *url) {
    Context *context = runtime->program->context;
    Server *server = NEW(&context->arena, Server);
    *server = (Server){.context = context,
                       .arena = &context->arena,
                       .prologue = &runtime->program->prologue,
                       .http = runtime->http,
                       .failure = runtime->failure,
                       .url = url,
                       .credentials = &options->credentials};
    return server;
}

static Store *open_store(Runtime *runtime, const RuntimeOptions *options) {
    if (!has_endpoint(options))
        return embedded_open(runtime, options->store);
    Server *queries = server_at(runtime, options,
                                options->endpoint ? options->endpoint : options->update_endpoint);
    bool has_two = options->endpoint && options->update_endpoint;
    return endpoint_open(queries,
                         has_two ? server_at(runtime, options, options->update_endpoint) : queries);
}

bool runtime_start(Runtime *runtime, const RuntimeOptions *options) {
    Context *context = runtime->program->context;
    context->fuel = SIZE_MAX; // from here on, the data decides how much work there is
    runtime->limits = options->machine;
    runtime->environment =
        (Environment){.arena = &context->scratch, .base = runtime->program->prologue.base};
    environment_start(&runtime->environment, clock_microseconds_since_1970(), clock_entropy());
    runtime->http = http_new(options->http, &context->escape);
    if (!runtime->http)
        return fail(runtime->failure, "out of memory");
    runtime->web = web_new(runtime, &options->web);
    runtime->store = open_store(runtime, options);
    return runtime->store;
}

void runtime_stop(Runtime *runtime) {
    machine_free(runtime->machine);
    evaluator_free(runtime->evaluator);
    web_free(runtime->web);
    if (runtime->store) {
        runtime->store->close(runtime->store);
        context_free(&runtime->store->workspace);
    }
    http_free(runtime->http);
    environment_free(&runtime->environment);
}
