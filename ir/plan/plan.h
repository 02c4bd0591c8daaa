// Lowering to a plan: the steps of ir/core/operators/plan.def, around SPARQL requests.
#ifndef IR_PLAN_PLAN_H
#define IR_PLAN_PLAN_H

#include "ir/core/program.h"

// Turns each link pattern and graph pattern of a `traversal` into a SPARQL query.
void ldql_lower(Program *program);
// The last pass of every language. Completes the plan, and notes why it needs the runtime.
void make_plan(Program *program);

// The reachability criteria of section 4.3 of the LDQL paper. 0 means that there is no traversal.
typedef enum { REACH_NONE = 1, REACH_MATCH, REACH_ALL } Criterion;
// Makes the plan of a query read the documents that it can reach.
void ldql_traverse(Program *program, Criterion criterion);

// A term as a crawl script writes it: "$x", or an IRI with its prefix.
const char *crawl_spell(const Program *program, const Term *term);

#endif
