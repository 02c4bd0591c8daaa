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

// An entry, an edge or a difference starts with one.
typedef struct {
    Reasons reasons; // or `graph_withdrawn`
    Element *node;   // the start of an edge
    enum { BELIEF_ENTRY, BELIEF_EDGE, BELIEF_DIFFERENCE } kind;
    bool is_refuted; // some model lacks it
} Belief;

// A concept in the label of a node.
struct Entry {
    Belief belief;
    Concept *concept;
    Entry *next;         // in the label
    Entry *branches[2];  // the label is also a tree, on the bits of ids
    const void *waiting; // not NULL while it is in the backlog
};

// An edge, as one of its ends sees it.
typedef struct Arc {
    Edge *edge;
    Element *to;
    struct Arc *next;
} Arc;

struct Edge {
    Belief belief;
    Role *role;
    Arc arcs[2]; // forwards and backwards
};

// A node's arcs of one role. Those of its subroles are in bundles of their own.
typedef struct Bundle {
    Role *role;
    Arc *arcs;
    struct Bundle *next;
} Bundle;

// Nodes that have different places in one of these are different objects.
typedef struct {
    size_t size;
    size_t mark, tally; // for whoever is counting
} DistinctSet;

typedef struct Difference {
    Belief belief;
    DistinctSet *set;
    size_t place;
    struct Difference *next;
} Difference;

// A node is the root of a tree if it has an `individual`, and otherwise has a `parent`. The rules
// apply to it only while it is awake: not merged, not blocked, and under a parent that is awake.
struct Element {
    Entry *label, *tree;
    Bundle *bundles;
    Difference *differences;
    Individual *individual;
    Element *parent;
    const Cons *children;

    Edge *merge;         // of the role `identity`; while it stands, it leads to the node kept
    Element *blocker;    // a copy of that node's tree stands for this one's
    const Cons *blocked; // the nodes that it has blocked at some time
    const void *asleep, *waiting; // each is NULL for false

    size_t number; // older nodes have lower ones
    size_t degree; // about how many arcs it has
    uint64_t key;  // sums up what it was made for
    size_t mark, changed_at, checked_at;
};

// The work that waits for the deterministic rules to finish, the most urgent first.
typedef enum { TASK_AT_MOST, TASK_DISJUNCTION, TASK_EXISTENTIAL, TASK_BLOCKS, TASK_KINDS } TaskKind;

// Entries, but nodes for TASK_BLOCKS.
typedef struct {
    const Cons *tasks[TASK_KINDS];
} Backlog;

// That the node is in the concept, or else that it is the other node.
struct Choice {
    size_t number;
    Element *node, *other;
    Concept *concept;
    size_t trail_length;
    Backlog backlog;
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
    bool is_lasting;   // whether new beliefs may outlast their search, and so be withdrawn
    VECTOR(TrailItem) trail;
    size_t steps;
    size_t size;  // the nodes and beliefs in memory
    size_t clock; // advances with each change of a node
} Completion;

extern const Cons graph_withdrawn;

static inline bool stands(const Belief *belief) {
    return belief->reasons != &graph_withdrawn;
}

static inline bool is_merged(const Element *node) {
    return node->merge && stands(&node->merge->belief);
}

static inline bool is_literal_node(const Element *node) {
    return node->individual && is_value(node->individual);
}

// Whether the rules at `from` count the arc. A blocked node is a neighbour to its parent alone.
static inline bool is_live(const Element *from, const Arc *arc) {
    const Element *to = arc->to;
    return !to->asleep || (to->parent == from && !is_merged(to));
}

// NOLINTBEGIN(bugprone-macro-parentheses): `name` is declared
#define FOR_ENTRIES(name, node)                                                                    \
    for (Entry *name = (node)->label; name; name = name->next)                                     \
        if (stands(&name->belief))
#define FOR_DIFFERENCES(name, node)                                                                \
    for (Difference *name = (node)->differences; name; name = name->next)                          \
        if (stands(&name->belief))
#define FOR_BUNDLES(name, node) for (const Bundle *name = (node)->bundles; name; name = name->next)
#define FOR_ARCS(name, first)                                                                      \
    for (const Arc *name = (first); name; name = name->next)                                       \
        if (stands(&name->edge->belief))
// The live arcs of the role and its subroles. One neighbour may come several times, and `break`
// does not leave the loop.
#define FOR_NEIGHBOURS(name, signature, node, wanted)                                              \
    FOR_BUNDLES (name##_bundle, node)                                                              \
        if (role_within(signature, name##_bundle->role, wanted))                                   \
            FOR_ARCS (name, name##_bundle->arcs)                                                   \
                if (is_live(node, name))
// NOLINTEND(bugprone-macro-parentheses)

// `place` is the address of a pointer.
void graph_set(Completion *graph, void *place, const void *value);
void graph_undo(Completion *graph, size_t trail_length);

const Cons *graph_link(Completion *graph, void *item, const Cons *next);
Reasons reasons_join(Completion *graph, Reasons left, Reasons right);
bool reasons_have(Reasons reasons, const Choice *choice);

// Each is NULL unless there is one that stands.
Entry *graph_find(Element *node, const Concept *concept);
const Arc *graph_arcs(const Element *node, const Role *role);
// An edge of the role or a subrole; of any role, for NULL.
const Edge *graph_edge(Completion *graph, Signature *signature, const Element *from, Role *role,
                       const Element *to);

Element *graph_add_node(Completion *graph, Individual *individual, Element *parent);
// These two are NULL if it stands there already.
Entry *graph_add_entry(Completion *graph, Element *node, Concept *concept, Reasons reasons);
Edge *graph_add_edge(Completion *graph, Element *from, Role *role, Element *to, Reasons reasons);
Difference *graph_add_difference(Completion *graph, Element *node, DistinctSet *set, size_t place,
                                 Reasons reasons);

#endif
