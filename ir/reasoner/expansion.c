// The expansion rules.
//
// Nodes are never merged. Without number restrictions it is enough to join the nodes of one object
// by edges of the role `identity`, which carry every concept.
//
// Blocking is by borrowing: an existential is met by any node that has all that the edge would
// carry to it, and asks nothing back that is not there already. The loan is checked whenever either
// label grows, which makes it right for inverse roles and nominals.
#include "ir/reasoner/tableau.h"

// How many nodes are worth a look, where looking only saves work.
enum { FEW = 4 };

static void clash(Tableau *tableau, const Element *node, Reasons reasons) {
    if (tableau->clash)
        return;
    tableau->clash = node;
    tableau->clash_reasons = reasons;
}

static Reasons join(Tableau *tableau, Reasons reasons, const Entry *entry) {
    return reasons_join(&tableau->graph, reasons, entry->claim.reasons);
}

static bool has(Element *node, const Concept *concept) {
    return concept->kind == CONCEPT_TOP || graph_find(node, concept);
}

static void refresh(Tableau *tableau, Entry *entry) {
    PUSH(&tableau->graph.context->arena, tableau->fresh, entry);
}

static void postpone(Tableau *tableau, Entry *entry) {
    Backlog *agenda = &tableau->agenda;
    const Cons **list =
        entry->concept->kind == CONCEPT_OR ? &agenda->disjunctions : &agenda->existentials;
    *list = graph_link(&tableau->graph, entry, *list);
}

void tableau_add(Tableau *tableau, Element *node, Concept *concept, Reasons reasons) {
    tableau->graph.steps++;
    if (concept->kind == CONCEPT_BOTTOM)
        clash(tableau, node, reasons);
    if (concept->kind == CONCEPT_BOTTOM || concept->kind == CONCEPT_TOP)
        return;
    Entry *entry = graph_add_entry(&tableau->graph, node, concept, reasons);
    if (!entry)
        return;
    refresh(tableau, entry);
    const Entry *contrary = graph_find(node, concept->negation);
    if (contrary)
        clash(tableau, node, join(tableau, reasons, contrary));
}

Element *tableau_root(Tableau *tableau) {
    Element *node = NEW(tableau->graph.arena, Element);
    tableau_add(tableau, node, tableau->ontology->everything, NULL);
    return node;
}

// A node has its own nominal once anything mentions that.
Element *tableau_node(Tableau *tableau, Individual *individual) {
    Element *node = individual->node;
    if (!node) {
        node = is_value(individual) ? NEW(tableau->graph.arena, Element) : tableau_root(tableau);
        node->individual = node->origin = individual;
        graph_set(&tableau->graph, &individual->node, node);
    }
    if (is_value(individual) || individual->nominal)
        tableau_add(tableau, node, concept_nominal(&tableau->ontology->signature, individual),
                    NULL);
    return node;
}

// Edges

static void note_demand(Tableau *tableau, Concept *concept, Reasons reasons) {
    if (concept)
        PUSH(&tableau->graph.context->arena, tableau->demands, ((Carried){concept, reasons}));
}

// Fills `demands` with what an edge of the role carries away from the node.
static void gather_demands(Tableau *tableau, const Element *node, const Role *role,
                           const Entry *need) {
    tableau->demands.count = 0;
    bool is_identity = role == tableau->ontology->identity;
    if (need && !is_identity)
        note_demand(tableau, need->concept->filler, NULL);
    if (role->fillers != FILLERS_DATA && !is_identity)
        note_demand(tableau, tableau->ontology->everything, NULL);
    note_demand(tableau, role->inverse->domain, NULL);
    FOR_ENTRIES (entry, node) {
        Concept *concept = entry->concept;
        tableau->graph.steps++;
        if (is_identity || (concept->kind == CONCEPT_ALL && concept->role == role))
            note_demand(tableau, is_identity ? concept : concept->filler, entry->claim.reasons);
    }
}

// The first of `demands` that the node lacks, or NULL.
static Concept *unmet_demand(const Tableau *tableau, Element *node) {
    for (size_t i = 0; i < tableau->demands.count; i++)
        if (!has(node, tableau->demands.items[i].concept))
            return tableau->demands.items[i].concept;
    return NULL;
}

