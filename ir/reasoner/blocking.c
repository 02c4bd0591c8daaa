// Blocking. A node is blocked by an older one, anywhere in the graph, if a copy of that one's tree
// can take its place under its parent. The conditions are those of Horrocks and Sattler's optimised
// blocking (2002). They hold where pairwise blocking's do, so the graph is finite.
//
// They also hold of many nodes that have only what their parent gives them, which are then never
// expanded. A block is no belief: it is checked again whenever one of its nodes changes.
#include "ir/reasoner/tableau.h"

// How many candidates are tried. A root has few children, so their blocks only save work.
enum { TRIES_UNDER_ROOT = 8, TRIES = 128 };

static bool has_parent_as(Tableau *tableau, const Element *node, Role *role) {
    return graph_edge(&tableau->graph, tableau->signature, node, role, node->parent);
}

static bool has_parent_in(Tableau *tableau, const Element *node, Role *role,
                          const Concept *concept) {
    return tableau_holds(tableau, node->parent, concept) && has_parent_as(tableau, node, role);
}

// Whether a restriction of the blocker still holds of its copy, under the node's parent.
static bool survives_move(Tableau *tableau, Concept *concept, const Element *node,
                          const Element *blocker) {
    switch (concept->kind) {
    case CONCEPT_ALL:
        return !has_parent_as(tableau, node, concept->role) ||
               tableau_holds(tableau, node->parent, target_of(tableau->ontology, concept));
    case CONCEPT_SOME:
    case CONCEPT_AT_LEAST:
        return !has_parent_in(tableau, blocker, concept->role, concept->filler) ||
               has_parent_in(tableau, node, concept->role, concept->filler);
    case CONCEPT_AT_MOST:
        return !has_parent_in(tableau, node, concept->role,
                              target_of(tableau->ontology, concept)) ||
               has_parent_in(tableau, blocker, concept->role, concept->target);
    default:
        return true;
    }
}

// Whether the parent would count the copy, where it does not count the node.
static bool upsets_count(Tableau *tableau, Element *node, Element *blocker) {
    FOR_ENTRIES (entry, node->parent) {
        Concept *concept = entry->concept;
        if (concept->kind == CONCEPT_AT_MOST &&
            tableau_holds(tableau, blocker, target_of(tableau->ontology, concept)) &&
            !tableau_holds(tableau, node, concept->target) &&
            has_parent_as(tableau, node, concept->role->inverse))
            return true;
    }
    return false;
}

// The copy keeps its edges to roots, so the new parent must not be one of those.
static bool would_meet_parent_twice(Tableau *tableau, const Element *node, const Element *blocker) {
    return node->parent->individual && node->parent != blocker->parent &&
           graph_edge(&tableau->graph, tableau->signature, blocker, NULL, node->parent);
}

static bool can_block(Tableau *tableau, Element *blocker, Element *node) {
    if (blocker->asleep || blocker->number >= node->number ||
        blocker->number <= tableau->apart_from)
        return false;
    FOR_ENTRIES (entry, node) {
        tableau->graph.steps++;
        if (!graph_find(blocker, entry->concept))
            return false;
    }
    FOR_ENTRIES (entry, blocker) {
        tableau->graph.steps++;
        if (!survives_move(tableau, entry->concept, node, blocker))
            return false;
    }
    return !upsets_count(tableau, node, blocker) &&
           !would_meet_parent_twice(tableau, node, blocker);
}

static const Cons **bucket_of(const Tableau *tableau, const Element *node) {
    return &tableau->blockers[node->key % tableau->bucket_count];
}

// A data value is never blocked: it has no children, and may have to differ from its siblings.
static Element *find_blocker(Tableau *tableau, Element *node) {
    if (!graph_find(node, tableau->ontology->everything))
        return NULL;
    size_t tries = node->parent->individual ? TRIES_UNDER_ROOT : TRIES;
    const Cons *link = *bucket_of(tableau, node);
    for (size_t seen = 0; link && tries && seen < (size_t)4 * TRIES; link = link->next, seen++) {
        Element *candidate = link->item;
        if (candidate->key != node->key || candidate->asleep || candidate->number >= node->number)
            continue;
        if (can_block(tableau, candidate, node))
            return candidate;
        tries--;
    }
    for (Element *above = node->parent; link && above->parent; above = above->parent)
        if (above->key == node->key && can_block(tableau, above, node))
            return above;
    return NULL;
}

