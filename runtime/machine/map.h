// Maps, in the order of their keys.
#ifndef RUNTIME_MACHINE_MAP_H
#define RUNTIME_MACHINE_MAP_H

#include "runtime/machine/heap.h"

typedef struct {
    Value root;
    size_t count;
    bool is_json;
} Map;

static inline Map *map_of(Value map) {
    return map.object;
}

Value map_new(Machine *machine);
// An error if the key is absent.
Value map_get(Machine *machine, const Map *map, Value key);
// Whether the key is new.
bool map_set(Machine *machine, Map *map, Value key, Value item);
void map_remove(Machine *machine, Map *map, Value key);
// The (key item) list of the least key, or an error.
Value map_first(Machine *machine, const Map *map);
// A list of (key item) lists.
Value map_entries(Machine *machine, const Map *map);

#endif