static void carry(Tableau *tableau, const Arc *arc, Carried demand) {
    Edge *edge = arc->edge;
    tableau->graph.steps++;
    if (!stands(&edge->claim) || has(arc->to, demand.concept))
        return;
    if (edge->is_borrowed) {
        graph_set(&tableau->graph, &edge->claim.reasons, &graph_withdrawn);
        postpone(tableau, edge->need);
    } else {
        tableau_add(tableau, arc->to, demand.concept,
                    reasons_join(&tableau->graph, demand.reasons, edge->claim.reasons));
    }
}

static void carry_all(Tableau *tableau, const Element *from, const Role *role, const Arc *arc) {
    gather_demands(tableau, from, role, arc == arc->edge->arcs ? arc->edge->need : NULL);
    for (size_t i = 0; i < tableau->demands.count; i++)
        carry(tableau, arc, tableau->demands.items[i]);
}

static Edge *add_edge(Tableau *tableau, Element *from, Role *role, Element *to, Entry *need) {
    Edge *edge = graph_add_edge(&tableau->graph, from, role, to, need ? need->claim.reasons : NULL);
    edge->need = need;
    if (need)
        graph_set(&tableau->graph, &need->edge, edge);
    return edge;
}

void tableau_connect(Tableau *tableau, Element *from, Role *role, Element *to, Entry *need) {
    Edge *edge = add_edge(tableau, from, role, to, need);
    carry_all(tableau, from, role, &edge->arcs[0]);
    carry_all(tableau, to, role->inverse, &edge->arcs[1]);
}

static bool is_met(const Entry *entry) {
    return entry->edge && stands(&entry->edge->claim);
}

void tableau_revisit(Tableau *tableau, Element *node) {
    FOR_ENTRIES (entry, node)
        refresh(tableau, entry);
    for (const Bundle *bundle = node->bundles; bundle; bundle = bundle->next)
        FOR_ARCS (arc, bundle->arcs)
            carry_all(tableau, arc->to, bundle->role->inverse,
                      &arc->edge->arcs[arc == arc->edge->arcs]);
}

// Deterministic rules

static const RdfTerm *value_in(const Concept *concept) {
    bool is_nominal = concept->kind == CONCEPT_NOMINAL || concept->kind == CONCEPT_NOT_NOMINAL;
    return is_nominal && is_value(concept->individual) ? &concept->individual->name : NULL;
}

static bool is_datatype_test(const Concept *concept) {
    return concept->kind == CONCEPT_DATATYPE || concept->kind == CONCEPT_NOT_DATATYPE;
}

static Cells cells_allowed(const Tableau *tableau, const Concept *concept) {
    if (is_datatype_test(concept))
        return concept->cells;
    Signature *signature = &tableau->ontology->signature;
    Cells cell = cell_of_value(signature->context, &signature->values, value_in(concept));
    return concept->kind == CONCEPT_NOMINAL ? cell : cell_is_single(cell) ? ~cell : ~(Cells)0;
}

// A data value is in one cell, and is not two values.
static void check_data(Tableau *tableau, const Entry *latest) {
    const Element *node = latest->claim.node;
    Cells cells = ~(Cells)0;
    size_t value_count = 0;
    Reasons reasons = latest->claim.reasons;
    FOR_ENTRIES (entry, node) {
        if (entry == latest || !(is_datatype_test(entry->concept) || value_in(entry->concept)))
            continue;
        cells &= cells_allowed(tableau, entry->concept);
        value_count += entry->concept->kind == CONCEPT_NOMINAL;
        reasons = join(tableau, reasons, entry);
    }
    if ((value_count && latest->concept->kind == CONCEPT_NOMINAL) ||
        (~cells && !(cells & cells_allowed(tableau, latest->concept))))
        clash(tableau, node, reasons);
}

static void add_each(Tableau *tableau, const Entry *cause, Concepts concepts) {
    for (size_t i = 0; i < concepts.count; i++)
        tableau_add(tableau, cause->claim.node, concepts.items[i], cause->claim.reasons);
}

