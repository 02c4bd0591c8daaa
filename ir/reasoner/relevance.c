// A name is relevant if a question or a relevant axiom tests it. An axiom is relevant if it can
// assert a relevant name, or forbids something.
//
// Take a model of the relevant facts, and let every other class and property hold of everything.
// That satisfies the other axioms and facts, and changes no answer. This is ⊤-locality (Cuenca
// Grau, Horrocks, Kazakov and Sattler, 2008), by polarity.
#include "ir/reasoner/relevance.h"

typedef struct {
    Concepts users; // the concepts that assert it
    bool is_indexed, is_axiom;
    bool forbids; // it may be false even where every name holds of everything
    bool is_live; // it is, or asserts, a relevant name
    bool is_tested;
} NameNotes;

typedef VECTOR(NameNotes *) NotesById;

struct Relevance {
    Ontology *ontology;
    Arena *arena;
    NotesById concepts, roles;
    Concepts pending; // live, but their users may not be yet
    bool wants_constraints, has_constraints;
    bool may_equate; // a relevant concept can make two objects one
};

static NameNotes *notes_by_id(Relevance *relevance, NotesById *notes, uint32_t id) {
    while (notes->count <= id)
        PUSH(relevance->arena, *notes, NULL);
    if (!notes->items[id])
        notes->items[id] = NEW(relevance->arena, NameNotes);
    return notes->items[id];
}

static NameNotes *notes_of(Relevance *relevance, const Concept *concept) {
    return notes_by_id(relevance, &relevance->concepts, concept->id);
}

// A role and its inverse have the same facts.
static NameNotes *notes_of_role(Relevance *relevance, const Role *role) {
    return notes_by_id(relevance, &relevance->roles, role->id / 2);
}

static void index_concept(Relevance *relevance, Concept *concept);

static bool index_part(Relevance *relevance, Concept *part, Concept *user) {
    NameNotes *notes = notes_of(relevance, part);
    index_concept(relevance, part);
    PUSH(relevance->arena, notes->users, user);
    return notes->forbids;
}

static void index_concept(Relevance *relevance, Concept *concept) {
    NameNotes *notes = notes_of(relevance, concept);
    ConceptKind kind = concept->kind;
    if (notes->is_indexed)
        return;
    notes->is_indexed = true;
    notes->forbids = kind != CONCEPT_ATOM && kind != CONCEPT_TOP && kind != CONCEPT_SELF;
    if (is_existential(concept) || kind == CONCEPT_SELF) {
        NameNotes *of_role = notes_of_role(relevance, concept->role);
        PUSH(relevance->arena, of_role->users, concept);
    }
    if (is_existential(concept) || kind == CONCEPT_ALL) {
        Concept *filler = concept->filler;
        bool is_given =
            kind == CONCEPT_SOME && (filler->kind == CONCEPT_NOMINAL || filler->is_data);
        notes->forbids =
            (index_part(relevance, filler, concept) && !is_given) || concept->count > 1;
    } else if (kind == CONCEPT_AND || kind == CONCEPT_OR) {
        size_t count = 0;
        for (size_t i = 0; i < concept->operands.count; i++)
            count += index_part(relevance, concept->operands.items[i], concept);
        notes->forbids = kind == CONCEPT_AND ? count : count == concept->operands.count;
    }
}

static void enliven(Relevance *relevance, Concept *concept) {
    NameNotes *notes = notes_of(relevance, concept);
    if (!notes->is_live)
        PUSH(relevance->arena, relevance->pending, concept);
    notes->is_live = true;
}

static void enliven_users(Relevance *relevance, const NameNotes *notes) {
    for (size_t i = 0; i < notes->users.count; i++)
        enliven(relevance, notes->users.items[i]);
}

static void test_role(Relevance *relevance, Role *role) {
    if (notes_of_role(relevance, role)->is_live)
        return;
    RoleList alphabet = role_alphabet(&relevance->ontology->signature, role);
    for (size_t i = 0; i < alphabet.count; i++) {
        NameNotes *notes = notes_of_role(relevance, alphabet.items[i]);
        if (!notes->is_live)
            enliven_users(relevance, notes);
        notes->is_live = true;
    }
}

