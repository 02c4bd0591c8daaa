// Equality, difference and counting.
//
// A merged node keeps all that it had, and copies it to the node that is kept, with the reasons for
// the merge. So a merge can be withdrawn like any other belief. Its children go to sleep with it.
#include "ir/reasoner/tableau.h"

// Merging

Element *tableau_representative(Tableau *tableau, Element *node, Reasons *reasons) {
    for (; is_merged(node); node = node->merge->arcs[0].to)
        *reasons = tableau_join(tableau, *reasons, &node->merge->belief);
    return node;
}

static Reasons through_merge(Tableau *tableau, const Element *merged, const Belief *belief) {
    return tableau_join(tableau, belief->reasons, &merged->merge->belief);
}

void tableau_forward_arc(Tableau *tableau, Element *merged, Role *role, const Arc *arc) {
    Element *kept = merged->merge->arcs[0].to;
    if (arc->to->parent != merged)
        tableau_connect(tableau, kept, role, arc->to == merged ? kept : arc->to,
                        through_merge(tableau, merged, &arc->edge->belief));
}

void tableau_forward_all(Tableau *tableau, Element *merged) {
    Element *kept = merged->merge->arcs[0].to;
    const Role *identity = tableau->ontology->identity;
    FOR_DIFFERENCES (difference, merged)
        tableau_distinguish(tableau, kept, difference->set, difference->place,
                            through_merge(tableau, merged, &difference->belief));
    FOR_ENTRIES (entry, merged)
        if (!tableau->clash && !tableau_holds(tableau, kept, entry->concept))
            tableau_add(tableau, kept, entry->concept,
                        through_merge(tableau, merged, &entry->belief));
    FOR_BUNDLES (bundle, merged)
        if (bundle->role != identity && bundle->role != identity->inverse && !tableau->clash)
            FOR_ARCS (arc, bundle->arcs)
                tableau_forward_arc(tableau, merged, bundle->role, arc);
}

// A literal, then a named object, then any other root, then a node of a tree.
static int rank_of(const Element *node) {
    const Individual *individual = node->individual;
    return !individual ? 0 : is_value(individual) ? 3 : individual->name.text.length ? 2 : 1;
}

// An ancestor is older than its descendants. Of two named objects the smaller is copied.
static bool is_kept_before(const Element *first, const Element *second) {
    if (rank_of(first) != rank_of(second))
        return rank_of(first) > rank_of(second);
    return rank_of(first) == 2 && first->degree != second->degree ? first->degree > second->degree
                                                                  : first->number < second->number;
}

void tableau_merge(Tableau *tableau, Element *first, Element *second, Reasons reasons) {
    first = tableau_representative(tableau, first, &reasons);
    second = tableau_representative(tableau, second, &reasons);
    if (first == second)
        return;
    Element *kept = is_kept_before(first, second) ? first : second;
    Element *merged = kept == first ? second : first;
    if (is_literal_node(merged)) {
        tableau_clash(tableau, merged, reasons);
        return;
    }
    Completion *graph = &tableau->graph;
    graph_set(graph, &merged->merge,
              graph_add_edge(graph, merged, tableau->ontology->identity, kept, reasons));
    tableau_settle(tableau, merged);
    tableau_forward_all(tableau, merged);
    if (merged->parent)
        tableau_touch(tableau, merged->parent);
}

// Difference

void tableau_distinguish(Tableau *tableau, Element *node, DistinctSet *set, size_t place,
                         Reasons reasons) {
    FOR_DIFFERENCES (known, node) {
        tableau->graph.steps++;
        if (known->set == set && known->place != place)
            tableau_clash(tableau, node, tableau_join(tableau, reasons, &known->belief));
        if (known->set == set)
            return;
    }
    const Difference *added = graph_add_difference(&tableau->graph, node, set, place, reasons);
    Entry *value = graph_find(node, tableau->signature->literal);
    if (is_merged(node))
        tableau_distinguish(tableau, node->merge->arcs[0].to, set, place,
                            through_merge(tableau, node, &added->belief));
    else if (value)
        tableau_postpone(tableau, value);
}

