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

// A function of the library that is written in LDScript, with all its arities.
typedef struct {
    const char *iri, *source;
} PreludeEntry;

extern const PreludeEntry ldscript_prelude[]; // up to an entry of NULLs

// A part of Corese that squallc does not have, and what to do without it.
typedef struct {
    const char *part, *help;
} LeftOut;

// NULL unless the IRI names a function of such a part.
const LeftOut *ldscript_left_out(Text iri);
// LDScript that does what a `request` within a function says, with the parser's variables.
Term *ldscript_expand_update(Context *context, const Term *request);
// A fault in a library's function is only a warning, unless the program's query leads to it. The
// first of these makes each call that cannot work a `fail`. The second follows inference.
void ldscript_excuse_calls(Context *context, Term *script);
void ldscript_excuse_types(Context *context, const Term *script);
// Warns of dt:graph, dt:mappings and kg:default where they would match nothing.
void ldscript_check_names(Context *context, const Term *term);

// Infers types, and reports what must fail.
void ldscript_infer(Program *program);
// How many arguments a call gives its function. LDScript's APPLY may give any number: SIZE_MAX.
size_t arguments_given(const Term *term);
// `report_error` or `report_warning`.
typedef void Reporter(Context *context, Span span, const char *format, ...);
// Reports a lambda or an IRI that does not take so many arguments. Gives the message, which is
// empty if the call is right.
Text ldscript_check_arity(Context *context, const Definitions *definitions, const Term *function,
                          size_t count, Reporter *report);
// Replaces each `invoke` by SPARQL where it can. If none is left, neither is the `script`.
void ldscript_reduce(Program *program);

#endif
