// The kinds of an expression's value, in any language.
#ifndef IR_TYPES_TYPER_H
#define IR_TYPES_TYPER_H

#include "ir/core/term.h"

// Gives the kinds of a variable, a constant or an `invoke`.
typedef Kinds LeafKinds(void *state, const Term *leaf);

// The kinds of the value, unless that is an error. Narrower leaves never give wider kinds.
Kinds expression_kinds(const Term *value, LeafKinds *leaf_kinds, void *state);

// Whether the kinds of the result depend on those of the arguments.
static inline bool follows_arguments(Operator op) {
    return operator_has(op, TRAIT_ARITHMETIC | TRAIT_CHOICE);
}

// The kinds that a value of these kinds can be compared with, on some engine.
Kinds comparable_with(Kinds kinds);
// The same, on every engine: without the datatypes that only some know.
Kinds alike(Kinds kinds);

// Reports a call with a number of arguments that its function, so named, does not take.
void check_argument_count(Context *context, const Term *call, Text name);

// These two hold whatever the data, once `infer` has run on logic.
Kinds kinds_of(const Term *value);
// Whether it has a value wherever its variables have.
bool is_total(const Term *value);

#endif
