// Asks the system for the time, and for random numbers.
#include "runtime/base/clock.h"

#include <sys/random.h>
#include <time.h>
#include <unistd.h>

double clock_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int64_t clock_microseconds_since_1970(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

uint64_t clock_entropy(void) {
    uint64_t number = 0;
    if (getentropy(&number, sizeof number) == 0)
        return number;
    return (uint64_t)clock_microseconds_since_1970() ^ (uint64_t)getpid() << 44;
}
