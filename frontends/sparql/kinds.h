// The kinds of value that a query's expressions and variables may have, for --emit types.
#ifndef FRONTENDS_SPARQL_KINDS_H
#define FRONTENDS_SPARQL_KINDS_H

#include "ir/core/program.h"

// Of one of SPARQL's operators, given those of its arguments.
Kinds operation_kinds(const Term *operation, const Kinds *arguments);

void sparql_infer(Program *program);

// Gives the kinds of an `invoke`.
typedef Kinds InvokeKinds(void *state, Term *invoke);
// Sets `expected` for the variables that a query or a request binds. Without an `invoke` in it, the
// function may be NULL.
void sparql_find_kinds(Program *program, Term *sparql, InvokeKinds *invoke_kinds, void *state);

#endif
