// What the files of ir/plan share.
#ifndef IR_PLAN_PLAN_PARTS_H
#define IR_PLAN_PLAN_PARTS_H

#include "ir/core/traversal.h"
#include "ir/plan/plan.h"

// The `evaluate` of a `script`.
Term *plan_script(Context *context, Term *script);
// One `link-step` for alternative link patterns. Either all of them hold a +, or none does.
Term *lower_links(Context *context, Terms links);
// The first query of an `at-once` that selects these variables of a basic query, or NULL if its
// pattern has a form that cannot tell several datasets apart.
Term *lower_at_once(Context *context, const Term *basic, Terms columns);

#endif