// If they are known to differ, the reasons for that are added to `*reasons`.
static bool are_different(Tableau *tableau, const Element *first, const Element *second,
                          Reasons *reasons) {
    if (is_literal_node(first) && is_literal_node(second))
        return first != second;
    FOR_DIFFERENCES (left, first)
        FOR_DIFFERENCES (right, second) {
            tableau->graph.steps++;
            if (left->set == right->set && left->place != right->place) {
                *reasons = tableau_join(tableau, *reasons, &left->belief);
                *reasons = tableau_join(tableau, *reasons, &right->belief);
                return true;
            }
        }
    return false;
}

void tableau_separate(Tableau *tableau, Element *first, Element *second, Reasons reasons) {
    if (are_different(tableau, first, second, &(Reasons){0}))
        return;
    DistinctSet *set = NEW(tableau->graph.arena, DistinctSet);
    set->size = 2;
    tableau_distinguish(tableau, first, set, 0, reasons);
    tableau_distinguish(tableau, second, set, 1, reasons);
}

// At least

// A tree may be copied any number of times in the model, or not at all. So a root cannot count on a
// node of another tree that has an edge to it, nor count it.
static bool is_from_another_tree(const Element *node, const Element *neighbour) {
    return node->individual && neighbour->parent && neighbour->parent != node;
}

// The most that one of the node's sets has been met in this count.
static size_t tally_sets(const Element *node, size_t mark) {
    size_t most = 1;
    FOR_DIFFERENCES (difference, node) {
        DistinctSet *set = difference->set;
        set->tally = set->mark == mark ? set->tally + 1 : 1;
        set->mark = mark;
        most = set->tally > most ? set->tally : most;
    }
    return most;
}

bool tableau_is_met(Tableau *tableau, const Entry *need) {
    const Element *node = need->belief.node;
    const Concept *some = need->concept;
    size_t mark = ++tableau->mark_count;
    size_t literal_count = 0;
    FOR_NEIGHBOURS (arc, tableau->signature, node, some->role) {
        Element *neighbour = arc->to;
        tableau->graph.steps++;
        if (neighbour->mark == mark || is_from_another_tree(node, neighbour) ||
            !tableau_holds(tableau, neighbour, some->filler))
            continue;
        neighbour->mark = mark;
        literal_count += is_literal_node(neighbour);
        if (literal_count >= some->count || tally_sets(neighbour, mark) >= some->count)
            return true;
    }
    return false;
}

// At most

// {z1} ⊔ … ⊔ {zn}, for new roots that stand for the neighbours that the restriction allows. This is
// the nominal introduction rule of Motik, Shearer and Horrocks (2009).
static Concept *new_roots_for(Tableau *tableau, const Entry *at_most) {
    Arena *arena = &tableau->graph.context->arena;
    const void *key[] = {at_most->belief.node->individual, at_most->concept};
    Concept *roots = table_get(&tableau->new_roots, KEY_OF(key));
    if (roots)
        return roots;
    Concepts nominals = {0};
    tableau_check_size(tableau, at_most->concept->count);
    for (size_t i = 0; i < at_most->concept->count; i++) {
        Concept *nominal =
            concept_nominal(tableau->signature, individual_fresh(tableau->signature));
        PUSH(arena, nominals, nominal);
    }
    roots = concept_or(tableau->signature, nominals);
    table_set(arena, &tableau->new_roots, text_copy(arena, KEY_OF(key)), roots);
    return roots;
}

static Reasons with_counted(Tableau *tableau, Reasons reasons, Counted counted) {
    return tableau_join(tableau, tableau_join(tableau, reasons, counted.edge), counted.membership);
}

static void gather_counted(Tableau *tableau, const Entry *at_most) {
    Element *node = at_most->belief.node;
    size_t mark = ++tableau->mark_count;
    tableau->counted.count = 0;
    FOR_NEIGHBOURS (arc, tableau->signature, node, at_most->concept->role) {
        Counted counted = {arc->to, &arc->edge->belief,
                           tableau_holds(tableau, arc->to, at_most->concept->target)};
        tableau->graph.steps++;
        if (!counted.membership && arc->to->blocker)
            tableau_touch(tableau, arc->to); // its blocker may have the atom
        if (!counted.membership || arc->to->mark == mark)
            continue;
        arc->to->mark = mark;
        if (is_from_another_tree(node, arc->to))
            tableau_add(tableau, arc->to, new_roots_for(tableau, at_most),
                        with_counted(tableau, at_most->belief.reasons, counted));
        else
            PUSH(&tableau->graph.context->arena, tableau->counted, counted);
    }
}

