// The parts of lowering: links and patterns as SPARQL, and the plan as steps.
#ifndef FRONTENDS_LDQL_LOWER_H
#define FRONTENDS_LDQL_LOWER_H

#include "ir/core/program.h"

// One `link-step` for alternative link patterns. Either all of them hold a +, or none does.
Term *lower_links(Context *context, Terms links);
// The `at-once` that selects these variables of a basic query, or NULL if its pattern has a form
// that cannot tell several datasets apart. `taken` holds the names of the user's variables.
Term *lower_at_once(Context *context, const Table *taken, const Term *basic, Terms columns);
// Describes the program's `traversal`, before the steps that the program already has.
void list_steps(Program *program, const char *reason);

#endif
