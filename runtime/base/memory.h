// How much memory a run may count on.
#ifndef RUNTIME_BASE_MEMORY_H
#define RUNTIME_BASE_MEMORY_H

#include <stddef.h>

// In bytes: the least of the computer's memory, the container's, and the limits of the process.
size_t memory_available(void);

#endif
