// The inside of a SquallSession.
#ifndef DRIVER_SESSION_SESSION_H
#define DRIVER_SESSION_SESSION_H

#include "driver/squall-runtime.h"
#include "runtime/runner/start.h"

struct SquallSession {
    Arena arena; // holds the options
    jmp_buf escape;
    RuntimeOptions options;
    VECTOR(const char *) data;
    bool may_write;
    Failure failure;
};

#endif
