// The schema of a running crawl: it checks the triples that arrive, and grows by their ranges.
#ifndef RUNTIME_CRAWL_CRAWL_SCHEMA_H
#define RUNTIME_CRAWL_CRAWL_SCHEMA_H

#include "ir/vocabulary/ranges.h"
#include "runtime/web/web.h"

// A WebPolicy's `check` and `holds`, whose state is the Ranges. A document must also keep to its
// own ranges.
Text crawl_check_triples(void *ranges, Arena *arena, FetchedTriples *triples);
bool crawl_premises_hold(void *ranges, Text premises);
// Adds the ranges that these documents declare. They are read back from the store, after all have
// come, so that it matters neither which came first nor in which run.
bool crawl_learn_ranges(Runtime *runtime, Ranges *ranges, const Lookup *lookups, size_t count);

#endif
