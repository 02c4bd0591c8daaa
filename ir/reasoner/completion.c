// Labels, edges and their reasons, on a trail.
#include "ir/reasoner/completion.h"

const Cons graph_withdrawn = {0};

void graph_set(Completion *graph, void *place, const void *value) {
    TrailItem change = {.place = place};
    memcpy(&change.old, place, sizeof change.old);
    if (graph->is_recording)
        PUSH(&graph->context->arena, graph->trail, change);
    memcpy(place, &value, sizeof value);
}

void graph_undo(Completion *graph, size_t trail_length) {
    while (graph->trail.count > trail_length) {
        TrailItem change = graph->trail.items[--graph->trail.count];
        memcpy(change.place, &change.old, sizeof change.old);
    }
}

const Cons *graph_link(Completion *graph, void *item, const Cons *next) {
    Cons *link = NEW(graph->arena, Cons);
    *link = (Cons){item, next};
    graph->steps++;
    return link;
}

static size_t latest(Reasons reasons) {
    return ((const Choice *)reasons->item)->number;
}

Reasons reasons_join(Completion *graph, Reasons left, Reasons right) {
    Reasons joined = NULL;
    Reasons *end = &joined;
    while (left && right && left != right) {
        void *choice = latest(left) >= latest(right) ? left->item : right->item;
        left = left->item == choice ? left->next : left;
        right = right->item == choice ? right->next : right;
        *end = graph_link(graph, choice, NULL);
        end = &((Cons *)*end)->next;
    }
    *end = left ? left : right;
    return joined;
}

bool reasons_have(Reasons reasons, const Choice *choice) {
    while (reasons && reasons->item != choice)
        reasons = reasons->next;
    return reasons;
}

static void set_reasons(Completion *graph, Belief *claim, Reasons reasons) {
    graph_set(graph, &claim->reasons, reasons);
    for (; reasons && graph->is_lasting; reasons = reasons->next) {
        Choice *choice = reasons->item;
        graph_set(graph, &choice->dependents, graph_link(graph, claim, choice->dependents));
    }
}

static Entry **place_of(Element *node, const Concept *concept) {
    Entry **place = &node->tree;
    for (uint32_t bits = concept->id / 2; *place && (*place)->concept != concept; bits /= 2)
        place = &(*place)->branches[bits % 2];
    return place;
}

Entry *graph_find(Element *node, const Concept *concept) {
    Entry *entry = *place_of(node, concept);
    return entry && stands(&entry->claim) ? entry : NULL;
}

Entry *graph_add_entry(Completion *graph, Element *node, Concept *concept, Reasons reasons) {
    Entry **place = place_of(node, concept);
    Entry *entry = *place;
    if (entry && stands(&entry->claim))
        return NULL;
    if (!entry) {
        entry = NEW(graph->arena, Entry);
        *entry = (Entry){{.node = node}, concept, .next = node->label};
        graph_set(graph, place, entry);
        graph_set(graph, &node->label, entry);
    }
    set_reasons(graph, &entry->claim, reasons);
    return entry;
}

static Bundle *bundle_of(const Element *node, const Role *role) {
    Bundle *bundle = node->bundles;
    while (bundle && bundle->role != role)
        bundle = bundle->next;
    return bundle;
}

const Arc *graph_arcs(const Element *node, const Role *role) {
    const Bundle *bundle = bundle_of(node, role);
    return bundle ? bundle->arcs : NULL;
}

static void add_arc(Completion *graph, Element *from, Role *role, Arc *arc) {
    Bundle *bundle = bundle_of(from, role);
    if (!bundle) {
        bundle = NEW(graph->arena, Bundle);
        *bundle = (Bundle){role, NULL, from->bundles};
        graph_set(graph, &from->bundles, bundle);
    }
    arc->next = bundle->arcs;
    graph_set(graph, &bundle->arcs, arc);
}

Edge *graph_add_edge(Completion *graph, Element *from, Role *role, Element *to, Reasons reasons) {
    Edge *edge = NEW(graph->arena, Edge);
    *edge = (Edge){.arcs = {{edge, to, NULL}, {edge, from, NULL}}};
    add_arc(graph, from, role, &edge->arcs[0]);
    add_arc(graph, to, role->inverse, &edge->arcs[1]);
    set_reasons(graph, &edge->claim, reasons);
    return edge;
}
