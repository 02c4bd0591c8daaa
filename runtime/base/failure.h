// Why a file, a server or a store failed.
#ifndef RUNTIME_BASE_FAILURE_H
#define RUNTIME_BASE_FAILURE_H

#include "support/text.h"

// A zeroed one has not happened.
typedef struct {
    char message[2048]; // may go on with a line that starts "help: "
    bool is_located;    // the message starts FILE:LINE:COLUMN: error:
} Failure;

// Records the first failure only, as later ones follow from it. Returns false.
PRINTF_LIKE(2) bool fail(Failure *failure, const char *format, ...);
// Adds a line that starts "note: ", unless the message ends with it already. Returns false.
bool fail_again(Failure *failure, const char *note);

static inline bool has_failed(const Failure *failure) {
    return *failure->message;
}

#endif
