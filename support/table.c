// Open addressing with linear probing, over an array of entries.
#include "support/table.h"

// FNV-1a
static size_t hash(Text key) {
    uint64_t state = 0xcbf29ce484222325;
    for (size_t i = 0; i < key.length; i++)
        state = (state ^ (unsigned char)key.bytes[i]) * 0x100000001b3;
    return (size_t)(state ^ state >> 32);
}

static uint32_t *slot_of(const Table *table, Text key) {
    size_t mask = table->slot_count - 1;
    size_t index = hash(key) & mask;
    while (table->slots[index] &&
           !text_equal(table->entries.items[table->slots[index] - 1].key, key))
        index = (index + 1) & mask;
    return &table->slots[index];
}

static void grow(Arena *arena, Table *table) {
    table->slot_count = table->slot_count ? table->slot_count * 2 : 16;
    table->slots = NEW_ARRAY(arena, uint32_t, table->slot_count);
    for (size_t i = 0; i < table->entries.count; i++)
        *slot_of(table, table->entries.items[i].key) = (uint32_t)i + 1;
}

void *table_get(const Table *table, Text key) {
    uint32_t slot = table->slot_count ? *slot_of(table, key) : 0;
    return slot ? table->entries.items[slot - 1].value : NULL;
}

void table_set(Arena *arena, Table *table, Text key, void *value) {
    if (table->entries.count * 2 >= table->slot_count)
        grow(arena, table);
    uint32_t *slot = slot_of(table, key);
    if (!*slot) {
        PUSH(arena, table->entries, ((TableEntry){key, NULL}));
        *slot = (uint32_t)table->entries.count;
    }
    table->entries.items[*slot - 1].value = value;
}
