// Writing names, concepts, types and axioms as the user would.
#ifndef FRONTENDS_LDL_NOTATION_H
#define FRONTENDS_LDL_NOTATION_H

#include "frontends/ldl/ldl.h"

// Each part is in the notation that its flags give, or else in the paper's.
const char *notation_of(const Program *program, const Term *term);
const char *notation_of_name(const Program *program, const RdfTerm *name);

#endif
