// Sets of solution mappings, as LDQL combines them.
#ifndef RUNTIME_TRAVERSAL_SOLUTIONS_H
#define RUNTIME_TRAVERSAL_SOLUTIONS_H

#include "ir/core/query_builders.h"
#include "runtime/eval/relation.h"

// An unbound cell is 0.
typedef struct {
    Terms columns;
    Relation rows;
} Solutions;

// The empty set.
Solutions solutions_new(Context *context, Terms columns);
// The set of the one solution that binds nothing.
Solutions solutions_unit(Context *context);
// Adds the solutions of another set, as far as it has their columns.
void solutions_add(Context *context, Solutions *to, const Solutions *from);
// π_V
Solutions solutions_project(Context *context, Solutions solutions, Terms columns);
Solutions solutions_forget(Context *context, Solutions solutions, Terms variables);
// ⋈
Solutions solutions_join(Context *context, Solutions left, Solutions right);

#endif
