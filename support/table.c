// Open addressing with linear probing, over an array of entries. A few are just searched.
#include "support/table.h"

enum { FEW_ENTRIES = 8 };

static uint64_t mix(uint64_t state, uint64_t word) {
    state = (state ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return state ^ state >> 32;
}

static size_t hash(Text key) {
    uint64_t state = key.length;
    uint64_t word = 0;
    size_t at = 0;
    for (; at + sizeof word <= key.length; at += sizeof word) {
        memcpy(&word, key.bytes + at, sizeof word);
        state = mix(state, word);
    }
    for (word = 0; at < key.length; at++)
        word = word << 8 | (unsigned char)key.bytes[at];
    return (size_t)mix(mix(state, word), 0);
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
    table->slot_count = table->slot_count ? table->slot_count * 2 : FEW_ENTRIES * 4;
    table->slots = NEW_ARRAY(arena, uint32_t, table->slot_count);
    for (size_t i = 0; i < table->entries.count; i++)
        *slot_of(table, table->entries.items[i].key) = (uint32_t)i + 1;
}

static TableEntry *search(const Table *table, Text key) {
    for (size_t i = 0; i < table->entries.count; i++)
        if (text_equal(table->entries.items[i].key, key))
            return &table->entries.items[i];
    return NULL;
}

void *table_get(const Table *table, Text key) {
    if (!table->slot_count) {
        const TableEntry *entry = search(table, key);
        return entry ? entry->value : NULL;
    }
    uint32_t slot = *slot_of(table, key);
    return slot ? table->entries.items[slot - 1].value : NULL;
}

void table_set(Arena *arena, Table *table, Text key, void *value) {
    if (table->entries.count >= FEW_ENTRIES && table->entries.count * 2 >= table->slot_count)
        grow(arena, table);
    uint32_t *slot = table->slot_count ? slot_of(table, key) : NULL;
    TableEntry *entry = !slot   ? search(table, key)
                        : *slot ? &table->entries.items[*slot - 1]
                                : NULL;
    if (entry) {
        entry->value = value;
        return;
    }
    PUSH(arena, table->entries, ((TableEntry){key, value}));
    if (slot)
        *slot = (uint32_t)table->entries.count;
}
