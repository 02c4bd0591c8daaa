// A hash table from text to pointers, in an arena. It remembers the order of insertion.
#ifndef SUPPORT_TABLE_H
#define SUPPORT_TABLE_H

#include <stdint.h>

#include "support/text.h"

typedef struct {
    Text key;
    void *value;
} TableEntry;

typedef struct TableSlot TableSlot;

// A zeroed table is empty. Keys are not copied.
typedef struct {
    VECTOR(TableEntry) entries;
    TableSlot *slots;
    size_t slot_count;
} Table;

// A key made of the bytes of a number or a pointer. It lasts as long as that object does.
#define KEY_OF(object) ((Text){(const char *)&(object), sizeof(object)})

// Adds a word to a running hash.
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

// NULL when the key is absent.
void *table_get(const Table *table, Text key);
void table_set(Arena *arena, Table *table, Text key, void *value);
// The key's value, which is a new zeroed object if the key is absent. A new key is copied.
void *table_object(Arena *arena, Table *table, Text key, size_t size);

#endif
