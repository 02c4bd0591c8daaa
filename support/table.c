// Open addressing with linear probing, over an array of entries. A small table has no slots,
// and is searched in order.
#include "support/table.h"

enum { FEW_ENTRIES = 8 };

// A slot keeps its key's hash, so that a search seldom compares a key that does not match.
struct TableSlot {
    uint32_t hash;
    uint32_t entry; // from 1; 0 in an empty slot
};

static uint32_t hash_of(Text key) {
    uint64_t state = key.length;
    uint64_t word = 0;
    size_t at = 0;
    for (; at + sizeof word <= key.length; at += sizeof word) {
        memcpy(&word, key.bytes + at, sizeof word);
        state = hash_mix(state, word);
    }
    for (word = 0; at < key.length; at++)
        word = word << 8 | (unsigned char)key.bytes[at];
    return (uint32_t)hash_mix(hash_mix(state, word), 0);
}

static TableSlot *slot_of(const Table *table, Text key, uint32_t hash) {
    size_t mask = table->slot_count - 1;
    for (size_t index = hash & mask;; index = (index + 1) & mask) {
        TableSlot *slot = &table->slots[index];
        if (!slot->entry ||
            (slot->hash == hash && text_equal(table->entries.items[slot->entry - 1].key, key)))
            return slot;
    }
}

static void place(Table *table, TableSlot slot) {
    size_t index = slot.hash & (table->slot_count - 1);
    while (table->slots[index].entry)
        index = (index + 1) & (table->slot_count - 1);
    table->slots[index] = slot;
}

static void grow(Arena *arena, Table *table) {
    Table old = *table;
    size_t count = old.slot_count ? old.slot_count * 2 : (size_t)FEW_ENTRIES * 4;
    table->slots = NEW_ARRAY(arena, TableSlot, count);
    table->slot_count = count;
    for (uint32_t i = 0; !old.slot_count && i < old.entries.count; i++)
        place(table, (TableSlot){hash_of(old.entries.items[i].key), i + 1});
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i].entry)
            place(table, old.slots[i]);
}

// The index of the key's entry, or else the number of entries.
static size_t search(const Table *table, Text key) {
    size_t index = 0;
    while (index < table->entries.count && !text_equal(table->entries.items[index].key, key))
        index++;
    return index;
}

void *table_get(const Table *table, Text key) {
    if (!table->slot_count) {
        size_t index = search(table, key);
        return index < table->entries.count ? table->entries.items[index].value : NULL;
    }
    uint32_t entry = slot_of(table, key, hash_of(key))->entry;
    return entry ? table->entries.items[entry - 1].value : NULL;
}

static void append(Arena *arena, Table *table, Text key, void *value) {
    PUSH(arena, table->entries, ((TableEntry){key, value}));
}

void table_set(Arena *arena, Table *table, Text key, void *value) {
    if (table->entries.count >= FEW_ENTRIES && table->entries.count * 2 >= table->slot_count)
        grow(arena, table);
    if (!table->slot_count) {
        size_t index = search(table, key);
        if (index < table->entries.count)
            table->entries.items[index].value = value;
        else
            append(arena, table, key, value);
        return;
    }
    uint32_t hash = hash_of(key);
    TableSlot *slot = slot_of(table, key, hash);
    if (slot->entry) {
        table->entries.items[slot->entry - 1].value = value;
        return;
    }
    append(arena, table, key, value);
    *slot = (TableSlot){hash, (uint32_t)table->entries.count};
}

void *table_object(Arena *arena, Table *table, Text key, size_t size) {
    void *object = table_get(table, key);
    if (!object)
        table_set(arena, table, text_copy(arena, key), object = arena_allocate(arena, size));
    return object;
}
