// The store that SQLite keeps, in memory or in a file.
#ifndef RUNTIME_EVAL_EMBEDDED_H
#define RUNTIME_EVAL_EMBEDDED_H

#include "runtime/runtime.h"

// Without a path it is in memory. Returns NULL after a failure.
Store *embedded_open(Runtime *runtime, const char *path);

#endif
