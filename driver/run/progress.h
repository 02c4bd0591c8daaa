// A line on the terminal that shows how a long load or crawl is going.
#ifndef DRIVER_RUN_PROGRESS_H
#define DRIVER_RUN_PROGRESS_H

#include "support/text.h"

typedef struct {
    bool is_wanted, is_shown;
    double due; // when the line is next drawn
} Progress;

// It shows nothing unless standard error is a terminal, nor in the first half second.
Progress progress_start(void);
PRINTF_LIKE(2) void progress_show(Progress *progress, const char *format, ...);
void progress_clear(Progress *progress);

#endif
