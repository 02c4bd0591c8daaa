// Entailment. A fact missing from the model is not entailed. One that depends on no branching
// choice is. For any other, the tableau looks for a model without it.
#include "ir/reasoner/reasoner.h"

// K ⊭ C ≡ ⊥
static bool is_satisfiable(Tableau *tableau, Concept *concept) {
    if (!concept->verdict)
        concept->verdict =
            tableau_admits(tableau, NULL, concept) ? KNOWN_SATISFIABLE : KNOWN_UNSATISFIABLE;
    return concept->verdict == KNOWN_SATISFIABLE;
}

bool is_subsumed(Tableau *tableau, Concept *narrow, Concept *wide) {
    return !is_satisfiable(tableau,
                           concept_and(tableau->signature, CONCEPTS(narrow, wide->negation)));
}

// A counterexample that touches no individual can be added to the model of any facts.
bool may_hold_of_all(Tableau *tableau, Concept *concept) {
    tableau->apart_from = tableau->graph.clock;
    bool has_counterexample = tableau_admits(tableau, NULL, concept->negation);
    tableau->apart_from = 0;
    return !has_counterexample;
}

// Instances

// The entries of many objects may depend on one choice. One search then decides them all.
static void probe_sole_reason(Tableau *tableau, const Entry *entry) {
    Reasons reasons = entry->belief.reasons;
    Choice *choice = reasons && !reasons->next ? reasons->item : NULL;
    if (choice && choice->concept && !choice->is_probed)
        tableau_probe(tableau, choice);
}

static bool is_instance_of_all(Tableau *tableau, Individual *individual, Concepts concepts) {
    for (size_t i = 0; i < concepts.count; i++)
        if (!is_instance(tableau, individual, concepts.items[i]))
            return false;
    return true;
}

bool is_instance(Tableau *tableau, Individual *individual, Concept *concept) {
    if (individual->node && !is_value(individual) && concept->trigger) {
        Element *node = individual->node;
        bool is_own = true; // in every model
        for (; is_merged(node); node = node->merge->arcs[0].to)
            is_own &= !node->merge->belief.reasons;
        const Entry *entry = graph_find(node, concept->trigger);
        if (entry && is_own && !entry->belief.is_refuted)
            probe_sole_reason(tableau, entry);
        if (!entry || (is_own && entry->belief.is_refuted))
            return false;
        if (is_own && !entry->belief.reasons && concept->is_exact)
            return true;
    }
    return concept->kind == CONCEPT_AND ? is_instance_of_all(tableau, individual, concept->operands)
                                        : !tableau_admits(tableau, individual, concept->negation);
}

Individuals instances_of(Tableau *tableau, Concept *concept) {
    const Table *all = &tableau->signature->individuals;
    Individuals instances = {0};
    for (size_t i = 0; i < all->entries.count; i++) {
        Individual *individual = all->entries.items[i].value;
        if (individual->name.sort == RDF_IRI && is_instance(tableau, individual, concept))
            PUSH(&tableau->graph.context->arena, instances, individual);
    }
    return instances;
}

// Fillers

typedef struct {
    Individuals certain, doubtful;
} FillersInModel;

// Adds the node's individual, and those of the nodes that are merged into it.
static void add_names(Tableau *tableau, FillersInModel *found, const Element *node,
                      bool is_certain) {
    Individuals *list = is_certain ? &found->certain : &found->doubtful;
    if (node->individual && node->individual->name.sort != RDF_BLANK)
        PUSH(&tableau->graph.context->arena, *list, node->individual);
    FOR_ARCS (arc, graph_arcs(node, tableau->ontology->identity->inverse))
        if (arc->to->individual)
            add_names(tableau, found, arc->to, is_certain && !arc->edge->belief.reasons);
}

// ∀R.C, or for `identity` the concept itself.
static Concept *on_fillers(Tableau *tableau, Role *role, Concept *concept) {
    return role == tableau->ontology->identity ? concept
                                               : concept_all(tableau->signature, role, concept);
}

// The rules carry a marker to the fillers, along any chains and through unnamed objects.
static FillersInModel fillers_in_model(Tableau *tableau, Individual *subject, Role *role) {
    FillersInModel found = {0};
    tableau_suppose(tableau, subject, on_fillers(tableau, role, tableau->marker));
    size_t mark = ++tableau->mark_count;
    for (size_t i = 0; i < tableau->marked.count; i++) {
        Element *node = tableau->marked.items[i];
        const Entry *entry = graph_find(node, tableau->marker);
        if (entry && !is_merged(node) && node->mark != mark)
            add_names(tableau, &found, node, !entry->belief.reasons);
        node->mark = mark;
    }
    tableau_restore(tableau);
    return found;
}

Individuals fillers_of(Tableau *tableau, Individual *subject, Role *role) {
    FillersInModel found = fillers_in_model(tableau, subject, role);
    for (size_t i = 0; i < found.doubtful.count; i++) {
        Individual *filler = found.doubtful.items[i];
        Concept *other = concept_nominal(tableau->signature, filler)->negation;
        if (!tableau_admits(tableau, subject, on_fillers(tableau, role, other)))
            PUSH(&tableau->graph.context->arena, found.certain, filler);
    }
    return found.certain;
}

void warn_of_assumptions(Tableau *tableau) {
    if (!tableau->has_assumed)
        return;
    Context *context = tableau->graph.context;
    report_warning(context, tableau->span,
                   "the reasoner cannot tell whether any string meets all "
                   "the patterns on a value, so answers may be missing");
    report_help(context, "it tests patterns on literals, but does not compare one with another");
    tableau->has_assumed = false;
}
