// The front end for LDQL. ir/core/operators/traversal.def describes the terms between its passes.
#ifndef FRONTENDS_LDQL_LDQL_H
#define FRONTENDS_LDQL_LDQL_H

#include "ir/core/program.h"
#include "ir/core/traversal.h"
#include "support/source.h"

void ldql_parse(Program *program, const Source *source);
// Tells each basic query its seeds and renames hidden variables apart, so that SEED and PROJECT go.
void ldql_resolve_scopes(Program *program);
// Orders the operands of each AND, or refuses a query that is not Web-safe.
void ldql_order(Program *program);

#endif
