// Finds the SPARQL requests of a program in any language, for the passes over the algebra.
#ifndef IR_ALGEBRA_REQUESTS_H
#define IR_ALGEBRA_REQUESTS_H

#include "ir/core/program.h"

// Replaces each outermost `query` and `request` by its rewriting, once. It does so in place,
// because the steps of a plan are shared, and are known by their addresses.
void rewrite_requests(Program *program, Rewrite *rewrite, void *state);

// SPARQL that the user wrote keeps its shape.
static inline bool is_generated(const Term *term) {
    return !(term->flags & FLAG_WRITTEN);
}

#endif