static void merge_all_counted(Tableau *tableau, const Entry *at_most) {
    const Counted *counted = tableau->counted.items;
    Reasons reasons = with_counted(tableau, at_most->belief.reasons, counted[0]);
    for (size_t i = 1; i < tableau->counted.count && !tableau->clash; i++)
        if (!at_most->belief.node->asleep)
            tableau_merge(tableau, counted[0].node, counted[i].node,
                          with_counted(tableau, reasons, counted[i]));
}

// Of any n + 1 neighbours, two are one.
static void merge_two_counted(Tableau *tableau, Entry *at_most) {
    const Counted *counted = tableau->counted.items;
    Reasons reasons = at_most->belief.reasons;
    for (size_t i = 0; i <= at_most->concept->count; i++) {
        reasons = with_counted(tableau, reasons, counted[i]);
        for (size_t j = 0; j < i; j++) {
            Choice choice = {.node = counted[i].node, .other = counted[j].node};
            if (are_different(tableau, choice.node, choice.other, &reasons))
                continue;
            tableau_merge(tableau, choice.node, choice.other,
                          tableau_choose(tableau, at_most, choice));
            return;
        }
    }
    tableau_clash(tableau, at_most->belief.node, reasons);
}

void tableau_limit_neighbours(Tableau *tableau, Entry *at_most) {
    gather_counted(tableau, at_most);
    if (tableau->clash || tableau->counted.count <= at_most->concept->count)
        return;
    if (at_most->concept->count == 1)
        merge_all_counted(tableau, at_most);
    else
        merge_two_counted(tableau, at_most);
}

// Data values

static bool constrains_value(const Concept *concept) {
    return concept->kind == CONCEPT_DATATYPE || concept->kind == CONCEPT_NOT_DATATYPE ||
           (concept->kind == CONCEPT_NOT_NOMINAL && concept->is_data);
}

static ValueConstraints constraints_on(Arena *arena, const Element *node) {
    ValueConstraints constraints = {0};
    FOR_ENTRIES (entry, node) {
        const Concept *concept = entry->concept;
        if (concept->kind == CONCEPT_NOT_NOMINAL && concept->is_data)
            PUSH(arena, constraints.excluded, &concept->individual->name);
        else if (constrains_value(concept))
            PUSH(arena, constraints.tests,
                 ((RangeTest){concept->range, concept->kind == CONCEPT_NOT_DATATYPE}));
    }
    return constraints;
}

// The values that the node can have, as nominals; or ⊤, if it has as many as are wanted.
static Concept *possible_values(Tableau *tableau, const Element *node, size_t wanted) {
    Signature *signature = tableau->signature;
    Arena *arena = &signature->context->arena;
    ValueConstraints constraints = constraints_on(arena, node);
    ValueSample sample = sample_values(arena, &constraints, wanted);
    tableau->has_assumed |= sample.is_assumed;
    tableau->graph.size += wanted + constraints.tests.count;
    Concepts nominals = {0};
    for (size_t i = 0; sample.is_all && i < sample.values.count; i++) {
        Individual *value = individual_named(signature, sample.values.items[i]);
        PUSH(arena, nominals, concept_nominal(signature, value));
    }
    return sample.is_all ? concept_or(signature, nominals) : signature->top;
}

// A value with two possibilities more than it has rivals can differ from them all, and is not
// forced to be any one. With fewer, it is chosen among the literals.
void tableau_check_value(Tableau *tableau, const Entry *entry) {
    Arena *arena = &tableau->graph.context->arena;
    Element *node = entry->belief.node;
    Reasons reasons = NULL;
    size_t wanted = 2;
    FOR_DIFFERENCES (difference, node)
        wanted += difference->set->size - 1;
    tableau->key.length = 0;
    buffer_add(&tableau->key, KEY_OF(wanted));
    FOR_ENTRIES (other, node)
        if (constrains_value(other->concept)) {
            buffer_add(&tableau->key, KEY_OF(other->concept->id));
            reasons = tableau_join(tableau, reasons, &other->belief);
        }
    Concept *values = table_get(&tableau->value_ranges, buffer_text(&tableau->key));
    if (!values) {
        values = possible_values(tableau, node, wanted);
        table_set(arena, &tableau->value_ranges, text_copy(arena, buffer_text(&tableau->key)),
                  values);
    }
    tableau_add(tableau, node, values, reasons);
}
