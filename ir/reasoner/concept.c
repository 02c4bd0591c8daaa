// Constructors that simplify, and make each concept once, together with its negation.
#include "ir/reasoner/concept.h"

#include <stdlib.h>

static Arena *arena_of(const Signature *signature) {
    return &signature->context->arena;
}

static Concept *new_pair(Signature *signature, ConceptKind kind) {
    Concept *pair = NEW_ARRAY(arena_of(signature), Concept, 2);
    for (unsigned i = 0; i < 2; i++)
        pair[i] = (Concept){kind + i, signature->concept_count++, .negation = &pair[1 - i]};
    pair->is_positive = true;
    return pair;
}

void signature_start(Signature *signature, Context *context) {
    *signature = (Signature){.context = context};
    signature->top = new_pair(signature, CONCEPT_TOP);
    signature->top->negation->is_positive = true;
}

static Text key_of(Signature *signature, const RdfTerm *name) {
    if (name->sort == RDF_IRI)
        return name->text;
    return name->sort == RDF_BLANK ? text_join(arena_of(signature), TEXT("_:"), name->text)
                                   : value_key(arena_of(signature), name);
}

Individual *individual_named(Signature *signature, const RdfTerm *name) {
    Arena *arena = arena_of(signature);
    Text key = key_of(signature, name);
    Individual *individual = table_get(&signature->individuals, key);
    if (individual)
        return individual;
    individual = NEW(arena, Individual);
    individual->name = (RdfTerm){.sort = name->sort, .text = text_copy(arena, name->text)};
    if (is_value(individual)) {
        individual->name.datatype = text_copy(arena, name->datatype);
        individual->name.language = text_copy(arena, name->language);
    }
    table_set(arena, &signature->individuals, name->sort == RDF_IRI ? individual->name.text : key,
              individual);
    return individual;
}

Role *role_fresh(Signature *signature) {
    Role *pair = NEW_ARRAY(arena_of(signature), Role, 2);
    for (unsigned i = 0; i < 2; i++)
        pair[i] = (Role){signature->role_count++, .inverse = &pair[1 - i]};
    return pair;
}

static void name_role(Signature *signature, Role *role, Text iri) {
    PUSH(arena_of(signature), role->names, iri);
    table_set(arena_of(signature), &signature->roles, iri, role);
}

Role *role_named(Signature *signature, Text iri) {
    Role *role = table_get(&signature->roles, iri);
    if (!role) {
        role = role_fresh(signature);
        name_role(signature, role, text_copy(arena_of(signature), iri));
    }
    return role;
}

void role_merge(Signature *signature, Role *kept, Role *other) {
    for (int side = 0; side < 2 && kept != other; side++) {
        spend(signature->context, other->names.count, (Span){0});
        for (size_t i = 0; i < other->names.count; i++)
            name_role(signature, kept, other->names.items[i]);
        kept = kept->inverse;
        other = other->inverse;
    }
}

static Concept *new_named(Signature *signature, Table *table, ConceptKind kind, Text iri) {
    Concept *concept = new_pair(signature, kind);
    concept->iri = text_copy(arena_of(signature), iri);
    table_set(arena_of(signature), table, concept->iri, concept);
    return concept;
}

Concept *concept_named(Signature *signature, Text iri) {
    if (text_equal(iri, TEXT(OWL "Thing")) || text_equal(iri, TEXT(RDFS "Resource")))
        return signature->top;
    if (text_equal(iri, TEXT(OWL "Nothing")))
        return signature->top->negation;
    Concept *atom = table_get(&signature->atoms, iri);
    return atom ? atom : new_named(signature, &signature->atoms, CONCEPT_ATOM, iri);
}

Concept *concept_datatype(Signature *signature, Text iri) {
    if (text_equal(iri, TEXT(RDFS "Literal")))
        return signature->top;
    Concept *datatype = table_get(&signature->datatypes, iri);
    if (datatype)
        return datatype;
    datatype = new_named(signature, &signature->datatypes, CONCEPT_DATATYPE, iri);
    datatype->cells = cells_of_datatype(signature->context, &signature->values, datatype->iri);
    datatype->negation->cells = ~datatype->cells;
    datatype->has_datatype = datatype->negation->has_datatype = true;
    return datatype;
}

Concept *concept_fresh(Signature *signature) {
    return new_pair(signature, CONCEPT_ATOM);
}

