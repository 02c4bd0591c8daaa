// Words whose meaning depends on the rest of the sentence, or on the schema.
#ifndef FRONTENDS_SQUALL_PASSES_NOUNS_H
#define FRONTENDS_SQUALL_PASSES_NOUNS_H

#include "ir/core/program.h"

// Narrows `kinds` of the variables that the text or the schema shows to be resources or literals.
// Comes before the others.
void find_resources(Program *program);
// Leaves the kinds to inference again.
void forget_resources(const Program *program);

// Each gives a formula in which `states` may remain. `is_asserted`: an update writes it.
Term *resolve_attribute(Program *program, Term *attribute, bool is_asserted);
Term *resolve_noun(Program *program, Term *noun, bool is_asserted);
Term *resolve_quote(Program *program, Term *quoted, bool is_asserted);
Term *resolve_closure(Program *program, Term *closure);

// Reads "an rdf:Statement whose graph is G" as a triple in that graph (section 3.4).
Term *resolve_quads(Program *program, Term *term);

#endif
