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

// An edge puts the domain of its own role on its start. The domains of wider roles, and of those
// that chains lead to, follow by unfolding.
static void unfold_to_domain(Ontology *ontology, Role *role, RoleList *pending) {
    Signature *signature = &ontology->signature;
    for (size_t i = 0; i < role->subs.count; i++) {
        Role *sub = role->subs.items[i];
        if (!sub->domain) {
            sub->domain = concept_fresh(signature);
            PUSH(&signature->context->arena, *pending, sub);
        }
        unfold(ontology, sub->domain, role->domain);
    }
    for (size_t i = 0; i < role->chains.count; i++) {
        RoleList parts = role->chains.items[i].parts;
        if (role_within(signature, parts.items[0], role))
            continue;
        Concept *start = signature->top;
        for (size_t j = parts.count; j-- > 0;)
            trigger_of(ontology, start = concept_some(signature, parts.items[j], start));
        unfold(ontology, start->trigger, role->domain);
    }
}

static Concept *domain_of(Ontology *ontology, Role *role) {
    RoleList pending = {0};
    if (!role->domain) {
        role->domain = concept_fresh(&ontology->signature);
        unfold_to_domain(ontology, role, &pending);
    }
    for (size_t i = 0; i < pending.count; i++)
        unfold_to_domain(ontology, pending.items[i], &pending);
    return role->domain;
}

// ∃R.C ⊑ X is C ⊑ ∀R⁻.X
static Concept *trigger_of_some(Ontology *ontology, Role *role, Concept *filler) {
    Signature *signature = &ontology->signature;
    Concept *of_filler = trigger_of(ontology, filler);
    if (of_filler == ontology->everything)
        return domain_of(ontology, role);
    Concept *trigger = concept_fresh(signature);
    unfold(ontology, of_filler, concept_all(signature, role->inverse, trigger));
    return trigger;
}

static Concept *new_trigger(Ontology *ontology, Concept *concept) {
    if (concept->is_data)
        return ontology->everything;
    switch (concept->kind) {
    case CONCEPT_ATOM:
    case CONCEPT_SELF:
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
    case CONCEPT_AT_LEAST:
        return trigger_of(ontology,
                          concept_some(&ontology->signature, concept->role, concept->filler));
    default:
        return ontology->everything;
    }
}

Concept *trigger_of(Ontology *ontology, Concept *concept) {
    if (!concept->trigger)
        concept->trigger = new_trigger(ontology, concept);
    return concept->trigger;
}

// ¬C ⊔ D is C ⊑ D. A disjunct whose negation has no exact trigger stays on the right. Its trigger
// still guards the rule, where that may spare a choice or there is no other.
static void absorb_clause(Ontology *ontology, Concepts disjuncts) {
    Arena *arena = &ontology->signature.context->arena;
    Concepts conditions = {0};
    Concepts kept = {0};
    for (size_t i = 0; i < disjuncts.count; i++) {
        if (disjuncts.items[i]->negation->is_exact)
            PUSH(arena, conditions, disjuncts.items[i]->negation);
        else
            PUSH(arena, kept, disjuncts.items[i]);
    }
    bool wants_guards = !conditions.count || kept.count > 1;
    for (size_t i = 0; wants_guards && i < kept.count; i++)
        PUSH(arena, conditions, kept.items[i]->negation);
    add_rule(ontology, triggers_of(ontology, conditions), concept_or(&ontology->signature, kept));
}

void absorb_axioms(Ontology *ontology) {
    while (ontology->absorbed < ontology->axioms.count) {
        Concept *axiom = ontology->axioms.items[ontology->absorbed++].concept;
        Concepts clauses = concept_parts(&axiom, CONCEPT_AND);
        for (size_t i = 0; i < clauses.count; i++)
            absorb_clause(ontology, concept_parts(&clauses.items[i], CONCEPT_OR));
    }
}

// Targets

// ∀R1.…∀Rn.C
static Concept *along(Signature *signature, RoleChain chain, RoleList parts, Concept *end) {
    for (size_t i = parts.count; i-- > 0;)
        end =
            (chain.is_irregular ? concept_all_edges : concept_all)(signature, parts.items[i], end);
    return end;
}

// The paths of R are those of an automaton with two states: `start` is ∀R.C, and `end` implies C.
// A chain R ∘ S leads from `end` to `end`, S ∘ R from `start` to `start`, R ∘ R from `end` back to
// `start`, and any other from `start` to `end`. Each S has an automaton of its own.
static void add_transition(Ontology *ontology, RoleChain chain, Concept *start, Concept *end) {
    ChainShape shape = chain_shape(&ontology->signature, chain, start->role);
    unfold(ontology, shape.starts_with_role ? end : start,
           along(&ontology->signature, chain, shape.middle, shape.ends_with_role ? start : end));
}

static Concept *end_of_paths(Ontology *ontology, Concept *all) {
    Signature *signature = &ontology->signature;
    Concept *end = concept_fresh(signature);
    RoleList subs = role_descendants(signature, all->role);
    unfold(ontology, end, all->filler);
    for (size_t i = 0; i < subs.count; i++) {
        Role *sub = subs.items[i];
        if (role_within(signature, all->role, sub))
            for (size_t j = 0; j < sub->chains.count; j++)
                add_transition(ontology, sub->chains.items[j], all, end);
        else if (sub->chains.count)
            unfold(ontology, all, concept_all(signature, sub, end));
    }
    return end;
}

// A model has an atom only where a label does, so atoms are counted as they stand. For any other C,
// ≤n R.C counts a new atom X, and implies ∀R.(¬C ⊔ X). That is the choose rule.
static Concept *counted_by(Ontology *ontology, Concept *at_most) {
    Signature *signature = &ontology->signature;
    Concept *filler = at_most->filler;
    if (filler->kind == CONCEPT_ATOM || filler->kind == CONCEPT_TOP)
        return filler;
    Concept *atom = concept_fresh(signature);
    atom->is_data = atom->negation->is_data = filler->is_data;
    atom->target = filler;
    Concept *either = concept_or(signature, CONCEPTS(filler->negation, atom));
    unfold(ontology, at_most, concept_all_edges(signature, at_most->role, either));
    return atom;
}

Concept *target_of(Ontology *ontology, Concept *concept) {
    if (concept->target)
        return concept->target;
    if (concept->kind == CONCEPT_ALL)
        return concept->target =
                   concept->role->is_composite ? end_of_paths(ontology, concept) : concept->filler;
    concept->target = counted_by(ontology, concept);
    concept->target->is_counted = true;
    return concept->target;
}
