// Partial evaluation of the expressions of ir/core/operators/script.def. It goes by value, keeps
// every error, and evaluates nothing twice. An expression either becomes SPARQL as a whole, or is
// left to the runtime as it is.
//
//   node.c           symbolic values, as a graph without repeats
//   control.c        errors, RETURN and SET under conditions that depend on the data
//   evaluate.c       the rules of evaluation
//   lists.c          the library, over lists of known length
//   splice.c         from the graph to a SPARQL expression, and the BINDs before it
//   inline.c         places those BINDs in a query
//   keyed_query.c    a LET with a SELECT, as a join
//   objects.c        keeps lists away from operators that only take RDF terms
//   pattern_facts.c  which variables a pattern binds or hides
#ifndef IR_REDUCTION_PARTIAL_PARTIAL_H
#define IR_REDUCTION_PARTIAL_PARTIAL_H

#include "ir/core/definitions.h"
#include "ir/core/program.h"

// Replaces each `invoke` of a query or a request by SPARQL, or else adds an impurity.
Term *inline_calls(Program *program, const Definitions *definitions, Term *sparql);

// Within a script's queries, leaves to the runtime each comparison, STR or test of what may be a
// list.
Term *defer_objects(Context *context, Term *script);

// The value of a closed expression: an RDF term, or a `list` of such values. NULL if it has none,
// or if only the runtime can find it.
Term *constant_value(Program *program, const Definitions *definitions, Term *expression);

#endif
