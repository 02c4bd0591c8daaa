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

// An edge puts the `start` of its own role on a node. Those of wider roles follow by unfolding.
static Concept *start_of(Ontology *ontology, Role *role) {
    Signature *signature = &ontology->signature;
    RoleList pending = {0};
    if (!role->start) {
        role->start = concept_fresh(signature);
        PUSH(&signature->context->arena, pending, role);
    }
    for (size_t i = 0; i < pending.count; i++)
        for (size_t j = 0; j < pending.items[i]->subs.count; j++) {
            Role *sub = pending.items[i]->subs.items[j];
            if (!sub->start) {
                sub->start = concept_fresh(signature);
                PUSH(&signature->context->arena, pending, sub);
            }
            unfold(ontology, sub->start, pending.items[i]->start);
        }
    return role->start;
}

typedef VECTOR(RoleList) ChainParts;

// The chains whose paths may start with an edge that is not the role's own.
static ChainParts foreign_starts(Ontology *ontology, Role *role) {
    Signature *signature = &ontology->signature;
    RoleList subs = role->is_composite ? role_descendants(signature, role) : (RoleList){0};
    ChainParts found = {0};
    for (size_t i = 0; i < subs.count; i++)
        for (size_t j = 0; j < subs.items[i]->chains.count; j++)
            if (!role_within(signature, subs.items[i]->chains.items[j].parts.items[0], role))
                PUSH(&signature->context->arena, found, subs.items[i]->chains.items[j].parts);
    return found;
}

