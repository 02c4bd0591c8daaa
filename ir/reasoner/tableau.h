// A tableau for ALCOI(D). It builds one model of the knowledge base, and answers each question by
// changing that model near the question, and changing it back.
#ifndef IR_REASONER_TABLEAU_H
#define IR_REASONER_TABLEAU_H

#include "ir/reasoner/completion.h"

// What a node asks of a neighbour.
typedef struct {
    Concept *concept;
    Reasons reasons;
} Carried;

typedef struct Tableau {
    Completion graph;
    Ontology *ontology;
    Span span; // where to report the limit on steps
    size_t most_steps;

    VECTOR(Entry *) fresh; // the entries that wait for the deterministic rules
    Backlog agenda;
    const Element *clash; // NULL while there is none
    Reasons clash_reasons;
    size_t choice_count, mark_count;

    VECTOR(Carried) demands;
    const Cons **witnesses; // the nodes made for existentials, in buckets by key
    size_t bucket_count;
} Tableau;

// Builds a model, in which each individual has a `node`. Without one, `clash` is set. No earlier
// tableau of the ontology may be used afterwards.
Tableau *tableau_new(Ontology *ontology, Span span);
// Whether in some model the individual is in the concept; for NULL, whether anything is.
bool tableau_admits(Tableau *tableau, Individual *individual, Concept *concept);

// Makes certain the atoms that individuals owe to the choice alone, and to its negation too.
void tableau_probe(Tableau *tableau, Choice *choice);

// What expansion.c gives search.c.
Element *tableau_node(Tableau *tableau, Individual *individual);
Element *tableau_root(Tableau *tableau);
void tableau_add(Tableau *tableau, Element *node, Concept *concept, Reasons reasons);
void tableau_connect(Tableau *tableau, Element *from, Role *role, Element *to, Entry *need);
void tableau_apply(Tableau *tableau, Entry *entry);
void tableau_decide(Tableau *tableau, Entry *entry);
void tableau_meet(Tableau *tableau, Entry *entry);
// Applies again every rule that may have counted on a claim about the node.
void tableau_revisit(Tableau *tableau, Element *node);

#endif
