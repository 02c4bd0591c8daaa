// Running a crawl script.
#ifndef RUNTIME_CRAWL_CRAWLER_H
#define RUNTIME_CRAWL_CRAWLER_H

#include "runtime/runtime.h"

// A script gives no answers: it leaves the documents that it looks up in the store.
bool crawl_run(Runtime *runtime, Term *plan);

#endif
