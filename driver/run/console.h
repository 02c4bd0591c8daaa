// The runtime of one `squallc run`, wired to its options and to the terminal.
#ifndef DRIVER_RUN_CONSOLE_H
#define DRIVER_RUN_CONSOLE_H

#include "driver/run/progress.h"
#include "driver/run/run_options.h"
#include "runtime/runner/start.h"

typedef struct {
    Runtime runtime;
    const RunOptions *options;
    Failure failure;
    Progress progress;
    RuntimeOptions parts;
} Console;

// Fills in a zeroed console, and opens its store.
bool console_start(Console *console, Program *program, const RunOptions *options);
// However far it was started.
void console_stop(Console *console);

#endif
