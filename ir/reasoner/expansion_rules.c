// The expansion rules, but for those that count.
#include "ir/reasoner/tableau.h"

static const Belief certain = {0};

void tableau_clash(Tableau *tableau, const Element *node, Reasons reasons) {
    if (tableau->clash)
        return;
    tableau->clash = node;
    tableau->clash_reasons = reasons;
}

static void refresh(Tableau *tableau, Entry *entry) {
    PUSH(&tableau->graph.context->arena, tableau->fresh, entry);
}

void tableau_postpone(Tableau *tableau, Entry *entry) {
    if (entry->waiting)
        return;
    TaskKind kind = entry->concept->kind == CONCEPT_OR ? TASK_DISJUNCTION
                    : is_existential(entry->concept)   ? TASK_EXISTENTIAL
                                                       : TASK_AT_MOST;
    const Cons **tasks = &tableau->backlog.tasks[kind];
    *tasks = graph_link(&tableau->graph, entry, *tasks);
    graph_set(&tableau->graph, &entry->waiting, entry);
}

// Labels

static bool is_in_data_range(Arena *arena, const Individual *literal, const Concept *range) {
    if (range->kind % 2)
        return !is_in_data_range(arena, literal, range->negation);
    if (range->kind == CONCEPT_DATATYPE)
        return range_contains(arena, range->range, *literal->value);
    if (range->kind == CONCEPT_NOMINAL)
        return range->individual == literal;
    if (range->kind == CONCEPT_ATOM)
        return is_in_data_range(arena, literal, range->target);
    for (size_t i = 0; i < range->operands.count; i++)
        if (!is_in_data_range(arena, literal, range->operands.items[i]))
            return false;
    return true;
}

// A literal's label has no data ranges: its value decides them.
const Belief *tableau_holds(Tableau *tableau, Element *node, const Concept *concept) {
    if (concept->kind == CONCEPT_TOP)
        return &certain;
    if (concept->is_data && is_literal_node(node))
        return is_in_data_range(tableau->graph.arena, node->individual, concept) ? &certain : NULL;
    const Entry *entry = graph_find(node, concept);
    return entry ? &entry->belief : NULL;
}

void tableau_add(Tableau *tableau, Element *node, Concept *concept, Reasons reasons) {
    tableau->graph.steps++;
    if (tableau_holds(tableau, node, concept))
        return;
    if (concept->kind == CONCEPT_BOTTOM ||
        (is_literal_node(node) && (concept->is_data || concept == tableau->ontology->everything))) {
        tableau_clash(tableau, node, reasons);
        return;
    }
    refresh(tableau, graph_add_entry(&tableau->graph, node, concept, reasons));
    const Entry *contrary = graph_find(node, concept->negation);
    if (contrary)
        tableau_clash(tableau, node, tableau_join(tableau, reasons, &contrary->belief));
}

// A root has its own nominal once anything mentions that.
Element *tableau_node(Tableau *tableau, Individual *individual) {
    if (!individual->node) {
        graph_add_node(&tableau->graph, individual, NULL);
        if (!is_value(individual))
            tableau_add(tableau, individual->node, tableau->ontology->everything, NULL);
    }
    if (individual->nominal)
        tableau_add(tableau, individual->node, individual->nominal, NULL);
    return individual->node;
}

// Edges

static bool restricts(Tableau *tableau, const Entry *entry, ConceptKind kind, Role *role) {
    return entry->concept->kind == kind &&
           role_within(tableau->signature, role, entry->concept->role);
}

static void carry(Tableau *tableau, const Entry *all, const Arc *arc) {
    Concept *target = target_of(tableau->ontology, all->concept);
    tableau->graph.steps++;
    if (!tableau_holds(tableau, arc->to, target))
        tableau_add(tableau, arc->to, target,
                    tableau_join(tableau, all->belief.reasons, &arc->edge->belief));
}

// Two data values that no literal names may be equal without being merged, so they are kept apart.
static void keep_disjoint(Tableau *tableau, Element *from, Role *other, const Arc *arc) {
    Reasons reasons = arc->edge->belief.reasons;
    const Edge *twin = graph_edge(&tableau->graph, tableau->signature, from, other, arc->to);
    if (twin)
        tableau_clash(tableau, from, tableau_join(tableau, reasons, &twin->belief));
    else if (other->fillers == FILLERS_DATA)
        FOR_NEIGHBOURS (rival, tableau->signature, from, other)
            tableau_separate(tableau, arc->to, rival->to,
                             tableau_join(tableau, reasons, &rival->edge->belief));
}

