// Constructors that simplify, and make each concept once, together with its negation.
#include "ir/reasoner/concept.h"

#include <stdlib.h>

static Concept *new_pair(Signature *signature, ConceptKind kind) {
    Concept *pair = NEW_ARRAY(signature_arena(signature), Concept, 2);
    for (unsigned i = 0; i < 2; i++)
        pair[i] = (Concept){kind + i, signature->concept_count++, .negation = &pair[1 - i]};
    return pair;
}

void signature_start(Signature *signature, Context *context) {
    *signature = (Signature){.context = context};
    signature->top = new_pair(signature, CONCEPT_TOP);
    for (Concept *end = signature->top; end < signature->top + 2; end++)
        end->is_positive = end->is_exact = true;
    signature->literal = concept_datatype(signature, TEXT(RDFS "Literal"));
}

static Text key_of(Signature *signature, const RdfTerm *name) {
    if (name->sort == RDF_IRI)
        return name->text;
    return name->sort == RDF_BLANK ? text_join(signature_arena(signature), TEXT("_:"), name->text)
                                   : value_key(signature_arena(signature), name);
}

Individual *individual_named(Signature *signature, const RdfTerm *name) {
    Arena *arena = signature_arena(signature);
    Text key = key_of(signature, name);
    Individual *individual = table_get(&signature->individuals, key);
    if (individual)
        return individual;
    individual = NEW(arena, Individual);
    individual->name = (RdfTerm){.sort = name->sort, .text = text_copy(arena, name->text)};
    if (name->sort == RDF_LITERAL) {
        DataValue *value = NEW(arena, DataValue);
        individual->name.datatype = text_copy(arena, name->datatype);
        individual->name.language = text_copy(arena, name->language);
        *value = data_value_of(arena, &individual->name);
        individual->value = value;
    }
    table_set(arena, &signature->individuals, name->sort == RDF_IRI ? individual->name.text : key,
              individual);
    return individual;
}

Individual *individual_fresh(Signature *signature) {
    Individual *individual = NEW(signature_arena(signature), Individual);
    individual->name.sort = RDF_BLANK;
    return individual;
}

Concept *concept_fresh(Signature *signature) {
    Concept *atom = new_pair(signature, CONCEPT_ATOM);
    atom->is_positive = atom->is_exact = true;
    return atom;
}

static Concept *with_name(Signature *signature, Table *table, Concept *concept, Text iri) {
    concept->iri = text_copy(signature_arena(signature), iri);
    table_set(signature_arena(signature), table, concept->iri, concept);
    return concept;
}

Concept *concept_named(Signature *signature, Text iri) {
    if (TEXT_IS(iri, OWL "Thing") || TEXT_IS(iri, RDFS "Resource"))
        return signature->top;
    if (TEXT_IS(iri, OWL "Nothing"))
        return signature->top->negation;
    Concept *atom = table_get(&signature->atoms, iri);
    return atom ? atom : with_name(signature, &signature->atoms, concept_fresh(signature), iri);
}

static Concept *new_datatype(Signature *signature, DataRange range) {
    Concept *datatype = new_pair(signature, CONCEPT_DATATYPE);
    DataRange *kept = NEW(signature_arena(signature), DataRange);
    *kept = range;
    datatype->range = datatype->negation->range = kept;
    datatype->is_positive = datatype->is_data = datatype->negation->is_data = true;
    return datatype;
}

Concept *concept_datatype(Signature *signature, Text iri) {
    Concept *datatype = table_get(&signature->datatypes, iri);
    if (datatype)
        return datatype;
    DataRange range =
        range_of_datatype(signature_arena(signature), text_copy(signature_arena(signature), iri));
    return with_name(signature, &signature->datatypes, new_datatype(signature, range), iri);
}

Concept *concept_range(Signature *signature, Text key, DataRange range) {
    Concept *datatype = table_get(&signature->compounds, key);
    if (!datatype) {
        datatype = new_datatype(signature, range);
        table_set(signature_arena(signature), &signature->compounds, key, datatype);
    }
    signature->has_facets = true;
    return datatype;
}