// Makes relevant the names that stand negatively in the concept.
static void test(Relevance *relevance, Concept *concept) {
    NameNotes *notes = notes_of(relevance, concept);
    ConceptKind kind = concept->kind;
    if (notes->is_tested)
        return;
    notes->is_tested = true;
    if (kind == CONCEPT_NOT_ATOM)
        enliven(relevance, concept->negation);
    if (kind == CONCEPT_ALL || kind == CONCEPT_AT_MOST || kind == CONCEPT_NOT_SELF)
        test_role(relevance, concept->role);
    if (is_existential(concept) || kind == CONCEPT_ALL || kind == CONCEPT_AT_MOST)
        test(relevance, kind == CONCEPT_AT_MOST ? concept->filler->negation : concept->filler);
    relevance->may_equate |= !concept->is_data && kind == CONCEPT_NOMINAL;
    relevance->may_equate |= kind == CONCEPT_AT_MOST && concept->role->fillers != FILLERS_DATA;
    size_t heads = 0;
    for (size_t i = 0; (kind == CONCEPT_AND || kind == CONCEPT_OR) && i < concept->operands.count;
         i++) {
        heads += !concept->operands.items[i]->negation->is_positive;
        test(relevance, concept->operands.items[i]);
    }
    relevance->wants_constraints |= kind == CONCEPT_OR && heads > 1;
}

// The range of a data property only tells whether its own facts are well typed.
static void add_constraints(Relevance *relevance) {
    const Ontology *ontology = relevance->ontology;
    relevance->has_constraints = true;
    for (size_t i = 0; i < ontology->axioms.count; i++) {
        Concept *axiom = ontology->axioms.items[i].concept;
        if (notes_of(relevance, axiom)->forbids &&
            !(axiom->kind == CONCEPT_ALL && axiom->filler->is_data))
            test(relevance, axiom);
    }
    for (size_t i = 0; i < ontology->signature.roles.entries.count; i++) {
        Role *role = ontology->signature.roles.entries.items[i].value;
        if (role->disjoint.count)
            test_role(relevance, role);
    }
}

static void propagate(Relevance *relevance) {
    while (relevance->pending.count || relevance->wants_constraints > relevance->has_constraints) {
        if (!relevance->pending.count) {
            add_constraints(relevance);
            continue;
        }
        Concept *concept = relevance->pending.items[--relevance->pending.count];
        const NameNotes *notes = notes_of(relevance, concept);
        enliven_users(relevance, notes);
        if (notes->is_axiom)
            test(relevance, concept);
    }
}

Relevance *relevance_new(Ontology *ontology, bool wants_constraints) {
    Arena *arena = &ontology->signature.context->arena;
    Relevance *relevance = NEW(arena, Relevance);
    *relevance = (Relevance){ontology, arena, .wants_constraints = wants_constraints};
    for (size_t i = 0; i < ontology->axioms.count; i++) {
        index_concept(relevance, ontology->axioms.items[i].concept);
        notes_of(relevance, ontology->axioms.items[i].concept)->is_axiom = true;
    }
    propagate(relevance);
    return relevance;
}

void relevance_ask_concept(Relevance *relevance, Concept *concept) {
    relevance->wants_constraints |= !concept->is_positive;
    test(relevance, concept->negation);
    propagate(relevance);
}

void relevance_ask_role(Relevance *relevance, Role *role) {
    test_role(relevance, role);
    propagate(relevance);
}

void relevance_ask_rule(Relevance *relevance, const Term *rule) {
    Ontology *ontology = relevance->ontology;
    const Term *body = rule->arguments[0];
    if (rule->op == OP_KEY) {
        relevance_ask_concept(relevance, ontology_concept(ontology, body));
        for (size_t i = 1; i < rule->count; i++)
            relevance_ask_role(relevance, ontology_role(ontology, rule->arguments[i]));
        return;
    }
    FOR_ARGUMENTS (atom, body)
        if (atom_kind(atom) == ATOM_CLASS)
            relevance_ask_concept(relevance, ontology_concept(ontology, atom->arguments[2]));
        else if (atom_kind(atom) == ATOM_ROLE)
            relevance_ask_role(relevance, ontology_role(ontology, atom->arguments[1]));
}

bool is_relevant_atom(Relevance *relevance, const Concept *atom) {
    return notes_of(relevance, atom)->is_live;
}

bool is_relevant_role(Relevance *relevance, const Role *role) {
    return notes_of_role(relevance, role)->is_live;
}

bool is_difference_relevant(const Relevance *relevance) {
    return relevance->may_equate || relevance->ontology->rules.count;
}
