// The inside of a SquallSession.
#ifndef DRIVER_SESSION_SESSION_H
#define DRIVER_SESSION_SESSION_H

#include "driver/session/run_data.h"
#include "driver/squall-runtime.h"

struct SquallSession {
    Arena arena; // holds the options
    jmp_buf escape;
    RuntimeOptions options;
    DataFiles data;
    bool may_write;
    Failure failure;
    char *warnings; // of the latest run, from malloc; may be NULL
};

#endif
