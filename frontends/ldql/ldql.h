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
// Turns each link pattern and graph pattern into a SPARQL query, and lists the plan's steps.
void ldql_lower(Program *program);

// The reachability criteria of section 4.3. 0 is none of them: the query reads the store.
typedef enum { REACH_NONE = 1, REACH_MATCH, REACH_ALL } Criterion;
// Makes a compiled query of another language read the documents that it can reach.
void ldql_traverse(Program *program, Criterion criterion);

#endif
