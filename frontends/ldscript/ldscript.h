// The front end for LDScript: SPARQL with functions.
#ifndef FRONTENDS_LDSCRIPT_LDSCRIPT_H
#define FRONTENDS_LDSCRIPT_LDSCRIPT_H

#include "ir/core/definitions.h"
#include "ir/core/program.h"
#include "support/source.h"

// Whether a source that is otherwise SPARQL defines or imports functions.
bool ldscript_defines_functions(const Source *source);

// Gives the program a `script`, with the functions of the source and of all that it imports.
void ldscript_parse(Program *program, const Source *source);
// The last part of parsing. Gives each binder a variable of its own, and wraps whatever SPARQL
// cannot evaluate within a query as an `invoke`. The runtime could run the result as it is.
void ldscript_resolve(Program *program);

// Infers types, and reports what must fail.
void ldscript_infer(Program *program);
// A part of inference, for a function that is a lambda or an IRI. SIZE_MAX is any number of
// arguments.
void ldscript_check_arity(Context *context, const Definitions *definitions, const Term *function,
                          size_t count);
// Replaces each `invoke` by SPARQL where it can. If none is left, neither is the `script`.
void ldscript_reduce(Program *program);

#endif
