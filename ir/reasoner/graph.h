// The tableau's completion graph. It only grows, so undoing a change restores one pointer.
#ifndef IR_REASONER_GRAPH_H
#define IR_REASONER_GRAPH_H

#include "ir/reasoner/ontology.h"

typedef struct Node Node;
typedef struct Entry Entry;
typedef struct Edge Edge;
typedef struct Choice Choice;

// A list that shares its tail.
typedef struct Link {
    void *item;
    const struct Link *next;
} Link;

// The Choices on which something depends, the latest first. NULL for what is certain.
typedef const Link *Reasons;

// An entry or an edge starts with one.
typedef struct {
    Reasons reasons; // or `graph_withdrawn`
    Node *node;      // NULL for an edge
} Claim;

// A concept in the label of a node.
struct Entry {
    Claim claim;
    Concept *concept;
    Entry *next;        // in the label
    Entry *branches[2]; // the label is also a tree, on the bits of ids
    Edge *edge;         // the one that meets an existential or a nominal
    bool is_refuted;    // some model lacks it
};

// An edge, as one of its ends sees it.
typedef struct Arc {
    Edge *edge;
    Node *to;
    struct Arc *next;
} Arc;

struct Edge {
    Claim claim;
    Entry *need;      // what it meets; NULL for a fact
    bool is_borrowed; // it carries nothing, and lasts while it would have nothing to carry
    Arc arcs[2];
};

typedef struct Bundle {
    Role *role;
    Arc *arcs;
    struct Bundle *next;
} Bundle;

struct Node {
    Entry *label, *tree;
    Bundle *bundles;
    Individual *individual; // NULL for a node that no fact names
    Individual *origin;     // its own, or that of the node for which it was made
    uint64_t key;           // sums up what it was made for
    size_t mark;
};

// The entries that wait for a rule that is not deterministic, or that makes a node.
typedef struct {
    const Link *disjunctions, *existentials;
} Agenda;

struct Choice {
    size_t number;
    Node *node;
    Concept *concept;
    size_t trail_length;
    Agenda agenda;
    const Link *dependents; // the Claims that had it as a reason when they were made
    bool is_probed;
};

typedef struct {
    void *place, *old;
} Change;

typedef struct {
    Context *context;
    Arena *arena;      // for new parts
    bool is_recording; // whether changes go on the trail
    bool is_lasting;   // whether new claims may outlast their search, and so be withdrawn
    VECTOR(Change) trail;
    size_t steps;
} Graph;

extern const Link graph_withdrawn;

static inline bool stands(const Claim *claim) {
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
void graph_set(Graph *graph, void *place, const void *value);
void graph_undo(Graph *graph, size_t trail_length);

const Link *graph_link(Graph *graph, void *item, const Link *next);
Reasons reasons_join(Graph *graph, Reasons left, Reasons right);
bool reasons_have(Reasons reasons, const Choice *choice);

// NULL unless the concept stands in the label.
Entry *graph_find(Node *node, const Concept *concept);
// NULL if it stands there already.
Entry *graph_add_entry(Graph *graph, Node *node, Concept *concept, Reasons reasons);
Edge *graph_add_edge(Graph *graph, Node *from, Role *role, Node *to, Reasons reasons);
const Arc *graph_arcs(const Node *node, const Role *role);

#endif
