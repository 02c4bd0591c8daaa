// Sets of variables, free variables, and substitution.
#ifndef IR_CORE_VARIABLES_H
#define IR_CORE_VARIABLES_H

#include "ir/core/term.h"

// A set is a list of occurrences, or the variables that carry one mark. A variable has one mark
// at a time, so a mark lasts only until the next call that makes another.
static inline uint32_t new_mark(Context *context) {
    return ++context->mark_count;
}

uint32_t mark_variables(Context *context, Terms variables);
bool variables_have(Terms variables, const Variable *variable);
// Those of `variables` that are, or are not, in `others`.
Terms variables_among(Context *context, Terms variables, Terms others);
Terms variables_except(Context *context, Terms variables, Terms others);

// The variables that no lambda in the term binds, each as its first occurrence in the source.
// The result is cached in the term. Computing it ends the current mark.
Terms free_variables(Context *context, Term *term);

// Follows `replacement` from a variable.
Term *term_resolve(Term *term);
// Applies every `replacement` throughout a term.
Term *term_substitute(Context *context, Term *term);
// The same for each of the terms, in place.
void substitute_all(Context *context, Terms terms);
// A copy in which `to` stand for `from`, and every lambda has new parameters.
Term *term_rename(Context *context, Term *term, Terms from, Terms to);
// A lambda's body, with new bound variables and these values for its parameters.
Term *term_instantiate(Context *context, Term *lambda, Terms values);
// A variable that is local to a function has only a hint, until it is given a name of its own.
static inline Text written_name(const Variable *variable) {
    return variable->name.length ? variable->name : variable->hint;
}

// A new variable that will be named as this one would be.
Term *variable_like(Context *context, const Term *model);

#endif
