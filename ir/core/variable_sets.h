// Sets and maps of variables. Unlike marks they last, and so serve a question that is asked of
// every element of a long group.
#ifndef IR_CORE_VARIABLE_SETS_H
#define IR_CORE_VARIABLE_SETS_H

#include "ir/core/term.h"
#include "support/table.h"

// A map from variables to objects of one type, for a pass over a whole program. Its size follows
// the greatest number of a variable in it. A zeroed one is empty.
typedef VECTOR(void *) VariableMap;

// The variable's object, which is zeroed at first and never moves.
void *variable_entry(Arena *arena, VariableMap *map, const Variable *variable, size_t size);

// NULL if the variable has no object yet.
static inline void *variable_lookup(const VariableMap *map, const Variable *variable) {
    return variable->number < map->count ? map->items[variable->number] : NULL;
}

// The key of a variable in a Table, for a map of a few variables.
static inline Text variable_key(const Term *occurrence) {
    return KEY_OF(occurrence->variable->number);
}

// A zeroed one is empty.
typedef struct {
    Table members;
} VariableSet;

static inline bool set_has(const VariableSet *set, const Term *occurrence) {
    return table_get(&set->members, variable_key(occurrence));
}

// Whether the variable is new to the set.
bool set_add(Context *context, VariableSet *set, const Term *occurrence);
void set_add_all(Context *context, VariableSet *set, Terms variables);
VariableSet set_of(Context *context, Terms variables);
// Those of the variables that are in the set.
Terms set_members_among(Context *context, const VariableSet *set, Terms variables);

typedef VECTOR(size_t) Positions;

// For a table from a variable to its positions in some list.
void positions_add(Context *context, Table *table, const Term *occurrence, size_t position);
Positions positions_of(const Table *table, const Term *occurrence);

#endif
