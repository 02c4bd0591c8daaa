// The command line of `squallc run`.
#ifndef DRIVER_RUN_RUN_OPTIONS_H
#define DRIVER_RUN_RUN_OPTIONS_H

#include "driver/cli/arguments.h"
#include "driver/session/run_data.h"
#include "runtime/results/results.h"

typedef struct {
    // The caller sets these two for `squallc vocabulary`, which takes the same options.
    const char *usage;
    bool only_reads;

    const char *text, *path; // the program, if either is given
    DataFiles data;
    const char *output, *dump;
    const char *format_name; // NULL without --format
    Format format;
    bool may_write, explains, is_done;
    RuntimeOptions runtime;
    Arena arena; // for the lists
} RunOptions;

// Whether the store outlasts the run.
static inline bool run_keeps_data(const RunOptions *options) {
    return options->runtime.store || has_endpoint(&options->runtime);
}

// Prints any fault. After --help or --version, `is_done` is set. The caller frees the arena.
SquallStatus run_options_read(RunOptions *options, Arguments arguments);
// Prints the short usage to standard error, and returns SQUALL_WRONG_USAGE.
SquallStatus run_options_remind(void);

#endif
