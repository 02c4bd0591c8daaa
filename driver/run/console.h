// The runtime of one `squallc run`, wired to its options and to the terminal.
#ifndef DRIVER_RUN_CONSOLE_H
#define DRIVER_RUN_CONSOLE_H

#include "driver/run/progress.h"
#include "driver/run/run_options.h"

typedef struct {
    Runtime runtime;
    RunData data;
    Failure failure;
    Progress progress;
    RuntimeOptions options;
} Console;

// Fills in a zeroed console. Its data starts the runtime, and the caller stops it.
void console_init(Console *console, SquallCompiler *compiler, const RunOptions *options);

#endif
