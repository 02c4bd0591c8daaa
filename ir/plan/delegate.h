// Splits a query with calls into the largest patterns that an endpoint can answer, and the rest.
#ifndef IR_PLAN_DELEGATE_H
#define IR_PLAN_DELEGATE_H

#include "ir/core/term.h"

// The same query or group, in which each pattern that reads the store is the group of a `service`
// whose IRI is `nothing`. `parameters` are the variables that a function around it binds.
Term *delegate(Context *context, Term *term, Terms parameters);

#endif
