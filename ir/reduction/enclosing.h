// The machine has to regain control when the body of a `try`, a `dynamic` or a `focus` throws. So
// it calls each such body as a closure.
#ifndef IR_REDUCTION_ENCLOSING_H
#define IR_REDUCTION_ENCLOSING_H

#include "ir/core/term.h"

// Puts those bodies in lambdas, and turns each `try` into a `catch`. A `return` in one still leaves
// the function. It does not look into queries.
Term *enclose_bodies(Context *context, Term *term);

#endif
