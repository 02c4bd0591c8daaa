// Which values of a query may be objects: lists, maps and the like, which only the runtime has.
#ifndef IR_REDUCTION_PARTIAL_OBJECTS_H
#define IR_REDUCTION_PARTIAL_OBJECTS_H

#include "ir/core/variable_sets.h"

typedef struct {
    Context *context;
    VariableSet variables; // those that may hold one
} Objects;

bool may_be_object(const Objects *objects, const Term *expression);
// Notes what a BIND, an AS or an `unnest` binds, and returns it.
Term *noting_objects(Objects *objects, Term *clause);

#endif
