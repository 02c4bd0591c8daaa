// What a knowledge base entails. Each question needs a tableau without a clash.
#ifndef IR_REASONER_REASONER_H
#define IR_REASONER_REASONER_H

#include "ir/core/program.h"
#include "ir/reasoner/tableau.h"

// On a step for the fillers of a role, that the program takes them for objects.
enum { FLAG_OBJECTS_ONLY = 1 << 13 };

// entailment.c

// K ⊨ C ⊑ D
bool is_subsumed(Tableau *tableau, Concept *narrow, Concept *wide);
// Whether some facts could make every object an instance, even one that they do not mention.
bool may_hold_of_all(Tableau *tableau, Concept *concept);
// K ⊨ a : C. The model alone mostly decides it, if the concept had a trigger when that was built.
bool is_instance(Tableau *tableau, Individual *individual, Concept *concept);
// The IRIs a with K ⊨ a : C.
Individuals instances_of(Tableau *tableau, Concept *concept);
// The IRIs and literals b with K ⊨ (a, b) : R. The role may be `identity`.
Individuals fillers_of(Tableau *tableau, Individual *subject, Role *role);
// Warns, once, if an answer may be short because patterns could not be solved.
void warn_of_assumptions(Tableau *tableau);

// safe_rules.c

// Like `tableau_new`, with the facts that the ontology's keys and rules derive from certain ones.
Tableau *tableau_with_rules(Ontology *ontology, Span span);

// inconsistency.c

// Reports the clash of a tableau that has one, with axioms and facts that are enough to cause it.
_Noreturn void refuse_inconsistency(const Program *program, const Tableau *tableau,
                                    const char *headline);

#endif