Concept *concept_nominal(Signature *signature, Individual *individual) {
    if (!individual->nominal) {
        individual->nominal = new_pair(signature, CONCEPT_NOMINAL);
        individual->nominal->individual = individual->nominal->negation->individual = individual;
    }
    return individual->nominal;
}

// A compound's key is the addresses of its parts. Only the order of insertion is ever observed.
static Concept *find_compound(Signature *signature, const void *parts, size_t count) {
    return table_get(&signature->compounds, (Text){parts, count * sizeof(void *)});
}

static Concept *new_compound(Signature *signature, ConceptKind kind, const void *parts,
                             size_t count) {
    Concept *concept = new_pair(signature, kind);
    Text key = text_copy(arena_of(signature), (Text){parts, count * sizeof(void *)});
    table_set(arena_of(signature), &signature->compounds, key, concept);
    return concept;
}

static int by_id(const void *left, const void *right) {
    uint32_t first = (*(Concept *const *)left)->id;
    uint32_t second = (*(Concept *const *)right)->id;
    return (first > second) - (first < second);
}

static Concepts negations(Signature *signature, Concepts concepts) {
    Concepts negated = {NEW_ARRAY(arena_of(signature), Concept *, concepts.count), concepts.count,
                        concepts.count};
    for (size_t i = 0; i < concepts.count; i++)
        negated.items[i] = concepts.items[i]->negation;
    return negated;
}

// Sorted, so that a concept stands beside its copies and its negation.
static Concepts flat_conjuncts(Signature *signature, Concepts operands) {
    Concepts flat = {0};
    for (size_t i = 0; i < operands.count; i++) {
        Concepts parts = concept_parts(&operands.items[i], CONCEPT_AND);
        for (size_t j = 0; j < parts.count; j++)
            if (parts.items[j] != signature->top)
                PUSH(arena_of(signature), flat, parts.items[j]);
    }
    if (flat.count)
        qsort(flat.items, flat.count, sizeof *flat.items, by_id);
    return flat;
}

static Concept *new_and(Signature *signature, Concepts operands) {
    Concept *concept = new_compound(signature, CONCEPT_AND, operands.items, operands.count);
    Concept *negation = concept->negation;
    concept->operands = operands;
    negation->operands = negations(signature, operands);
    negation->is_positive = true;
    for (size_t i = 0; i < operands.count; i++) {
        concept->is_positive &= operands.items[i]->is_positive;
        negation->is_positive &= operands.items[i]->negation->is_positive;
        negation->has_datatype = concept->has_datatype |= operands.items[i]->has_datatype;
    }
    return concept;
}

Concept *concept_and(Signature *signature, Concepts operands) {
    Concepts flat = flat_conjuncts(signature, operands);
    size_t count = 0;
    for (size_t i = 0; i < flat.count; i++) {
        Concept *previous = count ? flat.items[count - 1] : signature->top;
        if (flat.items[i] == previous->negation)
            return signature->top->negation;
        if (flat.items[i] != previous)
            flat.items[count++] = flat.items[i];
    }
    flat.count = count;
    if (count < 2)
        return count ? flat.items[0] : signature->top;
    Concept *known = find_compound(signature, flat.items, count);
    return known ? known : new_and(signature, flat);
}

Concept *concept_or(Signature *signature, Concepts operands) {
    return concept_and(signature, negations(signature, operands))->negation;
}

Concept *concept_some(Signature *signature, Role *role, Concept *filler) {
    if (filler->kind == CONCEPT_BOTTOM)
        return filler;
    const void *parts[] = {role, filler};
    Concept *some = find_compound(signature, parts, 2);
    if (some)
        return some;
    some = new_compound(signature, CONCEPT_SOME, parts, 2);
    some->role = some->negation->role = role;
    some->filler = filler;
    some->negation->filler = filler->negation;
    some->is_positive = filler->is_positive;
    some->has_datatype = some->negation->has_datatype = filler->has_datatype;
    return some;
}

Concept *concept_all(Signature *signature, Role *role, Concept *filler) {
    return concept_some(signature, role, filler->negation)->negation;
}

Concept *concept_guarded(Signature *signature, Concept *guard, Concept *consequence) {
    Concept *guarded = new_pair(signature, CONCEPT_GUARDED);
    guard->is_guard = true;
    PUSH(arena_of(signature), guarded->operands, guard);
    PUSH(arena_of(signature), guarded->operands, consequence);
    return guarded;
}
