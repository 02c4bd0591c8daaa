// A tableau for SROIQ(D). It builds one model of the knowledge base, and answers each question by
// changing that model near the question, and changing it back.
#ifndef IR_REASONER_TABLEAU_H
#define IR_REASONER_TABLEAU_H

#include "ir/reasoner/completion.h"

typedef VECTOR(Element *) Elements;

// A neighbour that an at-most restriction counts, and why it does.
typedef struct {
    Element *node;
    const Belief *edge, *membership;
} Counted;

typedef struct Tableau {
    Completion graph;
    Ontology *ontology;
    Signature *signature;
    Span span; // where to report a limit
    size_t most_steps;
    size_t model_size; // of the graph, between questions

    VECTOR(Entry *) fresh; // the entries that wait for the deterministic rules
    Elements woken;        // the nodes that wait to be revisited
    Backlog backlog;
    const Element *clash; // NULL while there is none
    Reasons clash_reasons;
    size_t choice_count, mark_count;

    Individual *stranger; // stands for any object in a test of satisfiability
    size_t apart_from;    // unless 0, newer nodes may have nothing to do with older ones
    Concept *marker;      // an atom that means nothing
    Elements marked;      // the roots that have had it in this search

    const Cons **blockers; // in buckets by key
    size_t bucket_count;
    Table new_roots; // from a root and an at-most restriction to the union of nominals made for it
    Table value_ranges; // from the constraints on a data value to the concept that they amount to
    bool has_assumed;   // that some string matches patterns that it could not solve

    VECTOR(Counted) counted; // these are only kept for their memory
    Elements unsettled;
    Buffer key;
} Tableau;

// model_search.c

// Builds a model, in which each individual has a `node`. Without one, `clash` is set. No earlier
// tableau of the ontology may be used afterwards.
Tableau *tableau_new(Ontology *ontology, Span span);
// Whether in some model the individual is in the concept; for NULL, whether anything is.
bool tableau_admits(Tableau *tableau, Individual *individual, Concept *concept);
// The same, but the model stays as it is found until `tableau_restore`.
bool tableau_suppose(Tableau *tableau, Individual *individual, Concept *concept);
void tableau_restore(Tableau *tableau);
// Makes certain the atoms that individuals owe to the choice alone, and to its negation too.
void tableau_probe(Tableau *tableau, Choice *choice);
// Stops the compilation if the graph has no room for this many parts more.
void tableau_check_size(const Tableau *tableau, size_t more);

// expansion_rules.c

void tableau_clash(Tableau *tableau, const Element *node, Reasons reasons);
// Why the node is in the concept, or NULL if that is not known.
const Belief *tableau_holds(Tableau *tableau, Element *node, const Concept *concept);
Element *tableau_node(Tableau *tableau, Individual *individual);
void tableau_add(Tableau *tableau, Element *node, Concept *concept, Reasons reasons);
void tableau_connect(Tableau *tableau, Element *from, Role *role, Element *to, Reasons reasons);
void tableau_apply(Tableau *tableau, Entry *entry);
void tableau_postpone(Tableau *tableau, Entry *entry);
// Does the work that was postponed.
void tableau_resume(Tableau *tableau, Entry *entry);
// Makes a choice, and gives it as a reason. If it fails, the cause is looked at again.
Reasons tableau_choose(Tableau *tableau, Entry *cause, Choice choice);
// Applies again every rule that may have relied on a belief about the node.
void tableau_revisit(Tableau *tableau, Element *node);
// The same, but only for those that may have relied on one of its edges.
void tableau_revisit_needs(Tableau *tableau, Element *node);

static inline Reasons tableau_join(Tableau *tableau, Reasons reasons, const Belief *belief) {
    return reasons_join(&tableau->graph, reasons, belief->reasons);
}

// merging.c

// The node that it is merged into, or itself. The reasons for that are added to `*reasons`.
Element *tableau_representative(Tableau *tableau, Element *node, Reasons *reasons);
void tableau_merge(Tableau *tableau, Element *first, Element *second, Reasons reasons);
// These copy what a merged node has to the node that was kept.
void tableau_forward_all(Tableau *tableau, Element *merged);
void tableau_forward_arc(Tableau *tableau, Element *merged, Role *role, const Arc *arc);
void tableau_distinguish(Tableau *tableau, Element *node, DistinctSet *set, size_t place,
                         Reasons reasons);
void tableau_separate(Tableau *tableau, Element *first, Element *second, Reasons reasons);
void tableau_limit_neighbours(Tableau *tableau, Entry *at_most);
// Whether the node has the neighbours that ∃ or ≥ asks for.
bool tableau_is_met(Tableau *tableau, const Entry *need);
// The entry is the rdfs:Literal of a value that no literal names.
void tableau_check_value(Tableau *tableau, const Entry *entry);

// blocking.c

// Blocks a new node, or else lets it block others.
void tableau_admit_child(Tableau *tableau, Element *child);
// Blocks the node or an ancestor, if it can.
bool tableau_block_above(Tableau *tableau, Element *node);
// Notes that the blocks that the node takes part in may no longer be right.
void tableau_touch(Tableau *tableau, Element *node);
void tableau_check_blocks(Tableau *tableau, Element *node);
// Wakes the node and its descendants, or puts them to sleep, as the graph now demands.
void tableau_settle(Tableau *tableau, Element *node);

#endif
