// Sets and tables of variables. They outlast marks and answer in constant time, and so serve a
// question that is asked of every element of a long group.
#ifndef IR_CORE_VARIABLE_SETS_H
#define IR_CORE_VARIABLE_SETS_H

#include "ir/core/term.h"
#include "support/table.h"

// For a table with something about each variable.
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
