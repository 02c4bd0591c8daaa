// Which classes and properties can bear on some questions.
#ifndef IR_REASONER_RELEVANCE_H
#define IR_REASONER_RELEVANCE_H

#include "ir/reasoner/ontology.h"

typedef struct Relevance Relevance;

// With `wants_constraints`, all that can lead to a contradiction is relevant from the start.
// Otherwise it becomes so once a question takes negation or reasoning by cases.
Relevance *relevance_new(Ontology *ontology, bool wants_constraints);

// The questions are which objects are in a concept, and which are related by a role.
void relevance_ask_concept(Relevance *relevance, Concept *concept);
void relevance_ask_role(Relevance *relevance, Role *role);
// Asks all that the body of a rule, or a key, does.
void relevance_ask_rule(Relevance *relevance, const Term *rule);

// Whether facts about it can change an answer.
bool is_relevant_atom(Relevance *relevance, const Concept *atom);
bool is_relevant_role(Relevance *relevance, const Role *role);
// Whether it can, that two objects are different.
bool is_difference_relevant(const Relevance *relevance);

#endif
