// Typed expressions as SPARQL's, which then have no type error on any engine.
#ifndef FRONTENDS_CRAWL_EXPRESSIONS_H
#define FRONTENDS_CRAWL_EXPRESSIONS_H

#include "ir/core/term.h"

// `value` is a call or an operation, and `lowered` is the same with its arguments lowered.
Term *crawl_lower_operation(Context *context, const Term *value, Term *lowered);
// The dynamic check of `select`: that the variable's value has its type.
Term *crawl_type_test(Context *context, Term *variable);

#endif
