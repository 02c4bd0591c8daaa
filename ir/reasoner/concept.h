// The roles and concepts of SROIQ(D), in negation normal form. Equal concepts are one object.
#ifndef IR_REASONER_CONCEPT_H
#define IR_REASONER_CONCEPT_H

#include "ir/core/term.h"
#include "ir/reasoner/data_ranges.h"
#include "support/table.h"

typedef struct Concept Concept;
typedef struct Role Role;
typedef VECTOR(Concept *) Concepts;
typedef VECTOR(Role *) RoleList;

// An object or a data value.
typedef struct {
    RdfTerm name;
    const DataValue *value; // NULL for an object
    Concept *nominal;       // NULL until it is needed
    struct Element *node;
} Individual;

typedef VECTOR(Individual *) Individuals;

typedef struct {
    Individual *subject, *object;
} Pair;

// A set of bits.
typedef enum { FILLERS_UNKNOWN, FILLERS_OBJECTS, FILLERS_DATA, FILLERS_BOTH } Fillers;

// R1 ∘ … ∘ Rn, which lies within the role that has it.
typedef struct {
    RoleList parts;
    bool is_irregular; // it is followed along edges only, and not along other chains
    const Term *source;
} RoleChain;

struct Role {
    uint32_t id;
    Role *inverse;
    Text iri;           // empty for the inverse of a property
    Fillers fillers;    // what the axioms say
    Fillers seen;       // what the facts show
    bool is_open;       // it is declared with no kind, so that only axioms give it one
    VECTOR(Pair) pairs; // the facts, but for those that `inverse` holds

    RoleList supers, subs;           // the direct ones
    RoleList ancestors, descendants; // see `role_ancestors`
    RoleList disjoint;
    VECTOR(RoleChain) chains;
    bool is_composite; // it or a role within it has a chain; OWL calls the others simple
    size_t mark;

    Concepts domains; // as axioms give them, or give the ranges of `inverse`
    Concept *start;   // an atom that each edge puts on its start, or NULL
    Concept *domain;  // the trigger of ∃R.⊤, or NULL
    Concept *self;    // ∃R.Self, or NULL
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
    CONCEPT_AT_LEAST, // of two or more
    CONCEPT_AT_MOST,  // of one or more
    CONCEPT_SELF,
    CONCEPT_NOT_SELF,
    CONCEPT_GUARDED, // its second operand holds where its first is known to; never negated
} ConceptKind;

struct Concept {
    ConceptKind kind;
    uint32_t id; // dense, in the order of creation
    Concept *negation;
    bool is_positive; // made of names, nominals, datatypes, ⊓, ⊔ and ∃
    bool is_exact;    // its trigger is put on its instances and on nothing else
    bool is_data;     // made of datatypes and literals, so that a literal decides it
    Text iri;         // of an atom or a datatype; empty for an atom that stands for a concept
    union {
        Concepts operands;
        struct {
            Role *role;
            Concept *filler;
            size_t count;
        };
        Individual *individual;
        const DataRange *range;
        Individuals members; // the facts about an atom
    };

    // For the reasoner.
    Concept *trigger;   // see `trigger_of`
    Concepts unfolding; // what it implies, beyond its own meaning
    // What ∀ puts on a neighbour, or what ≤ counts; see `target_of`. For an atom that is counted in
    // the place of a data range, that range.
    Concept *target;
    Concept *definition; // of an atom A, the one C with A ≡ C
    bool is_tested;      // see `absorb_question`
    bool is_guard, is_counted;
    enum { NOT_KNOWN, KNOWN_SATISFIABLE, KNOWN_UNSATISFIABLE } verdict;
};

// Start one with `signature_start`.
typedef struct {
    Context *context;
    Concept *top, *literal; // ⊤ and rdfs:Literal
    uint32_t concept_count, role_count;
    size_t mark_count;
    bool has_facets;
    Table atoms, datatypes, roles; // by IRI
    Table individuals, compounds;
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

// An object that is not in the signature, and so is never listed.
Individual *individual_fresh(Signature *signature);

Concept *concept_fresh(Signature *signature);
Concept *concept_nominal(Signature *signature, Individual *individual);
// Ranges of one key are one concept.
Concept *concept_range(Signature *signature, Text key, DataRange range);
Concept *concept_and(Signature *signature, Concepts operands);
Concept *concept_or(Signature *signature, Concepts operands);
Concept *concept_some(Signature *signature, Role *role, Concept *filler);
Concept *concept_all(Signature *signature, Role *role, Concept *filler);
Concept *concept_at_least(Signature *signature, size_t count, Role *role, Concept *filler);
Concept *concept_self(Signature *signature, Role *role);
Concept *concept_guarded(Signature *signature, Concept *guard, Concept *consequence);
// Like ∀R.C, but along the edges of R alone, whatever chains it has.
Concept *concept_all_edges(Signature *signature, Role *role, Concept *filler);

// The operands of a concept of that kind; any other is its own only operand.
static inline Concepts concept_parts(Concept **concept, ConceptKind kind) {
    return (*concept)->kind == kind ? (*concept)->operands : (Concepts){concept, 1, 0};
}

static inline bool is_existential(const Concept *concept) {
    return concept->kind == CONCEPT_SOME || concept->kind == CONCEPT_AT_LEAST;
}

static inline bool is_value(const Individual *individual) {
    return individual->value;
}

// roles.c. Every inclusion of roles is added before any chain, and before the hierarchy is read.

Role *role_fresh(Signature *signature);
void role_add_inclusion(Signature *signature, Role *narrow, Role *wide);
// Returns whether the chain is regular (Structural Specification, section 11.2).
bool role_add_chain(Signature *signature, RoleList parts, Role *wide, const Term *source);

// The role itself, and then those that it is within, or that are within it.
RoleList role_ancestors(Signature *signature, Role *role);
RoleList role_descendants(Signature *signature, Role *role);
// The roles whose edges may be on a path that the role relates the ends of.
RoleList role_alphabet(Signature *signature, Role *role);
bool roles_have(RoleList roles, const Role *role);

static inline bool role_within(Signature *signature, Role *narrow, const Role *wide) {
    return narrow == wide || (narrow->supers.count && wide->subs.count &&
                              roles_have(role_ancestors(signature, narrow), wide));
}

static inline bool roles_equivalent(Signature *signature, Role *left, Role *right) {
    return role_within(signature, left, right) && role_within(signature, right, left);
}

// A chain of a role R is `middle`, R ∘ `middle`, `middle` ∘ R, or R ∘ R.
typedef struct {
    bool starts_with_role, ends_with_role;
    RoleList middle;
} ChainShape;

ChainShape chain_shape(Signature *signature, RoleChain chain, Role *role);

static inline Arena *signature_arena(const Signature *signature) {
    return &signature->context->arena;
}

#endif
