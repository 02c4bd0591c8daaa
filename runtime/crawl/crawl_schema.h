// The schema of a running crawl: it checks the triples that arrive, and grows by their ranges.
#ifndef RUNTIME_CRAWL_CRAWL_SCHEMA_H
#define RUNTIME_CRAWL_CRAWL_SCHEMA_H

#include "ir/vocabulary/ranges.h"
#include "runtime/crawl/crawl_drops.h"
#include "runtime/web/web.h"

typedef struct {
    Ranges ranges;
    DropReport drops;
} CrawlSchema;

// Keeps the triples that fit the schema, and their document's own ranges.
WebPolicy crawl_policy(CrawlSchema *schema);
// Adds the ranges that these documents declare. They are read back from the store, after all have
// come, so that it matters neither which came first nor in which run.
bool crawl_learn_ranges(Runtime *runtime, Ranges *ranges, const Lookup *lookups, size_t count);

#endif
