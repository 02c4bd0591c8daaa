// The algebra as SPARQL 1.1 text.
#ifndef BACKENDS_SPARQL_H
#define BACKENDS_SPARQL_H

#include "ir/prologue.h"
#include "ir/term.h"

// Prints a `query` or a `request`, after the prefixes that it uses and before a line end. Every
// variable must have a name. A blank node with an empty label is printed as [].
Text sparql_print(Context *context, const Prologue *prologue, const Term *program, bool one_line);

#endif
