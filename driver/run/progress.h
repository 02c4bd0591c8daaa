// A line on the terminal that shows how a long load is going.
#ifndef DRIVER_RUN_PROGRESS_H
#define DRIVER_RUN_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool is_wanted, is_shown;
    double due; // when the line is next drawn
} Progress;

// It shows nothing unless standard error is a terminal, nor in the first half second.
Progress progress_start(void);
// `size` is 0 when it is not known.
void progress_show(Progress *progress, const char *name, size_t triples, size_t done, size_t size);
void progress_clear(Progress *progress);

#endif
