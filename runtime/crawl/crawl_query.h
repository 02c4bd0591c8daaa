// The solutions of one `where` of a crawl script.
#ifndef RUNTIME_CRAWL_CRAWL_QUERY_H
#define RUNTIME_CRAWL_CRAWL_QUERY_H

#include "ir/vocabulary/ranges.h"
#include "runtime/crawl/crawl_rows.h"

// Adds those that a `take-one` or a `take-each` takes, where each variable of an earlier step has
// its value as its `replacement`. The columns of `solutions` are some of the step's variables.
bool crawl_query(Runtime *runtime, const Ranges *ranges, Term *step, Rows *solutions);

#endif