static void apply_role_axioms(Tableau *tableau, Element *from, Role *role, const Arc *arc) {
    RoleList ancestors = role_ancestors(tableau->signature, role);
    if (role->start)
        tableau_add(tableau, from, role->start, arc->edge->belief.reasons);
    for (size_t i = 0; i < ancestors.count; i++) {
        const Role *wide = ancestors.items[i];
        if (wide->self && arc->to == from)
            tableau_add(tableau, from, wide->self, arc->edge->belief.reasons);
        for (size_t j = 0; j < wide->disjoint.count; j++)
            keep_disjoint(tableau, from, wide->disjoint.items[j], arc);
    }
}

// What follows from an edge, at one of its ends.
static void notice(Tableau *tableau, Element *from, Role *role, const Arc *arc) {
    if (is_merged(from)) {
        tableau_forward_arc(tableau, from, role, arc);
        return;
    }
    apply_role_axioms(tableau, from, role, arc);
    tableau_touch(tableau, from);
    if (from->asleep || !is_live(from, arc))
        return;
    FOR_ENTRIES (entry, from) {
        tableau->graph.steps++;
        if (restricts(tableau, entry, CONCEPT_ALL, role))
            carry(tableau, entry, arc);
        else if (restricts(tableau, entry, CONCEPT_AT_MOST, role))
            tableau_postpone(tableau, entry);
    }
}

static void notice_both_ends(Tableau *tableau, const Edge *edge) {
    notice(tableau, edge->belief.node, edge->role, &edge->arcs[0]);
    notice(tableau, edge->arcs[0].to, edge->role->inverse, &edge->arcs[1]);
}

void tableau_connect(Tableau *tableau, Element *from, Role *role, Element *to, Reasons reasons) {
    const Edge *edge = graph_add_edge(&tableau->graph, from, role, to, reasons);
    if (!edge)
        return;
    Element *child = to->parent == from ? to : from->parent == to ? from : NULL;
    if (child && child->asleep)
        tableau_settle(tableau, child);
    notice_both_ends(tableau, edge);
}

void tableau_revisit_needs(Tableau *tableau, Element *node) {
    tableau_touch(tableau, node);
    FOR_ENTRIES (entry, node) {
        ConceptKind kind = entry->concept->kind;
        tableau->graph.steps++;
        if (is_existential(entry->concept) || kind == CONCEPT_SELF || kind == CONCEPT_NOMINAL)
            refresh(tableau, entry);
    }
}

// The neighbour may have needed this node, or, if it is a blocked child, have relied on its label.
static void revisit_neighbour(Tableau *tableau, Element *neighbour, Role *role) {
    tableau_touch(tableau, neighbour);
    FOR_ENTRIES (entry, neighbour)
        if (restricts(tableau, entry, CONCEPT_SOME, role) ||
            restricts(tableau, entry, CONCEPT_AT_LEAST, role))
            refresh(tableau, entry);
}

void tableau_revisit(Tableau *tableau, Element *node) {
    const Role *identity = tableau->ontology->identity;
    tableau_touch(tableau, node);
    FOR_ENTRIES (entry, node)
        refresh(tableau, entry);
    FOR_BUNDLES (bundle, node)
        FOR_ARCS (arc, bundle->role == identity ? NULL : bundle->arcs) {
            if (bundle->role == identity->inverse) {
                tableau_forward_all(tableau, arc->to);
            } else {
                notice_both_ends(tableau, arc->edge);
                revisit_neighbour(tableau, arc->to, bundle->role->inverse);
            }
        }
}

// Deterministic rules

static void add_each(Tableau *tableau, const Entry *cause, Concepts concepts) {
    for (size_t i = 0; i < concepts.count; i++)
        tableau_add(tableau, cause->belief.node, concepts.items[i], cause->belief.reasons);
}

static void apply_guarded(Tableau *tableau, const Entry *entry) {
    Element *node = entry->belief.node;
    Concept **parts = entry->concept->operands.items;
    const Entry *guard = graph_find(node, parts[0]);
    if (guard && !tableau_holds(tableau, node, parts[1]))
        tableau_add(tableau, node, parts[1],
                    tableau_join(tableau, entry->belief.reasons, &guard->belief));
}

static void apply_as_guard(Tableau *tableau, const Entry *entry) {
    FOR_ENTRIES (other, entry->belief.node)
        if (other->concept->kind == CONCEPT_GUARDED &&
            other->concept->operands.items[0] == entry->concept)
            apply_guarded(tableau, other);
}

// The node now has an atom that its neighbours may count.
static void alert_counters(Tableau *tableau, const Entry *entry) {
    FOR_BUNDLES (bundle, entry->belief.node)
        FOR_ARCS (arc, bundle->arcs) {
            tableau_touch(tableau, arc->to);
            FOR_ENTRIES (other, arc->to)
                if (other->concept->target == entry->concept &&
                    restricts(tableau, other, CONCEPT_AT_MOST, bundle->role->inverse))
                    tableau_postpone(tableau, other);
            tableau->graph.steps++;
        }
}

