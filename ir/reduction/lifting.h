// Reduces a function of ir/core/operators/script.def to the core that the machine and the C back
// end translate.
#ifndef IR_REDUCTION_LIFTING_H
#define IR_REDUCTION_LIFTING_H

#include "ir/core/term.h"

// The parts of the list that opens a `nested`. Its parameters follow.
enum { NESTED_SOURCE, NESTED_MOST, NESTED_PARAMETERS };

// Takes a lambda without free variables, and gives one in which
// - every binder has a new variable, and no patterns are left;
// - every inner lambda stands in an `enclose`, and has what it captures as its last parameters;
// - a variable holds an error only if it is read through `checked`, or passed on as it is to
//   `enclose`, `box` or `nested`;
// - no operand assigns to a variable that stands as an earlier operand;
// - `for` goes over `items`, `entries` or a `range`, and `call` is a cast;
// - queries are `nested`, and there is no `fix`, `in` or `not-in`;
// - there is no `try`, and the body of a `dynamic` or a `focus` is a closure.
Term *lift_function(Context *context, Term *lambda, bool takes_errors);

// A script's definitions, lifted. Generated C and the runtime each make this, from the same source.
typedef struct {
    Terms lambdas;
    Terms queries;        // the list that opens each `nested`
    uint32_t fingerprint; // of all but the queries' text
} LiftedScript;

LiftedScript lift_definitions(Context *context, Terms definitions);

#endif