Concept *concept_nominal(Signature *signature, Individual *individual) {
    if (!individual->nominal) {
        Concept *nominal = individual->nominal = new_pair(signature, CONCEPT_NOMINAL);
        nominal->individual = nominal->negation->individual = individual;
        nominal->is_data = nominal->negation->is_data = is_value(individual);
        nominal->is_exact = !is_value(individual);
        nominal->is_positive = true;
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
    Text key = text_copy(signature_arena(signature), (Text){parts, count * sizeof(void *)});
    table_set(signature_arena(signature), &signature->compounds, key, concept);
    return concept;
}

static int by_id(const void *left, const void *right) {
    uint32_t first = (*(Concept *const *)left)->id;
    uint32_t second = (*(Concept *const *)right)->id;
    return (first > second) - (first < second);
}

static Concepts negations(Signature *signature, Concepts concepts) {
    Concepts negated = {NEW_ARRAY(signature_arena(signature), Concept *, concepts.count),
                        concepts.count, concepts.count};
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
                PUSH(signature_arena(signature), flat, parts.items[j]);
    }
    if (flat.count)
        qsort(flat.items, flat.count, sizeof *flat.items, by_id);
    return flat;
}

static void set_operands(Concept *concept, Concepts operands) {
    concept->operands = operands;
    concept->is_positive = concept->is_exact = concept->is_data = true;
    for (size_t i = 0; i < operands.count; i++) {
        concept->is_positive &= operands.items[i]->is_positive;
        concept->is_exact &= operands.items[i]->is_exact;
        concept->is_data &= operands.items[i]->is_data;
    }
}

static Concept *new_and(Signature *signature, Concepts operands) {
    Concept *concept = new_compound(signature, CONCEPT_AND, operands.items, operands.count);
    set_operands(concept, operands);
    set_operands(concept->negation, negations(signature, operands));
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

static Concept *restricted(Concept *some, size_t count, Role *role, Concept *filler) {
    some->role = some->negation->role = role;
    some->count = count;
    some->filler = filler;
    some->negation->count = count - 1;
    some->negation->filler = count > 1 ? filler : filler->negation;
    some->is_positive = count == 1 && filler->is_positive;
    some->is_exact = count == 1 && filler->is_exact;
    return some;
}

Concept *concept_at_least(Signature *signature, size_t count, Role *role, Concept *filler) {
    if (!count || filler->kind == CONCEPT_BOTTOM)
        return count ? filler : signature->top;
    const uintptr_t parts[] = {(uintptr_t)role, (uintptr_t)filler, count};
    Concept *known = find_compound(signature, parts, COUNT_OF(parts));
    ConceptKind kind = count > 1 ? CONCEPT_AT_LEAST : CONCEPT_SOME;
    return known ? known
                 : restricted(new_compound(signature, kind, parts, COUNT_OF(parts)), count, role,
                              filler);
}

Concept *concept_some(Signature *signature, Role *role, Concept *filler) {
    return concept_at_least(signature, 1, role, filler);
}

Concept *concept_all_edges(Signature *signature, Role *role, Concept *filler) {
    Concept *some = restricted(new_pair(signature, CONCEPT_SOME), 1, role, filler->negation);
    some->negation->target = filler;
    return some->negation;
}

Concept *concept_self(Signature *signature, Role *role) {
    if (!role->self) {
        Concept *self = role->self = role->inverse->self = new_pair(signature, CONCEPT_SELF);
        self->role = self->negation->role = role;
        self->is_exact = true;
    }
    return role->self;
}

Concept *concept_all(Signature *signature, Role *role, Concept *filler) {
    return concept_some(signature, role, filler->negation)->negation;
}

Concept *concept_guarded(Signature *signature, Concept *guard, Concept *consequence) {
    Concept *guarded = new_pair(signature, CONCEPT_GUARDED);
    guard->is_guard = true;
    PUSH(signature_arena(signature), guarded->operands, guard);
    PUSH(signature_arena(signature), guarded->operands, consequence);
    return guarded;
}