static void apply_guarded(Tableau *tableau, const Entry *entry) {
    Concept **parts = entry->concept->operands.items;
    const Entry *guard = graph_find(entry->claim.node, parts[0]);
    if (guard)
        tableau_add(tableau, entry->claim.node, parts[1],
                    join(tableau, entry->claim.reasons, guard));
}

static void apply_trigger(Tableau *tableau, const Entry *entry) {
    add_each(tableau, entry, entry->concept->unfolding);
    if (!entry->concept->is_guard)
        return;
    FOR_ENTRIES (other, entry->claim.node)
        if (other->concept->kind == CONCEPT_GUARDED &&
            other->concept->operands.items[0] == entry->concept)
            apply_guarded(tableau, other);
}

static void apply_nominal(Tableau *tableau, Entry *entry) {
    Element *own = tableau_node(tableau, entry->concept->individual);
    if (entry->concept->kind == CONCEPT_NOT_NOMINAL)
        return;
    if (own != entry->claim.node && !is_met(entry))
        tableau_connect(tableau, entry->claim.node, tableau->ontology->identity, own, entry);
    apply_trigger(tableau, entry);
}

static void apply_existential(Tableau *tableau, Entry *entry) {
    Element *node = entry->claim.node;
    const Concept *some = entry->concept;
    if (some->role->domain)
        tableau_add(tableau, node, some->role->domain, entry->claim.reasons);
    if (is_met(entry))
        return;
    if (some->filler->kind == CONCEPT_NOMINAL)
        tableau_connect(tableau, node, some->role, tableau_node(tableau, some->filler->individual),
                        entry);
    else
        postpone(tableau, entry);
}

static void spread(Tableau *tableau, const Entry *entry, const Role *role, Concept *concept) {
    FOR_ARCS (arc, graph_arcs(entry->claim.node, role))
        carry(tableau, arc, (Carried){concept, entry->claim.reasons});
}

void tableau_apply(Tableau *tableau, Entry *entry) {
    Concept *concept = entry->concept;
    spread(tableau, entry, tableau->ontology->identity, concept);
    if (is_datatype_test(concept) || value_in(concept))
        check_data(tableau, entry);
    switch (concept->kind) {
    case CONCEPT_ATOM:
        apply_trigger(tableau, entry);
        break;
    case CONCEPT_NOMINAL:
    case CONCEPT_NOT_NOMINAL:
        apply_nominal(tableau, entry);
        break;
    case CONCEPT_GUARDED:
        apply_guarded(tableau, entry);
        break;
    case CONCEPT_AND:
        add_each(tableau, entry, concept->operands);
        break;
    case CONCEPT_OR:
        postpone(tableau, entry);
        break;
    case CONCEPT_SOME:
        apply_existential(tableau, entry);
        break;
    case CONCEPT_ALL:
        spread(tableau, entry, concept->role, concept->filler);
        break;
    default:
        break;
    }
}

// Choices

// An anonymous node that is an individual leaves its choices and its existentials to that one's
// node. It is revisited if it loses the nominal.
static bool has_deputy(const Element *node) {
    if (node->individual)
        return false;
    FOR_ENTRIES (entry, node)
        if (entry->concept->kind == CONCEPT_NOMINAL && is_met(entry))
            return true;
    return false;
}

// Tries the concept. If that fails its negation holds, and the cause is looked at again.
static void choose(Tableau *tableau, Entry *cause, Concept *concept) {
    Completion *graph = &tableau->graph;
    postpone(tableau, cause);
    Choice *choice = NEW(graph->arena, Choice);
    *choice = (Choice){++tableau->choice_count, cause->claim.node, concept, graph->trail.count,
                       .agenda = tableau->agenda};
    tableau_add(tableau, choice->node, concept, graph_link(graph, choice, NULL));
}

