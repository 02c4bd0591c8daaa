// Nodes, labels, edges and their reasons, on a trail.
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

// A search frees no belief before it ends. Each counts as many steps, so that the limit on work
// also bounds the memory.
static void set_reasons(Completion *graph, Belief *belief, Reasons reasons) {
    enum { STEPS_PER_BELIEF = 32 };
    graph->steps += STEPS_PER_BELIEF;
    graph_set(graph, &belief->reasons, reasons);
    belief->node->changed_at = ++graph->clock;
    graph->size++;
    for (; reasons && graph->is_lasting; reasons = reasons->next) {
        Choice *choice = reasons->item;
        graph->size++;
        graph_set(graph, &choice->dependents, graph_link(graph, belief, choice->dependents));
    }
}

Element *graph_add_node(Completion *graph, Individual *individual, Element *parent) {
    Element *node = NEW(graph->arena, Element);
    *node = (Element){.individual = individual, .parent = parent, .number = ++graph->clock};
    graph->size += 2;
    if (parent)
        graph_set(graph, &parent->children, graph_link(graph, node, parent->children));
    else
        graph_set(graph, &individual->node, node);
    return node;
}

static Entry **place_of(Element *node, const Concept *concept) {
    Entry **place = &node->tree;
    for (uint32_t bits = concept->id / 2; *place && (*place)->concept != concept; bits /= 2)
        place = &(*place)->branches[bits % 2];
    return place;
}

Entry *graph_find(Element *node, const Concept *concept) {
    Entry *entry = *place_of(node, concept);
    return entry && stands(&entry->belief) ? entry : NULL;
}

Entry *graph_add_entry(Completion *graph, Element *node, Concept *concept, Reasons reasons) {
    Entry **place = place_of(node, concept);
    Entry *entry = *place;
    if (entry && stands(&entry->belief))
        return NULL;
    if (!entry) {
        entry = NEW(graph->arena, Entry);
        *entry = (Entry){{.node = node, .kind = BELIEF_ENTRY}, concept, .next = node->label};
        graph_set(graph, place, entry);
        graph_set(graph, &node->label, entry);
    }
    set_reasons(graph, &entry->belief, reasons);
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
    from->degree++;
    graph_set(graph, &bundle->arcs, arc);
}

// Both lists are walked in step, so this takes as long as the shorter.
static bool has_edge(Completion *graph, const Element *from, const Role *role, const Element *to) {
    const Arc *out = graph_arcs(from, role);
    for (const Arc *in = graph_arcs(to, role->inverse); out && in; out = out->next, in = in->next) {
        graph->steps++;
        if ((out->to == to && stands(&out->edge->belief)) ||
            (in->to == from && stands(&in->edge->belief)))
            return true;
    }
    return false;
}

const Edge *graph_edge(Completion *graph, Signature *signature, const Element *from, Role *role,
                       const Element *to) {
    if (to->degree < from->degree)
        return graph_edge(graph, signature, to, role ? role->inverse : NULL, from);
    FOR_BUNDLES (bundle, from)
        if (!role || role_within(signature, bundle->role, role))
            FOR_ARCS (arc, bundle->arcs) {
                graph->steps++;
                if (arc->to == to)
                    return arc->edge;
            }
    return NULL;
}

Edge *graph_add_edge(Completion *graph, Element *from, Role *role, Element *to, Reasons reasons) {
    if (has_edge(graph, from, role, to))
        return NULL;
    Edge *edge = NEW(graph->arena, Edge);
    *edge =
        (Edge){{.node = from, .kind = BELIEF_EDGE}, role, {{edge, to, NULL}, {edge, from, NULL}}};
    add_arc(graph, from, role, &edge->arcs[0]);
    add_arc(graph, to, role->inverse, &edge->arcs[1]);
    set_reasons(graph, &edge->belief, reasons);
    to->changed_at = graph->clock;
    return edge;
}

Difference *graph_add_difference(Completion *graph, Element *node, DistinctSet *set, size_t place,
                                 Reasons reasons) {
    Difference *difference = NEW(graph->arena, Difference);
    *difference =
        (Difference){{.node = node, .kind = BELIEF_DIFFERENCE}, set, place, node->differences};
    graph_set(graph, &node->differences, difference);
    set_reasons(graph, &difference->belief, reasons);
    return difference;
}
