// What inference knows of an expression, once `infer` has run.
#ifndef IR_TYPES_INFER_H
#define IR_TYPES_INFER_H

#include "ir/core/term.h"

// The kinds of its value, whatever the data.
Kinds kinds_of(const Term *value);
// Whether it has a value wherever its variables have.
bool is_total(const Term *value);

#endif