// NULL, after a clash, if the search must stay apart from the individuals.
static Element *node_named_by(Tableau *tableau, const Entry *entry, Individual *individual) {
    if (!tableau->apart_from || is_value(individual) ||
        entry->belief.node->number <= tableau->apart_from)
        return tableau_node(tableau, individual);
    tableau_clash(tableau, entry->belief.node, entry->belief.reasons);
    return NULL;
}

static void apply_nominal(Tableau *tableau, const Entry *entry) {
    Individual *individual = entry->concept->individual;
    Element *node = entry->belief.node;
    Element *own = node == individual->node ? node : node_named_by(tableau, entry, individual);
    if (own)
        tableau_merge(tableau, node, own, entry->belief.reasons);
}

static void apply_existential(Tableau *tableau, Entry *entry) {
    Element *node = entry->belief.node;
    const Concept *some = entry->concept;
    if (some->role->start)
        tableau_add(tableau, node, some->role->start, entry->belief.reasons);
    if (some->kind != CONCEPT_SOME || some->filler->kind != CONCEPT_NOMINAL) {
        tableau_postpone(tableau, entry);
        return;
    }
    Element *filler = node_named_by(tableau, entry, some->filler->individual);
    if (filler)
        tableau_connect(tableau, node, some->role, filler, entry->belief.reasons);
}

static void apply_universal(Tableau *tableau, const Entry *entry) {
    target_of(tableau->ontology, entry->concept);
    FOR_NEIGHBOURS (arc, tableau->signature, entry->belief.node, entry->concept->role)
        carry(tableau, entry, arc);
}

static void forbid_loop(Tableau *tableau, const Entry *entry) {
    Element *node = entry->belief.node;
    const Edge *loop =
        graph_edge(&tableau->graph, tableau->signature, node, entry->concept->role, node);
    if (loop)
        tableau_clash(tableau, node, tableau_join(tableau, entry->belief.reasons, &loop->belief));
}

// A node has `everything` if it is an object, and rdfs:Literal if it is a data value.
static void apply_sort(Tableau *tableau, const Entry *entry) {
    Element *node = entry->belief.node;
    const Concept *concept = entry->concept;
    Concept *literal = tableau->signature->literal;
    Concept *everything = tableau->ontology->everything;
    if (concept->kind == CONCEPT_DATATYPE)
        tableau_add(tableau, node, concept == literal ? everything->negation : literal,
                    entry->belief.reasons);
    else if (node->parent && (concept->iri.length || is_existential(concept)))
        tableau_add(tableau, node, everything, entry->belief.reasons);
    Entry *value = concept->is_data ? graph_find(node, literal) : NULL;
    if (value)
        tableau_postpone(tableau, value);
}

// What asserts the least is tried first.
static int cost_of(const Concept *disjunct) {
    static const int costs[CONCEPT_GUARDED + 1] = {
        [CONCEPT_ALL] = 1,     [CONCEPT_AT_MOST] = 2,  [CONCEPT_ATOM] = 3, [CONCEPT_DATATYPE] = 4,
        [CONCEPT_OR] = 4,      [CONCEPT_AND] = 4,      [CONCEPT_SOME] = 5, [CONCEPT_SELF] = 5,
        [CONCEPT_NOMINAL] = 7, [CONCEPT_AT_LEAST] = 6,
    };
    return costs[disjunct->kind];
}

// Adds the one disjunct that is left, if no other is. Otherwise gives the best, or NULL if the
// disjunction holds.
static Concept *narrow_down(Tableau *tableau, const Entry *entry) {
    Element *node = entry->belief.node;
    Concepts disjuncts = entry->concept->operands;
    Concept *best = tableau->signature->top->negation;
    size_t open = 0;
    tableau->graph.steps += disjuncts.count;
    for (size_t i = 0; i < disjuncts.count; i++) {
        Concept *disjunct = disjuncts.items[i];
        if (tableau_holds(tableau, node, disjunct))
            return NULL;
        if (!tableau_holds(tableau, node, disjunct->negation) &&
            (!open++ || cost_of(disjunct) < cost_of(best)))
            best = disjunct;
    }
    if (open > 1)
        return best;
    Reasons reasons = entry->belief.reasons;
    for (size_t i = 0; i < disjuncts.count; i++)
        if (disjuncts.items[i] != best)
            reasons = tableau_join(tableau, reasons,
                                   tableau_holds(tableau, node, disjuncts.items[i]->negation));
    tableau_add(tableau, node, best, reasons);
    return NULL;
}

