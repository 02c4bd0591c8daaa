// Nodes that are made of other nodes.
#include "runtime/eval/planner.h"

typedef struct {
    Node node;
    Nodes parts;
    size_t current;
} Compound;

// A loop, so that a long group does not deepen the stack.
static bool next_in_sequence(Evaluation *evaluation, Node *node, bool is_first) {
    Nodes steps = ((Compound *)node)->parts;
    if (!steps.count)
        return is_first;
    for (size_t at = is_first ? 0 : steps.count - 1;; at = is_first ? at + 1 : at - 1) {
        is_first = advance(evaluation, steps.items[at], is_first);
        if (is_first ? at + 1 == steps.count : !at || evaluation_has_failed(evaluation))
            return is_first;
    }
}

Node *node_sequence(Evaluation *evaluation, Nodes steps) {
    return steps.count == 1
               ? steps.items[0]
               : NEW_NODE(evaluation, Compound, {.next = next_in_sequence}, .parts = steps);
}

static bool next_in_union(Evaluation *evaluation, Node *node, bool is_first) {
    Compound *compound = (Compound *)node;
    if (is_first)
        compound->current = 0;
    for (; compound->current < compound->parts.count; compound->current++, is_first = true) {
        if (advance(evaluation, compound->parts.items[compound->current], is_first))
            return true;
        retry(evaluation, node);
    }
    return false;
}

Node *node_union(Evaluation *evaluation, Nodes branches) {
    return NEW_NODE(evaluation, Compound, {.next = next_in_union}, .parts = branches);
}

typedef struct {
    Node node;
    Node *inner;
    bool has_matched;
} Optional;

static bool next_optional(Evaluation *evaluation, Node *node, bool is_first) {
    Optional *optional = (Optional *)node;
    if (!is_first)
        return optional->has_matched && advance(evaluation, optional->inner, false);
    optional->has_matched = advance(evaluation, optional->inner, true);
    if (!optional->has_matched)
        rewind_trail(evaluation, node->mark);
    return true;
}

Node *node_optional(Evaluation *evaluation, Node *inner) {
    return NEW_NODE(evaluation, Optional, {.next = next_optional}, .inner = inner);
}

typedef struct {
    Node node;
    Node *inner;
    Slots hidden;
    Id *held;
} Hiding;

static bool next_hiding(Evaluation *evaluation, Node *node, bool is_first) {
    Hiding *hiding = (Hiding *)node;
    for (size_t i = 0; is_first && i < hiding->hidden.count; i++) {
        Slot *slot = hiding->hidden.items[i];
        hiding->held[i] = slot->id;
        if (!slot->is_fixed)
            assign(evaluation, slot, 0);
    }
    for (; advance(evaluation, hiding->inner, is_first); is_first = false)
        if (unify_all(evaluation, hiding->hidden, hiding->held))
            return true;
    return false;
}

Node *node_hiding(Evaluation *evaluation, Slots hidden, Node *inner) {
    if (!hidden.count)
        return inner;
    return NEW_NODE(evaluation, Hiding, {.next = next_hiding}, inner, hidden,
                    NEW_ARRAY(evaluation->arena, Id, hidden.count));
}

typedef struct {
    Node node;
    const Slot *from;
    Slot *to;
} Copy;

static bool next_copy(Evaluation *evaluation, Node *node, bool is_first) {
    const Copy *copy = (Copy *)node;
    return is_first && unify(evaluation, copy->to, copy->from->id);
}

Node *node_copy(Evaluation *evaluation, const Slot *from, Slot *to) {
    return NEW_NODE(evaluation, Copy, {.next = next_copy}, from, to);
}
