// What a run tells as it ends: its lookups, and any failure.
#ifndef DRIVER_RUN_SUMMARY_H
#define DRIVER_RUN_SUMMARY_H

#include "driver/squall.h"
#include "runtime/web/web.h"

// Prints to standard error, and nothing if nothing was looked up.
void print_summary(Arena *arena, const WebCounts *counts);
// Returns SQUALL_FAILED.
SquallStatus print_failure(Arena *arena, const Failure *failure);

// Reads a file or a folder without the network, and warns of what gives no triple.
bool read_local_rdf(Arena *arena, const char *path, Destination destination, Failure *failure);

#endif
