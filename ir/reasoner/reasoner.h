// What a knowledge base entails. Each question needs a tableau without a clash.
#ifndef IR_REASONER_REASONER_H
#define IR_REASONER_REASONER_H

#include "ir/reasoner/tableau.h"

// K ⊭ C ≡ ⊥
bool is_satisfiable(Tableau *tableau, Concept *concept);
// K ⊨ C ⊑ D
bool is_subsumed(Tableau *tableau, Concept *narrow, Concept *wide);
// K ⊨ a : C. The model alone mostly decides it, if the concept had a trigger when that was built.
bool is_instance(Tableau *tableau, Individual *individual, Concept *concept);
// The IRIs a with K ⊨ a : C.
Individuals instances_of(Tableau *tableau, Concept *concept);
// The IRIs and literals b with K ⊨ (a, b) : R. The role may be `identity`.
Individuals fillers_of(Tableau *tableau, Individual *subject, Role *role);

// Reports the clash of a tableau that has one.
_Noreturn void refuse_inconsistency(const Tableau *tableau, const char *headline);

#endif
