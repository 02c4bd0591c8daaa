// The tableau's completion graph. It only grows, so undoing a change restores one pointer.
#ifndef IR_REASONER_COMPLETION_H
#define IR_REASONER_COMPLETION_H

#include "ir/reasoner/ontology.h"

typedef struct Element Element;
typedef struct Entry Entry;
typedef struct Edge Edge;
typedef struct Choice Choice;

// A list that shares its tail.
typedef struct Cons {
    void *item;
    const struct Cons *next;
} Cons;

// The Choices on which something depends, the latest first. NULL for what is certain.
typedef const Cons *Reasons;

// An entry or an edge starts with one.
typedef struct {
    Reasons reasons; // or `graph_withdrawn`
    Element *node;   // NULL for an edge
} Belief;

// A concept in the label of a node.
struct Entry {
    Belief claim;
    Concept *concept;
    Entry *next;        // in the label
    Entry *branches[2]; // the label is also a tree, on the bits of ids
    Edge *edge;         // the one that meets an existential or a nominal
    bool is_refuted;    // some model lacks it
};

// An edge, as one of its ends sees it.
typedef struct Arc {
    Edge *edge;
    Element *to;
    struct Arc *next;
} Arc;

struct Edge {
    Belief claim;
    Entry *need;      // what it meets; NULL for a fact
    bool is_borrowed; // it carries nothing, and lasts while it would have nothing to carry
    Arc arcs[2];
};

typedef struct Bundle {
    Role *role;
    Arc *arcs;
    struct Bundle *next;
} Bundle;

struct Element {
    Entry *label, *tree;
    Bundle *bundles;
    Individual *individual; // NULL for a node that no fact names
    Individual *origin;     // its own, or that of the node for which it was made
    uint64_t key;           // sums up what it was made for
    size_t mark;
};

// The entries that wait for a rule that is not deterministic, or that makes a node.
typedef struct {
    const Cons *disjunctions, *existentials;
} Backlog;

struct Choice {
    size_t number;
    Element *node;
    Concept *concept;
    size_t trail_length;
    Backlog agenda;
    const Cons *dependents; // the Beliefs that had it as a reason when they were made
    bool is_probed;
};

typedef struct {
    void *place, *old;
} TrailItem;

typedef struct {
    Context *context;
    Arena *arena;      // for new parts
    bool is_recording; // whether changes go on the trail
    bool is_lasting;   // whether new claims may outlast their search, and so be withdrawn
    VECTOR(TrailItem) trail;
    size_t steps;
} Completion;

extern const Cons graph_withdrawn;

static inline bool stands(const Belief *claim) {
    return claim->reasons != &graph_withdrawn;
}

#define FOR_ENTRIES(name, node)                                                                    \
    for (Entry *name = (node)->label; name; /* NOLINT(bugprone-macro-parentheses) */               \
         (name) = (name)->next)                                                                    \
        if (stands(&(name)->claim))
#define FOR_ARCS(name, first)                                                                      \
    for (const Arc *name = (first); name; /* NOLINT(bugprone-macro-parentheses) */                 \
         (name) = (name)->next)                                                                    \
        if (stands(&(name)->edge->claim))

// `place` is the address of a pointer.
void graph_set(Completion *graph, void *place, const void *value);
void graph_undo(Completion *graph, size_t trail_length);

const Cons *graph_link(Completion *graph, void *item, const Cons *next);
Reasons reasons_join(Completion *graph, Reasons left, Reasons right);
bool reasons_have(Reasons reasons, const Choice *choice);

// NULL unless the concept stands in the label.
Entry *graph_find(Element *node, const Concept *concept);
// NULL if it stands there already.
Entry *graph_add_entry(Completion *graph, Element *node, Concept *concept, Reasons reasons);
Edge *graph_add_edge(Completion *graph, Element *from, Role *role, Element *to, Reasons reasons);
const Arc *graph_arcs(const Element *node, const Role *role);

#endif
