// What a run tells of its lookups as it ends.
#ifndef DRIVER_RUN_SUMMARY_H
#define DRIVER_RUN_SUMMARY_H

#include "runtime/web/web.h"

// Prints to standard error, and nothing if nothing was looked up.
void print_summary(Arena *arena, const WebCounts *counts);

#endif
