// Starting and stopping the parts of one run.
#ifndef RUNTIME_RUNNER_START_H
#define RUNTIME_RUNNER_START_H

#include "runtime/http/http.h"
#include "runtime/web/web.h"

typedef struct {
    const char *store, *endpoint, *update_endpoint; // with none, the store is in memory
    HttpOptions http;
    Credentials credentials;
    WebOptions web;
    MachineLimits machine;
} RuntimeOptions;

#define DEFAULT_RUNTIME_OPTIONS                                                                    \
    ((RuntimeOptions){.http = DEFAULT_HTTP_OPTIONS,                                                \
                      .web = DEFAULT_WEB_OPTIONS,                                                  \
                      .machine = {.call_depth = 1000000}})

static inline bool has_endpoint(const RuntimeOptions *options) {
    return options->endpoint || options->update_endpoint;
}

// The caller fills in the program, the failure and the printer, and zeroes the
// rest. The options must last until the stop, which is due even if this fails or leaves by the
// escape.
bool runtime_start(Runtime *runtime, const RuntimeOptions *options);
void runtime_stop(Runtime *runtime);

#endif
