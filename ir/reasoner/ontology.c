// From the terms of concepts.def to concepts, axioms and facts.
#include "ir/reasoner/ontology.h"

Ontology *ontology_new(Context *context) {
    Ontology *ontology = NEW(&context->arena, Ontology);
    signature_start(&ontology->signature, context);
    ontology->identity = role_fresh(&ontology->signature);
    ontology->identity->inverse = ontology->identity;
    ontology->everything = concept_fresh(&ontology->signature);
    return ontology;
}

bool is_built_in(Text iri) {
    return text_starts_with(iri, TEXT(RDF)) || text_starts_with(iri, TEXT(RDFS)) ||
           text_starts_with(iri, TEXT(OWL));
}

bool is_data_range(const Term *concept) {
    if (concept->op == OP_RDF)
        return concept->rdf->sort == RDF_LITERAL || is_datatype(concept->rdf->text);
    bool is_restriction = concept->op == OP_SOME || concept->op == OP_ONLY;
    return !is_restriction && concept->count && is_data_range(concept->arguments[0]);
}

Role *ontology_role(Ontology *ontology, const Term *role) {
    return role->op == OP_INVERSE ? ontology_role(ontology, role->arguments[0])->inverse
                                  : role_named(&ontology->signature, role->rdf->text);
}

static bool is_top_or_bottom(const Term *concept) {
    return is_iri(concept, TEXT(OWL "Thing")) || is_iri(concept, TEXT(OWL "Nothing")) ||
           is_iri(concept, TEXT(RDFS "Resource"));
}

static bool settle_fillers(Role *role, Fillers fillers) {
    if (!role->fillers)
        role->fillers = fillers;
    return role->fillers == fillers;
}

static const Term *misfit(Ontology *ontology, const Term *concept, bool wants_data);

static const Term *misfit_in_restriction(Ontology *ontology, const Term *restriction) {
    const Term *filler = restriction->arguments[1];
    Role *role = ontology_role(ontology, restriction->arguments[0]);
    bool is_data = is_data_range(filler);
    if (is_top_or_bottom(filler))
        return NULL;
    if (!settle_fillers(role, is_data ? FILLERS_DATA : FILLERS_OBJECTS))
        return filler;
    return misfit(ontology, filler, is_data);
}

static const Term *misfit(Ontology *ontology, const Term *concept, bool wants_data) {
    spend(ontology->signature.context, 1, concept->span);
    if (concept->op == OP_RDF)
        return is_data_range(concept) == wants_data ? NULL : concept;
    if (concept->op == OP_SOME || concept->op == OP_ONLY)
        return wants_data ? concept : misfit_in_restriction(ontology, concept);
    const Term *found = NULL;
    for (size_t i = 0; i < concept->count && !found; i++)
        found = misfit(ontology, concept->arguments[i], wants_data);
    return found;
}

const Term *ontology_misfit(Ontology *ontology, const Term *concept) {
    return misfit(ontology, concept, false);
}

static Concept *nominal_of(Ontology *ontology, const RdfTerm *name) {
    return concept_nominal(&ontology->signature, individual_named(&ontology->signature, name));
}

static Concepts operands_of(Ontology *ontology, const Term *concept) {
    Concepts operands = {0};
    FOR_ARGUMENTS (argument, concept) {
        Concept *operand = concept->op == OP_ONE_OF ? nominal_of(ontology, argument->rdf)
                                                    : ontology_concept(ontology, argument);
        PUSH(&ontology->signature.context->arena, operands, operand);
    }
    return operands;
}

Concept *ontology_concept(Ontology *ontology, const Term *concept) {
    Signature *signature = &ontology->signature;
    spend(signature->context, 1, concept->span);
    switch (concept->op) {
    case OP_RDF:
        return is_datatype(concept->rdf->text) ? concept_datatype(signature, concept->rdf->text)
                                               : concept_named(signature, concept->rdf->text);
    case OP_INTERSECTION_OF:
        return concept_and(signature, operands_of(ontology, concept));
    case OP_COMPLEMENT_OF:
        return ontology_concept(ontology, concept->arguments[0])->negation;
    case OP_SOME:
    case OP_ONLY: {
        Role *role = ontology_role(ontology, concept->arguments[0]);
        Concept *filler = ontology_concept(ontology, concept->arguments[1]);
        return (concept->op == OP_SOME ? concept_some : concept_all)(signature, role, filler);
    }
    default:
        return concept_or(signature, operands_of(ontology, concept));
    }
}