static Concept *domain_of(Ontology *ontology, Role *role) {
    Signature *signature = &ontology->signature;
    if (role->domain)
        return role->domain;
    ChainParts chains = foreign_starts(ontology, role);
    if (!chains.count)
        return role->domain = start_of(ontology, role);
    role->domain = concept_fresh(signature);
    unfold(ontology, start_of(ontology, role), role->domain);
    for (size_t i = 0; i < chains.count; i++) {
        Concept *path = signature->top;
        for (size_t j = chains.items[i].count; j-- > 0;)
            trigger_of(ontology, path = concept_some(signature, chains.items[i].items[j], path));
        unfold(ontology, path->trigger, role->domain);
    }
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

// Domains and ranges

// Whether unfolding the first gives the second, as far as a short look shows.
static bool unfolds_to(const Concept *known, const Concept *wanted, size_t *steps) {
    Concepts next = known->kind == CONCEPT_AND    ? known->operands
                    : known->kind == CONCEPT_ATOM ? known->unfolding
                                                  : (Concepts){0};
    for (size_t i = 0; known != wanted && i < next.count && *steps; i++) {
        --*steps;
        if (unfolds_to(next.items[i], wanted, steps))
            return true;
    }
    return known == wanted;
}

static bool has_domain(Ontology *ontology, Role *role, const Concept *domain) {
    enum { MOST_STEPS = 200 };
    RoleList ancestors = role_ancestors(&ontology->signature, role);
    for (size_t i = 0; i < ancestors.count; i++)
        for (size_t j = 0; j < ancestors.items[i]->domains.count; j++)
            if (unfolds_to(ancestors.items[i]->domains.items[j], domain, &(size_t){MOST_STEPS}))
                return true;
    return false;
}

// Most chains start with a role that has the domain already, and so need not be followed for it.
static void absorb_domain(Ontology *ontology, Role *role, Concept *domain) {
    ChainParts chains = foreign_starts(ontology, role);
    bool needs_chains = false;
    for (size_t i = 0; i < chains.count && !needs_chains; i++)
        needs_chains = !has_domain(ontology, chains.items[i].items[0], domain);
    unfold(ontology, (needs_chains ? domain_of : start_of)(ontology, role), domain);
}

// If the clause is ∃R.⊤ ⊑ C or ⊤ ⊑ ∀R⁻.C, adds C to the role's `domains` and gives the role.
static Role *take_as_domain(Ontology *ontology, Concepts disjuncts) {
    Role *role = NULL;
    Concept *domain = NULL;
    for (size_t i = 0; i < disjuncts.count && disjuncts.count <= 2; i++) {
        const Concept *all = disjuncts.items[i];
        if (all->kind != CONCEPT_ALL)
            continue;
        if (disjuncts.count == 1 && all->role->fillers == FILLERS_OBJECTS) {
            role = all->role->inverse;
            domain = all->filler;
        } else if (disjuncts.count == 2 && all->filler->kind == CONCEPT_BOTTOM &&
                   disjuncts.items[1 - i]->is_positive) {
            role = all->role;
            domain = disjuncts.items[1 - i];
        }
    }
    if (role)
        PUSH(&ontology->signature.context->arena, role->domains, domain);
    return role;
}

// Definitions. Of A ≡ C, the half C ⊑ A is the costly one, and it is needed only if another axiom
// or a question tests for A. Otherwise any model can be given A wherever it has C.

// Notes the atoms that stand negatively in the concept.
static void note_tests(Ontology *ontology, Concept *concept) {
    ConceptKind kind = concept->kind;
    if (concept->is_tested)
        return;
    concept->is_tested = true;
    if (kind == CONCEPT_NOT_ATOM)
        PUSH(&ontology->signature.context->arena, ontology->tested, concept->negation);
    else if (kind == CONCEPT_AT_MOST)
        absorb_question(ontology, concept->filler);
    else if (is_existential(concept) || kind == CONCEPT_ALL)
        note_tests(ontology, concept->filler);
    for (size_t i = 0; (kind == CONCEPT_AND || kind == CONCEPT_OR) && i < concept->operands.count;
         i++)
        note_tests(ontology, concept->operands.items[i]);
}

void absorb_question(Ontology *ontology, Concept *concept) {
    note_tests(ontology, concept);
    note_tests(ontology, concept->negation);
}

// (C ⊔ D) ⊑ A is two clauses, as each may have a trigger though the union has none.
static void absorb_tested_definition(Ontology *ontology, Concept *atom) {
    Concepts ways = concept_parts(&atom->definition, CONCEPT_OR);
    for (size_t i = 0; i < ways.count; i++) {
        Concept *clause = concept_or(&ontology->signature, CONCEPTS(ways.items[i]->negation, atom));
        note_tests(ontology, clause);
        absorb_clause(ontology, concept_parts(&clause, CONCEPT_OR));
    }
}

static void absorb_definitions(Ontology *ontology) {
    for (size_t i = 0; i < ontology->defined.count; i++) {
        Concept *atom = ontology->defined.items[i];
        unfold(ontology, atom, atom->definition);
        note_tests(ontology, atom->definition);
    }
    for (size_t i = 0; i < ontology->tested.count; i++)
        if (ontology->tested.items[i]->definition)
            absorb_tested_definition(ontology, ontology->tested.items[i]);
    ontology->defined.count = ontology->tested.count = 0;
}

void absorb_axioms(Ontology *ontology) {
    typedef struct {
        Role *role;
        Concept *concept;
    } RoleDomain;
    VECTOR(RoleDomain) domains = {0};
    while (ontology->absorbed < ontology->axioms.count) {
        Axiom axiom = ontology->axioms.items[ontology->absorbed++];
        Concepts clauses = concept_parts(&axiom.concept, CONCEPT_AND);
        for (size_t i = 0; i < clauses.count && !axiom.is_of_definition; i++) {
            Concepts disjuncts = concept_parts(&clauses.items[i], CONCEPT_OR);
            Role *role = take_as_domain(ontology, disjuncts);
            note_tests(ontology, clauses.items[i]);
            if (role)
                PUSH(&ontology->signature.context->arena, domains,
                     ((RoleDomain){role, role->domains.items[role->domains.count - 1]}));
            else
                absorb_clause(ontology, disjuncts);
        }
    }
    absorb_definitions(ontology);
    for (size_t i = 0; i < domains.count; i++)
        absorb_domain(ontology, domains.items[i].role, domains.items[i].concept);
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
