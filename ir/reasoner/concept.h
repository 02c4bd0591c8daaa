// The concepts of ALCOI(D), in negation normal form. Equal concepts are one object.
#ifndef IR_REASONER_CONCEPT_H
#define IR_REASONER_CONCEPT_H

#include "ir/core/term.h"
#include "ir/reasoner/data_ranges.h"
#include "support/table.h"

typedef struct Concept Concept;
typedef struct Role Role;
typedef VECTOR(Concept *) Concepts;

// An object or a data value.
typedef struct {
    RdfTerm name;
    Concept *nominal; // NULL until it is needed
    struct Element *node;
} Individual;

typedef VECTOR(Individual *) Individuals;

typedef struct {
    Individual *subject, *object;
} Pair;

typedef enum { FILLERS_UNKNOWN, FILLERS_OBJECTS, FILLERS_DATA } Fillers;

struct Role {
    uint32_t id;
    Role *inverse;
    VECTOR(Text) names; // the properties that it is; their inverses are the names of `inverse`
    Fillers fillers;
    VECTOR(Pair) pairs; // the facts, but for those that `inverse` holds

    Concept *domain; // the trigger of ∃R.⊤, or NULL
};

// Each kind is followed by its negation.
typedef enum {
    CONCEPT_TOP,
    CONCEPT_BOTTOM,
    CONCEPT_ATOM,
    CONCEPT_NOT_ATOM,
    CONCEPT_NOMINAL,
    CONCEPT_NOT_NOMINAL,
    CONCEPT_DATATYPE,
    CONCEPT_NOT_DATATYPE,
    CONCEPT_AND,
    CONCEPT_OR,
    CONCEPT_SOME,
    CONCEPT_ALL,
    CONCEPT_GUARDED, // its second operand holds where its first is known to; never negated
} ConceptKind;

struct Concept {
    ConceptKind kind;
    uint32_t id; // dense, in the order of creation
    Concept *negation;
    bool is_positive;  // has no ¬ and no ∀
    bool has_datatype; // at any depth
    Text iri;          // of an atom or a datatype; empty for an atom that stands for a concept
    union {
        Concepts operands;
        struct {
            Role *role;
            Concept *filler;
        };
        Individual *individual;
        Cells cells;
        Individuals members; // the facts about an atom
    };

    // For the reasoner.
    Concept *trigger;   // see `trigger_of`
    Concepts unfolding; // what an atom or a nominal implies
    bool is_guard;
    enum { NOT_KNOWN, KNOWN_SATISFIABLE, KNOWN_UNSATISFIABLE } verdict;
};

// Start one with `signature_start`.
typedef struct {
    Context *context;
    Concept *top;
    uint32_t concept_count, role_count;
    Table atoms, datatypes, roles; // by IRI
    Table individuals, compounds;
    ValueSpace values;
} Signature;

#define CONCEPTS(...)                                                                              \
    ((Concepts){(Concept *[]){__VA_ARGS__},                                                        \
                sizeof((Concept *[]){__VA_ARGS__}) / sizeof(Concept *), 0})

void signature_start(Signature *signature, Context *context);

// These copy the text that they keep. Literals of one value are one individual.
Individual *individual_named(Signature *signature, const RdfTerm *name);
Role *role_named(Signature *signature, Text iri);
Concept *concept_named(Signature *signature, Text iri);
Concept *concept_datatype(Signature *signature, Text iri);

Role *role_fresh(Signature *signature);
// Gives `kept` the names of `other`, which nothing may have used yet.
void role_merge(Signature *signature, Role *kept, Role *other);

Concept *concept_fresh(Signature *signature);
Concept *concept_nominal(Signature *signature, Individual *individual);
Concept *concept_and(Signature *signature, Concepts operands);
Concept *concept_or(Signature *signature, Concepts operands);
Concept *concept_some(Signature *signature, Role *role, Concept *filler);
Concept *concept_all(Signature *signature, Role *role, Concept *filler);
Concept *concept_guarded(Signature *signature, Concept *guard, Concept *consequence);

// The operands of a concept of that kind; any other is its own only operand.
static inline Concepts concept_parts(Concept **concept, ConceptKind kind) {
    return (*concept)->kind == kind ? (*concept)->operands : (Concepts){concept, 1, 0};
}

static inline bool is_value(const Individual *individual) {
    return individual->name.sort == RDF_LITERAL;
}

#endif
