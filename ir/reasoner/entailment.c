// Entailment. A fact missing from the model is not entailed. One that depends on no branching
// choice is. For any other, the tableau looks for a model without it.
#include "ir/reasoner/reasoner.h"

#include "ir/core/prologue.h"

bool is_satisfiable(Tableau *tableau, Concept *concept) {
    if (!concept->verdict)
        concept->verdict =
            tableau_admits(tableau, NULL, concept) ? KNOWN_SATISFIABLE : KNOWN_UNSATISFIABLE;
    return concept->verdict == KNOWN_SATISFIABLE;
}

bool is_subsumed(Tableau *tableau, Concept *narrow, Concept *wide) {
    Signature *signature = &tableau->ontology->signature;
    return !is_satisfiable(tableau, concept_and(signature, CONCEPTS(narrow, wide->negation)));
}

// The entries of many objects may depend on one choice. One search then decides them all.
static void probe_sole_reason(Tableau *tableau, const Entry *entry) {
    Reasons reasons = entry->claim.reasons;
    if (reasons && !reasons->next && !((Choice *)reasons->item)->is_probed)
        tableau_probe(tableau, reasons->item);
}

static bool is_instance_of_all(Tableau *tableau, Individual *individual, Concepts concepts) {
    for (size_t i = 0; i < concepts.count; i++)
        if (!is_instance(tableau, individual, concepts.items[i]))
            return false;
    return true;
}

bool is_instance(Tableau *tableau, Individual *individual, Concept *concept) {
    if (individual->node && concept->trigger) {
        const Entry *entry = graph_find(individual->node, concept->trigger);
        if (entry && !entry->is_refuted)
            probe_sole_reason(tableau, entry);
        if (!entry || entry->is_refuted)
            return false;
        if (!entry->claim.reasons && has_exact_trigger(concept))
            return true;
    }
    return concept->kind == CONCEPT_AND ? is_instance_of_all(tableau, individual, concept->operands)
                                        : !tableau_admits(tableau, individual, concept->negation);
}

Individuals instances_of(Tableau *tableau, Concept *concept) {
    const Table *all = &tableau->ontology->signature.individuals;
    Individuals instances = {0};
    for (size_t i = 0; i < all->entries.count; i++) {
        Individual *individual = all->entries.items[i].value;
        if (individual->name.sort == RDF_IRI && is_instance(tableau, individual, concept))
            PUSH(&tableau->graph.context->arena, instances, individual);
    }
    return instances;
}

// A set of nodes of the model, and the edges by which it grows.
typedef struct {
    Tableau *tableau;
    bool is_certain; // only by edges that every model has
    size_t mark;
    VECTOR(Element *) nodes;
} Neighbourhood;

static void visit(Neighbourhood *walk, Element *node) {
    if (node->mark != walk->mark)
        PUSH(&walk->tableau->graph.context->arena, walk->nodes, node);
    node->mark = walk->mark;
}

static void follow(Neighbourhood *walk, const Element *node, const Role *role) {
    FOR_ARCS (arc, graph_arcs(node, role))
        if (!walk->is_certain || !(arc->edge->claim.reasons || arc->edge->is_borrowed))
            visit(walk, arc->to);
}

static void add_equals(Neighbourhood *walk) {
    for (size_t i = 0; i < walk->nodes.count; i++)
        follow(walk, walk->nodes.items[i], walk->tableau->ontology->identity);
}

static Neighbourhood neighbours(Tableau *tableau, Element *subject, const Role *role,
                                bool is_certain) {
    Neighbourhood subjects = {tableau, is_certain, .mark = ++tableau->mark_count};
    visit(&subjects, subject);
    add_equals(&subjects);
    if (role == tableau->ontology->identity)
        return subjects;
    Neighbourhood objects = {tableau, is_certain, .mark = ++tableau->mark_count};
    for (size_t i = 0; i < subjects.nodes.count; i++)
        follow(&objects, subjects.nodes.items[i], role);
    add_equals(&objects);
    return objects;
}

static bool is_filler(Tableau *tableau, Individual *subject, Role *role, Individual *object) {
    Signature *signature = &tableau->ontology->signature;
    Concept *nominal = concept_nominal(signature, object);
    bool is_identity = role == tableau->ontology->identity;
    return !tableau_admits(
        tableau, subject,
        (is_identity ? nominal : concept_some(signature, role, nominal))->negation);
}

Individuals fillers_of(Tableau *tableau, Individual *subject, Role *role) {
    Arena *arena = &tableau->graph.context->arena;
    Individuals fillers = {0};
    if (!subject->node) { // no fact mentions it
        if (role == tableau->ontology->identity)
            PUSH(arena, fillers, subject);
        return fillers;
    }
    Neighbourhood possible = neighbours(tableau, subject->node, role, false);
    Neighbourhood certain = neighbours(tableau, subject->node, role, true);
    Individuals doubtful = {0};
    for (size_t i = 0; i < possible.nodes.count; i++) {
        const Element *node = possible.nodes.items[i];
        Individuals *list = node->mark == certain.mark ? &fillers : &doubtful;
        if (node->individual && node->individual->name.sort != RDF_BLANK)
            PUSH(arena, *list, node->individual);
    }
    for (size_t i = 0; i < doubtful.count; i++)
        if (is_filler(tableau, subject, role, doubtful.items[i]))
            PUSH(arena, fillers, doubtful.items[i]);
    return fillers;
}

static Text classes_of(const Element *node, Arena *arena) {
    enum { MOST = 8 };
    Buffer names = {.arena = arena};
    size_t count = 0;
    FOR_ENTRIES (entry, node) {
        const Concept *concept = entry->concept;
        bool is_negated = !concept->is_positive;
        Text iri = is_negated ? concept->negation->iri : concept->iri;
        if (iri.length && count++ < MOST)
            buffer_format(&names, "%s%s%.*s", count > 1 ? ", " : "", is_negated ? "not " : "",
                          TEXT_ARGUMENTS(iri_local_name(iri)));
    }
    return buffer_text(&names);
}

void refuse_inconsistency(const Tableau *tableau, const char *headline) {
    Context *context = tableau->graph.context;
    const Element *node = tableau->clash;
    const RdfTerm *name = node->origin ? &node->origin->name : NULL;
    Text who = !name || name->sort == RDF_BLANK ? TEXT("an object")
               : name->sort == RDF_IRI
                   ? text_format(&context->arena, "<%.*s>", TEXT_ARGUMENTS(name->text))
                   : text_format(&context->arena, "\"%.*s\"", TEXT_ARGUMENTS(name->text));
    report_error(context, tableau->span, "%s: there is a contradiction about %s%s", headline,
                 name && !node->individual ? "something related to " : "", who.bytes);
    Text classes = classes_of(node, &context->arena);
    if (classes.length)
        report_help(context, "that would be all of: %s", classes.bytes);
    context_stop(context);
}
