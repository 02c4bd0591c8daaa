// The algebra as SPARQL 1.1 text.
#ifndef BACKENDS_SPARQL_H
#define BACKENDS_SPARQL_H

#include "backends/writer.h"

// Prints a `query` or a `request`, after the prefixes that it uses and before a line end. Every
// variable must have a name. A blank node with an empty label is printed as [], and a
// parameter as $name.
Text sparql_print(Context *context, const Prologue *prologue, const Term *program, bool one_line);
// The same without the line end. It maps the request, and its every pattern, expression and term.
void write_sparql(Writer *writer, const Term *program);

#endif
