// Rewriting with the terminology, so that a store without inference finds every certain answer. It
// does so for any facts that are consistent with the knowledge base, or else gives up.
#ifndef IR_REASONER_REWRITE_H
#define IR_REASONER_REWRITE_H

#include "ir/reasoner/ontology.h"

// Why it gave up. A zeroed one is none.
typedef struct {
    const char *reason;
    const Term *axiom; // the one to blame, or NULL
} Obstacle;

typedef struct Rewriter Rewriter;

Rewriter *rewriter_new(Ontology *ontology);
// A positive concept that the facts alone show of exactly the concept's certain instances.
Concept *rewrite_concept(Rewriter *rewriter, Concept *concept, Obstacle *obstacle);
// Whether the terminology may relate named objects by the role, or by `identity`.
Obstacle obstacle_to_role(Rewriter *rewriter, Role *role);

#endif
