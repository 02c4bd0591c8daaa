// The Robots Exclusion Protocol (RFC 9309).
#ifndef RUNTIME_HTTP_ROBOTS_H
#define RUNTIME_HTTP_ROBOTS_H

#include "support/text.h"

// The rest of a longer file is ignored.
enum { LONGEST_ROBOTS_FILE = 500 << 10 };

typedef struct {
    Text pattern;
    bool allows;
} RobotsRule;

// A zeroed one allows everything.
typedef VECTOR(RobotsRule) Robots;

// The rules of the groups for squallc or this agent, or else of those for any.
Robots robots_parse(Arena *arena, Text file, Text agent);
bool robots_allow(Arena *scratch, const Robots *robots, Text path);

#endif