static void add_inclusion(Ontology *ontology, Concept *narrow, Concept *wide, const Term *source) {
    Axiom axiom = {concept_or(&ontology->signature, CONCEPTS(narrow->negation, wide)), source};
    if (axiom.concept->kind != CONCEPT_TOP)
        PUSH(&ontology->signature.context->arena, ontology->axioms, axiom);
}

static void add_membership(Ontology *ontology, const RdfTerm *subject, Text class) {
    Signature *signature = &ontology->signature;
    if (text_equal(class, TEXT(OWL "NamedIndividual")) && !table_get(&signature->atoms, class))
        class = TEXT(OWL "Thing");
    bool is_of_individuals =
        text_equal(class, TEXT(OWL "Thing")) || text_equal(class, TEXT(OWL "Nothing"));
    if (is_built_in(class) && !is_of_individuals && !table_get(&signature->atoms, class))
        return;
    Individual *individual = individual_named(signature, subject);
    Concept *atom = concept_named(signature, class);
    if (atom->kind == CONCEPT_ATOM)
        PUSH(&signature->context->arena, atom->members, individual);
    else if (atom->kind == CONCEPT_BOTTOM)
        add_inclusion(ontology, concept_nominal(signature, individual), atom, NULL);
}

static void add_pair(Ontology *ontology, const RdfTerm *subject, Role *role,
                     const RdfTerm *object) {
    Pair pair = {individual_named(&ontology->signature, subject), NULL};
    pair.object = individual_named(&ontology->signature, object);
    settle_fillers(role, is_value(pair.object) ? FILLERS_DATA : FILLERS_OBJECTS);
    PUSH(&ontology->signature.context->arena, role->pairs, pair);
}

static void add_difference(Ontology *ontology, const RdfTerm *subject, const RdfTerm *object) {
    Concept *first = nominal_of(ontology, subject);
    add_inclusion(ontology, first, nominal_of(ontology, object)->negation, NULL);
}

void ontology_add_fact(Ontology *ontology, const RdfTerm *subject, Text property,
                       const RdfTerm *object) {
    if (text_equal(property, TEXT(RDF "type")) && object->sort == RDF_IRI)
        add_membership(ontology, subject, object->text);
    else if (text_equal(property, TEXT(OWL "sameAs")) && object->sort != RDF_LITERAL)
        add_pair(ontology, subject, ontology->identity, object);
    else if (text_equal(property, TEXT(OWL "differentFrom")))
        add_difference(ontology, subject, object);
    else if (!is_built_in(property) || table_get(&ontology->signature.roles, property))
        add_pair(ontology, subject, role_named(&ontology->signature, property), object);
}

static size_t name_count(const Role *role) {
    return role->names.count + role->inverse->names.count;
}

// A role that is its own inverse is beyond ALCOI.
static bool add_same_role(Ontology *ontology, const Term *axiom) {
    Role *left = ontology_role(ontology, axiom->arguments[0]);
    Role *right = ontology_role(ontology, axiom->arguments[1]);
    if (left == right->inverse)
        return false;
    bool keeps_left = name_count(left) >= name_count(right);
    role_merge(&ontology->signature, keeps_left ? left : right, keeps_left ? right : left);
    return true;
}

static bool add_concept_axiom(Ontology *ontology, const Term *axiom) {
    if (ontology_misfit(ontology, axiom))
        return false;
    Concept *left = ontology_concept(ontology, axiom->arguments[0]);
    Concept *right = ontology_concept(ontology, axiom->arguments[1]);
    add_inclusion(ontology, left, right, axiom);
    if (axiom->op == OP_EQUIVALENCE)
        add_inclusion(ontology, right, left, axiom);
    return true;
}

static bool add_stated_fact(Ontology *ontology, const Term *fact) {
    Text property = fact->arguments[1]->rdf->text;
    if (text_starts_with(property, TEXT(RDFS)))
        role_named(&ontology->signature, property);
    ontology_add_fact(ontology, fact->arguments[0]->rdf, property, fact->arguments[2]->rdf);
    return true;
}

// Roles get their names before anything uses them, and axioms say more of fillers than facts do.
void ontology_add_axioms(Ontology *ontology, Terms axioms, Terms *misfits) {
    static bool (*const stages[])(Ontology *, const Term *) = {add_same_role, add_concept_axiom,
                                                               add_stated_fact};
    for (int stage = 0; stage < (int)COUNT_OF(stages); stage++)
        FOR_TERMS (axiom, axioms) {
            int own_stage = axiom->op == OP_SAME_ROLE ? 0 : axiom->op == OP_FACT ? 2 : 1;
            if (own_stage == stage && !stages[stage](ontology, axiom))
                terms_add(ontology->signature.context, misfits, axiom);
        }
}
