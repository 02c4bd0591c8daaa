// What differs from one run to the next: the time, and random numbers.
#ifndef RUNTIME_BASE_CLOCK_H
#define RUNTIME_BASE_CLOCK_H

#include <stdint.h>

// From an arbitrary start. It never goes back.
double clock_seconds(void);
int64_t clock_microseconds_since_1970(void);
// A number that no other call gives, in any process.
uint64_t clock_entropy(void);

#endif