// The blocker may be NULL.
static bool set_blocker(Tableau *tableau, Element *node, Element *blocker) {
    Completion *graph = &tableau->graph;
    if (blocker)
        graph_set(graph, &blocker->blocked, graph_link(graph, node, blocker->blocked));
    else
        node->checked_at = graph->clock;
    if (blocker != node->blocker) {
        graph_set(graph, &node->blocker, blocker);
        tableau_settle(tableau, node);
    }
    return blocker;
}

static uint64_t scramble(uint64_t number) {
    number = (number + 1) * 0x9E3779B97F4A7C15;
    return (number ^ number >> 29) * 0xBF58476D1CE4E5B9 >> 16;
}

void tableau_admit_child(Tableau *tableau, Element *child) {
    FOR_ENTRIES (entry, child)
        child->key += scramble(entry->concept->id);
    if (set_blocker(tableau, child, find_blocker(tableau, child)))
        return;
    const Cons **bucket = bucket_of(tableau, child);
    graph_set(&tableau->graph, bucket, graph_link(&tableau->graph, child, *bucket));
}

// A label may be complete only once the node's descendants have been expanded.
bool tableau_block_above(Tableau *tableau, Element *node) {
    for (; node->parent; node = node->parent) {
        tableau->graph.steps++;
        if ((node->changed_at > node->checked_at || node->parent->changed_at > node->checked_at) &&
            set_blocker(tableau, node, find_blocker(tableau, node)))
            return true;
    }
    return false;
}

void tableau_touch(Tableau *tableau, Element *node) {
    if (node->waiting || (!node->blocker && !node->blocked))
        return;
    const Cons **tasks = &tableau->backlog.tasks[TASK_BLOCKS];
    *tasks = graph_link(&tableau->graph, node, *tasks);
    graph_set(&tableau->graph, &node->waiting, node);
}

// A node that is no longer blocked may block others.
static void check_block(Tableau *tableau, Element *node) {
    if (is_merged(node) || node->parent->asleep || can_block(tableau, node->blocker, node) ||
        set_blocker(tableau, node, find_blocker(tableau, node)))
        return;
    const Cons **bucket = bucket_of(tableau, node);
    graph_set(&tableau->graph, bucket, graph_link(&tableau->graph, node, *bucket));
}

void tableau_check_blocks(Tableau *tableau, Element *node) {
    if (node->blocker)
        check_block(tableau, node);
    for (const Cons *link = node->blocked; link; link = link->next) {
        tableau->graph.steps++;
        if (((Element *)link->item)->blocker == node)
            check_block(tableau, link->item);
    }
}

// A child is cut off when its edges to its parent have been withdrawn.
static bool must_sleep(Tableau *tableau, const Element *node) {
    return is_merged(node) || node->blocker ||
           (node->parent && (node->parent->asleep || !has_parent_as(tableau, node, NULL)));
}

void tableau_settle(Tableau *tableau, Element *node) {
    Arena *arena = &tableau->graph.context->arena;
    Elements *unsettled = &tableau->unsettled;
    size_t first = unsettled->count;
    PUSH(arena, *unsettled, node);
    while (unsettled->count > first) {
        node = unsettled->items[--unsettled->count];
        tableau->graph.steps++;
        if (must_sleep(tableau, node) == (node->asleep != NULL))
            continue;
        graph_set(&tableau->graph, &node->asleep, node->asleep ? NULL : node);
        for (const Cons *link = node->children; link; link = link->next)
            PUSH(arena, *unsettled, link->item);
        if (node->asleep)
            tableau_touch(tableau, node);
        else
            PUSH(arena, tableau->woken, node);
    }
}
