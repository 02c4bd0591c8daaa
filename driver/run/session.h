// The runtime of one `squallc run`, wired to its options and to the terminal.
#ifndef DRIVER_RUN_SESSION_H
#define DRIVER_RUN_SESSION_H

#include "driver/run/options.h"
#include "driver/run/progress.h"
#include "runtime/runner/start.h"

typedef struct {
    Runtime runtime;
    const RunOptions *options;
    Failure failure;
    Progress progress;
    RuntimeOptions parts;
} Session;

// Fills in a zeroed session, and opens its store.
bool session_start(Session *session, Program *program, const RunOptions *options);
// However far it was started.
void session_stop(Session *session);

#endif