static void apply_constructor(Tableau *tableau, Entry *entry) {
    Concept *concept = entry->concept;
    Element *node = entry->belief.node;
    switch (concept->kind) {
    case CONCEPT_NOMINAL:
        apply_nominal(tableau, entry);
        break;
    case CONCEPT_NOT_NOMINAL:
        tableau_node(tableau, concept->individual);
        break;
    case CONCEPT_GUARDED:
        apply_guarded(tableau, entry);
        break;
    case CONCEPT_AND:
        add_each(tableau, entry, concept->operands);
        break;
    case CONCEPT_OR:
        if (narrow_down(tableau, entry))
            tableau_postpone(tableau, entry);
        break;
    case CONCEPT_SOME:
    case CONCEPT_AT_LEAST:
        apply_existential(tableau, entry);
        break;
    case CONCEPT_ALL:
        apply_universal(tableau, entry);
        break;
    case CONCEPT_AT_MOST:
        target_of(tableau->ontology, concept);
        tableau_postpone(tableau, entry);
        break;
    case CONCEPT_SELF:
        tableau_connect(tableau, node, concept->role, node, entry->belief.reasons);
        break;
    case CONCEPT_NOT_SELF:
        forbid_loop(tableau, entry);
        break;
    default:
        break;
    }
}

void tableau_apply(Tableau *tableau, Entry *entry) {
    Element *node = entry->belief.node;
    Concept *concept = entry->concept;
    if (is_merged(node)) {
        tableau_add(tableau, node->merge->arcs[0].to, concept,
                    tableau_join(tableau, entry->belief.reasons, &node->merge->belief));
        return;
    }
    tableau_touch(tableau, node);
    if (concept->is_counted)
        alert_counters(tableau, entry);
    if (node->asleep)
        return;
    apply_sort(tableau, entry);
    apply_constructor(tableau, entry);
    add_each(tableau, entry, concept->unfolding);
    if (concept->is_guard)
        apply_as_guard(tableau, entry);
    if (concept == tableau->marker && node->individual)
        PUSH(&tableau->graph.context->arena, tableau->marked, node);
}

// Rules that choose, or make nodes

Reasons tableau_choose(Tableau *tableau, Entry *cause, Choice choice) {
    Completion *graph = &tableau->graph;
    tableau_postpone(tableau, cause);
    Choice *made = NEW(graph->arena, Choice);
    *made = (Choice){++tableau->choice_count, choice.node,        choice.other,
                     choice.concept,          graph->trail.count, .backlog = tableau->backlog};
    return graph_link(graph, made, NULL);
}

static void decide(Tableau *tableau, Entry *entry) {
    Choice choice = {.node = entry->belief.node, .concept = narrow_down(tableau, entry)};
    if (choice.concept)
        tableau_add(tableau, choice.node, choice.concept, tableau_choose(tableau, entry, choice));
}

static Concept *sort_of_fillers(Tableau *tableau, const Role *role) {
    Concept *sorts[] = {tableau->ontology->everything, tableau->signature->literal};
    return role->fillers ? sorts[role->fillers == FILLERS_DATA]
                         : concept_or(tableau->signature, CONCEPTS(sorts[0], sorts[1]));
}

static void add_children(Tableau *tableau, const Entry *need) {
    const Concept *some = need->concept;
    Reasons reasons = need->belief.reasons;
    DistinctSet *set = some->count > 1 ? NEW(tableau->graph.arena, DistinctSet) : NULL;
    for (size_t i = 0; i < some->count && !tableau->clash; i++) {
        tableau_check_size(tableau, some->count - i);
        Element *child = graph_add_node(&tableau->graph, NULL, need->belief.node);
        tableau_add(tableau, child, sort_of_fillers(tableau, some->role), reasons);
        tableau_add(tableau, child, some->filler, reasons);
        tableau_connect(tableau, child->parent, some->role, child, reasons);
        if (set) {
            set->size = some->count;
            tableau_distinguish(tableau, child, set, i, reasons);
        }
        tableau_admit_child(tableau, child);
    }
}

void tableau_resume(Tableau *tableau, Entry *entry) {
    Element *node = entry->belief.node;
    if (entry->concept->kind == CONCEPT_OR) {
        decide(tableau, entry);
    } else if (entry->concept->kind == CONCEPT_AT_MOST) {
        tableau_limit_neighbours(tableau, entry);
    } else if (entry->concept->kind == CONCEPT_DATATYPE) {
        tableau_check_value(tableau, entry);
    } else {
        tableau_touch(tableau, node); // its parent may be what meets the need
        if (!tableau_is_met(tableau, entry) && !tableau_block_above(tableau, node))
            add_children(tableau, entry);
    }
}
