// The front end for SPARQL 1.1 Query and Update.
#ifndef FRONTENDS_SPARQL_SPARQL_H
#define FRONTENDS_SPARQL_SPARQL_H

#include "ir/core/program.h"
#include "ir/core/variables.h"
#include "support/source.h"

// Gives the program the algebra of ir/core/algebra.h. All occurrences of a name are one Variable,
// and a blank node stays an RDF term, with a label, wherever it stands.
void sparql_parse(Program *program, const Source *source);
// The pass that reports what the grammar allows and the specification's text forbids.
void sparql_check_rules(Program *program);
// The same, for a pattern, a query or a request within another language.
void sparql_check_pattern(Context *context, Term *term);
// Likewise, where the `given` variables have a value throughout.
void sparql_check_nested(Context *context, Term *term, Terms given);

#endif
