// Listings of a program's insides: --emit ir and --emit types.
#ifndef BACKENDS_LISTING_H
#define BACKENDS_LISTING_H

#include "ir/core/program.h"

// The term as an S-expression.
Text listing_of_term(const Program *program, bool one_line);
// NAME: TYPE for each of the program's `typed` variables and `typings`.
Text listing_of_types(const Program *program, bool one_line);

#endif
