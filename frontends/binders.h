// The variables that are in scope, by name. An inner one hides an outer one of its name.
#ifndef FRONTENDS_BINDERS_H
#define FRONTENDS_BINDERS_H

#include "ir/core/term.h"
#include "support/table.h"

// A zeroed one is empty.
typedef struct {
    Table by_name;             // to a variable's Term, or to NULL once its scope has ended
    VECTOR(TableEntry) hidden; // what each binder replaced, innermost last
} Binders;

// NULL if there is none.
static inline Term *binders_find(const Binders *binders, Text name) {
    return table_get(&binders->by_name, name);
}

static inline size_t binders_depth(const Binders *binders) {
    return binders->hidden.count;
}

void binders_push(Context *context, Binders *binders, Text name, Term *variable);
// Ends the scope of those that came since the binders had that depth.
void binders_pop_to(Context *context, Binders *binders, size_t depth);

#endif
