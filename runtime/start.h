// Starting and stopping the parts of one run.
#ifndef RUNTIME_START_H
#define RUNTIME_START_H

#include "runtime/web/http.h"
#include "runtime/web/web.h"

enum { DEFAULT_CALL_DEPTH = 1000000 };

typedef struct {
    const char *store, *endpoint, *update_endpoint; // with none, the store is in memory
    HttpLimits limits;
    Credentials credentials;
    WebOptions web;
} RuntimeOptions;

// The caller fills in the program, the failure, the call depth and the printer, and zeroes the
// rest. The options must last until the stop, which is due even if this fails or leaves by the
// escape.
bool runtime_start(Runtime *runtime, const RuntimeOptions *options);
void runtime_stop(Runtime *runtime);

#endif
