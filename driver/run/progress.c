// Draws and erases the line of progress.
#include "driver/run/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/base/clock.h"

static const double FIRST_DELAY = 0.5, INTERVAL = 0.1;

Progress progress_start(void) {
    const char *terminal = getenv("TERM");
    bool is_dumb = terminal && strcmp(terminal, "dumb") == 0;
    return (Progress){.is_wanted = isatty(STDERR_FILENO) && !is_dumb,
                      .due = clock_seconds() + FIRST_DELAY};
}

void progress_show(Progress *progress, const char *format, ...) {
    if (!progress->is_wanted || clock_seconds() < progress->due)
        return;
    progress->due = clock_seconds() + INTERVAL;
    progress->is_shown = true;
    va_list values;
    va_start(values, format);
    (void)fputc('\r', stderr);
    (void)vfprintf(stderr, format, values);
    va_end(values);
    (void)fputs("\33[K", stderr);
}

void progress_clear(Progress *progress) {
    if (progress->is_shown)
        (void)fputs("\r\33[K", stderr);
    progress->is_shown = false;
}
