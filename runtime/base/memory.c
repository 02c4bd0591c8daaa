// Asks the system for its limits on memory.
#include "runtime/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static size_t limit_of_process(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < SIZE_MAX ? limit.rlim_cur
                                                                         : SIZE_MAX;
}

// Within a container, its own control group is the root. Without a limit, the file says "max".
static size_t limit_of_container(void) {
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "re");
    size_t limit = file && fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    if (file)
        (void)fclose(file);
    return limit ? limit : SIZE_MAX;
}

size_t memory_available(void) {
    size_t limits[] = {limit_of_process(RLIMIT_AS), limit_of_process(RLIMIT_DATA),
                       limit_of_container()};
    size_t least = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        least = limits[i] < least ? limits[i] : least;
    return least;
}
