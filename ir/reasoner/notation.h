// Writing names, concepts, types and axioms as the user would.
#ifndef IR_REASONER_NOTATION_H
#define IR_REASONER_NOTATION_H

#include "ir/core/program.h"

// The notation of a part of a type. A primitive type with FLAG_WORD is spelt as at its span, and
// one with FLAG_SYMBOL by its keyword. FLAG_VALUE is on a `some` that was written "R value a".
enum { FLAG_VALUE = 1 << 13, FLAG_SYMBOL = 1 << 14, FLAG_WORD = 1 << 15 };

// Each part is in the notation that its flags give, or else in the paper's.
const char *notation_of(const Program *program, const Term *term);
const char *notation_of_name(const Program *program, const RdfTerm *name);

#endif
