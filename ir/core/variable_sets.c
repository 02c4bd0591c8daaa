// Tables whose keys are variables.
#include "ir/core/variable_sets.h"

void *variable_entry(Arena *arena, VariableMap *map, const Variable *variable, size_t size) {
    while (map->count <= variable->number)
        PUSH(arena, *map, NULL);
    void **entry = &map->items[variable->number];
    return *entry = *entry ? *entry : arena_allocate(arena, size);
}

bool set_add(Context *context, VariableSet *set, const Term *occurrence) {
    size_t count = set->members.entries.count;
    table_set(&context->arena, &set->members, variable_key(occurrence), occurrence->variable);
    return set->members.entries.count > count;
}

void set_add_all(Context *context, VariableSet *set, Terms variables) {
    FOR_TERMS (occurrence, variables)
        set_add(context, set, occurrence);
}

VariableSet set_of(Context *context, Terms variables) {
    VariableSet set = {0};
    set_add_all(context, &set, variables);
    return set;
}

Terms set_members_among(Context *context, const VariableSet *set, Terms variables) {
    Terms members = {0};
    FOR_TERMS (occurrence, variables)
        if (set_has(set, occurrence))
            terms_add(context, &members, occurrence);
    return members;
}

void positions_add(Context *context, Table *table, const Term *occurrence, size_t position) {
    Positions *positions =
        table_object(&context->arena, table, variable_key(occurrence), sizeof *positions);
    PUSH(&context->arena, *positions, position);
}

Positions positions_of(const Table *table, const Term *occurrence) {
    const Positions *positions = table_get(table, variable_key(occurrence));
    return positions ? *positions : (Positions){0};
}
