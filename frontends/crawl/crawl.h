// The front end for the crawl script of Ciobanu, Horne and Sassone, "Minimal type inference for
// Linked Data consumers". ir/core/operators/crawl.def describes its terms.
#ifndef FRONTENDS_CRAWL_CRAWL_H
#define FRONTENDS_CRAWL_CRAWL_H

#include "ir/core/crawl_arguments.h"
#include "ir/plan/plan.h"
#include "support/source.h"

// Gives the program a `crawl`, in which each occurrence of a variable is a Variable of its own.
void crawl_parse(Program *program, const Source *source);
// Makes the occurrences that one `select` binds one Variable, and joins adjacent `where`s.
void crawl_resolve_scopes(Program *program);
// Leaves each variable's type in its `expected`, and the inferred ranges in the `crawl`.
void crawl_infer(Program *program);
// Makes a query of each `where`.
void crawl_lower(Program *program);

// =, <, IN and their like.
static inline bool is_comparison(Operator op) {
    return (operators[op].traits & TRAIT_LEVEL) == (operators[OP_EQUAL].traits & TRAIT_LEVEL);
}

// The type of an expression, given those of its variables.
Kinds crawl_type_of(Context *context, const Term *value);

#endif
