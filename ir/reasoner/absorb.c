// Absorption: an axiom becomes an unfolding of atoms, so that it costs nothing where they are
// absent, and no choice where it is a Horn clause.
#include "ir/reasoner/ontology.h"

static void unfold(Ontology *ontology, Concept *trigger, Concept *consequence) {
    PUSH(&ontology->signature.context->arena, trigger->unfolding, consequence);
}

// The trigger with the least to unfold carries the rule, and the others guard it.
static void add_rule(Ontology *ontology, Concepts triggers, Concept *consequence) {
    Concept *carrier = triggers.count ? triggers.items[0] : ontology->everything;
    for (size_t i = 1; i < triggers.count; i++) {
        Concept *guard = triggers.items[i];
        if (guard->unfolding.count <= carrier->unfolding.count) {
            guard = carrier;
            carrier = triggers.items[i];
        }
        consequence = concept_guarded(&ontology->signature, guard, consequence);
    }
    unfold(ontology, carrier, consequence);
}

// Leaves out the trigger that every object has.
static Concepts triggers_of(Ontology *ontology, Concepts concepts) {
    Concepts triggers = {0};
    for (size_t i = 0; i < concepts.count; i++) {
        Concept *trigger = trigger_of(ontology, concepts.items[i]);
        if (trigger != ontology->everything)
            PUSH(&ontology->signature.context->arena, triggers, trigger);
    }
    return triggers;
}

// C ⊓ D ⊑ X
static Concept *trigger_of_and(Ontology *ontology, Concepts operands) {
    Concepts triggers = triggers_of(ontology, operands);
    if (triggers.count < 2)
        return triggers.count ? triggers.items[0] : ontology->everything;
    Concept *trigger = concept_fresh(&ontology->signature);
    add_rule(ontology, triggers, trigger);
    return trigger;
}

// C ⊑ X and D ⊑ X
static Concept *trigger_of_or(Ontology *ontology, Concepts operands) {
    Concepts triggers = triggers_of(ontology, operands);
    if (triggers.count < operands.count)
        return ontology->everything;
    Concept *trigger = concept_fresh(&ontology->signature);
    for (size_t i = 0; i < triggers.count; i++)
        unfold(ontology, triggers.items[i], trigger);
    return trigger;
}

// ∃R.C ⊑ X is C ⊑ ∀R⁻.X
static Concept *trigger_of_some(Ontology *ontology, Role *role, Concept *filler) {
    Signature *signature = &ontology->signature;
    Concept *of_filler = trigger_of(ontology, filler);
    if (of_filler == ontology->everything) {
        if (!role->domain)
            role->domain = concept_fresh(signature);
        return role->domain;
    }
    Concept *trigger = concept_fresh(signature);
    unfold(ontology, of_filler, concept_all(signature, role->inverse, trigger));
    return trigger;
}

static Concept *new_trigger(Ontology *ontology, Concept *concept) {
    switch (concept->kind) {
    case CONCEPT_ATOM:
    case CONCEPT_NOMINAL:
        return concept;
    case CONCEPT_BOTTOM:
        return concept_fresh(&ontology->signature);
    case CONCEPT_AND:
        return trigger_of_and(ontology, concept->operands);
    case CONCEPT_OR:
        return trigger_of_or(ontology, concept->operands);
    case CONCEPT_SOME:
        return trigger_of_some(ontology, concept->role, concept->filler);
    default:
        return ontology->everything;
    }
}

Concept *trigger_of(Ontology *ontology, Concept *concept) {
    if (!concept->trigger)
        concept->trigger = new_trigger(ontology, concept);
    return concept->trigger;
}

// ¬C ⊔ D is C ⊑ D. A disjunct whose negation has no exact trigger stays on the right, and its
// trigger serves only where there is no better one.
static void absorb_clause(Ontology *ontology, Concepts disjuncts) {
    Arena *arena = &ontology->signature.context->arena;
    Concepts exact = {0};
    Concepts inexact = {0};
    Concepts kept = {0};
    for (size_t i = 0; i < disjuncts.count; i++) {
        Concept *negation = disjuncts.items[i]->negation;
        if (has_exact_trigger(negation)) {
            PUSH(arena, exact, negation);
        } else {
            PUSH(arena, inexact, negation);
            PUSH(arena, kept, disjuncts.items[i]);
        }
    }
    add_rule(ontology, triggers_of(ontology, exact.count ? exact : inexact),
             concept_or(&ontology->signature, kept));
}

void absorb_axioms(Ontology *ontology) {
    while (ontology->absorbed < ontology->axioms.count) {
        Concept *axiom = ontology->axioms.items[ontology->absorbed++].concept;
        Concepts clauses = concept_parts(&axiom, CONCEPT_AND);
        for (size_t i = 0; i < clauses.count; i++)
            absorb_clause(ontology, concept_parts(&clauses.items[i], CONCEPT_OR));
    }
}