// What asserts the least is tried first.
static int cost_of(const Concept *disjunct) {
    static const int costs[CONCEPT_GUARDED + 1] = {
        [CONCEPT_ALL] = 1,  [CONCEPT_ATOM] = 2,    [CONCEPT_AND] = 3,
        [CONCEPT_SOME] = 4, [CONCEPT_NOMINAL] = 5,
    };
    return costs[disjunct->kind];
}

void tableau_decide(Tableau *tableau, Entry *entry) {
    Element *node = entry->claim.node;
    Concepts disjuncts = entry->concept->operands;
    Reasons reasons = entry->claim.reasons;
    Concept *best = tableau->ontology->signature.top->negation;
    size_t open = 0;
    if (has_deputy(node))
        return;
    tableau->graph.steps += disjuncts.count;
    for (size_t i = 0; i < disjuncts.count; i++)
        if (has(node, disjuncts.items[i]))
            return;
    for (size_t i = 0; i < disjuncts.count; i++) {
        const Entry *contrary = graph_find(node, disjuncts.items[i]->negation);
        if (contrary)
            reasons = join(tableau, reasons, contrary);
        else if (!open++ || cost_of(disjuncts.items[i]) < cost_of(best))
            best = disjuncts.items[i];
    }
    if (open > 1)
        choose(tableau, entry, best);
    else
        tableau_add(tableau, node, best, reasons);
}

// Existentials

static uint64_t scramble(uint64_t number) {
    number = (number + 1) * 0x9E3779B97F4A7C15;
    return (number ^ number >> 29) * 0xBF58476D1CE4E5B9 >> 16;
}

static uint64_t key_of(Tableau *tableau, const Entry *need) {
    uint64_t key = scramble(~(uint64_t)need->concept->role->id);
    gather_demands(tableau, need->claim.node, need->concept->role, need);
    for (size_t i = 0; i < tableau->demands.count; i++)
        key += scramble(tableau->demands.items[i].concept->id);
    return key;
}

// Borrows the witness if it can. Otherwise `*wish` becomes a concept that the witness asks for and
// that is still open, if there is one.
static bool borrow(Tableau *tableau, Entry *need, Element *witness, Concept **wish) {
    Element *node = need->claim.node;
    Role *role = need->concept->role;
    gather_demands(tableau, node, role, need);
    if (unmet_demand(tableau, witness))
        return false;
    gather_demands(tableau, witness, role->inverse, NULL);
    Concept *lacking = unmet_demand(tableau, node);
    if (!lacking)
        add_edge(tableau, node, role, witness, need)->is_borrowed = true;
    else if (!has(node, lacking->negation))
        *wish = lacking;
    return !lacking;
}

static bool borrow_neighbour(Tableau *tableau, Entry *need) {
    const Arc *arc = graph_arcs(need->claim.node, need->concept->role);
    for (int i = 0; arc && i < FEW; i++, arc = arc->next)
        if (has(arc->to, need->concept->filler) && borrow(tableau, need, arc->to, &(Concept *){0}))
            return true;
    return false;
}

// An anonymous node gets a child only once it contradicts each witness made for the same key. So
// there are finitely many: no later parent can contradict a witness and end with its label.
void tableau_meet(Tableau *tableau, Entry *entry) {
    if (is_met(entry) || has_deputy(entry->claim.node) || borrow_neighbour(tableau, entry))
        return;
    Element *node = entry->claim.node;
    uint64_t key = key_of(tableau, entry);
    const Cons **bucket = &tableau->witnesses[key % tableau->bucket_count];
    Concept *wish = NULL;
    size_t tried = 0;
    for (const Cons *link = *bucket; link && !((node->individual || wish) && tried >= FEW);
         link = link->next) {
        Element *witness = link->item;
        tried += witness->key == key;
        if (witness->key == key && borrow(tableau, entry, witness, &wish))
            return;
    }
    if (wish && !node->individual) {
        choose(tableau, entry, wish);
        return;
    }
    Element *child = NEW(tableau->graph.arena, Element);
    *child = (Element){.origin = node->origin, .key = key};
    if (!node->individual || tried < FEW)
        graph_set(&tableau->graph, bucket, graph_link(&tableau->graph, child, *bucket));
    tableau_connect(tableau, node, entry->concept->role, child, entry);
}
