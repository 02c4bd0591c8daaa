// A knowledge base in the form that the reasoner and the rewriter read.
#ifndef IR_REASONER_ONTOLOGY_H
#define IR_REASONER_ONTOLOGY_H

#include "ir/reasoner/concept.h"

// A concept that holds of every object.
typedef struct {
    Concept *concept;
    const Term *source;
    bool is_of_definition; // it is a half of an atom's `definition`
} Axiom;

// An axiom outside SROIQ(D). The reasoner uses a weaker one, which it implies.
typedef struct {
    Term *axiom;
    const char *weakening; // a sentence on what is used of it
} WeakAxiom;

// A triple that came from the store, or from a rule.
typedef struct {
    Individual *subject, *object; // the object is NULL for a membership
    Text predicate;               // the property, or else the class
} LateFact;

typedef struct Ontology {
    Signature signature;
    Terms statements; // all the axioms and facts of the knowledge base
    VECTOR(Axiom) axioms;
    VECTOR(WeakAxiom) weak_axioms;
    Terms rules; // the keys and rules that may affect the program
    VECTOR(LateFact) late_facts;
    Role *identity; // its pairs are the names that are said to be one object's
    VECTOR(Individuals *) distinct;
    Table late_distinct; // from the node of a store's owl:AllDifferent to its Individuals
    Table late_members;  // the rows that gave those
    Table own_datatypes; // from an IRI to the Term of its `declaration` or `datatype-is`

    // absorb.c: the axioms before `absorbed` are in the unfoldings, from this atom of all objects.
    Concept *everything;
    size_t absorbed;
    Concepts defined;        // the atoms whose A ⊑ C waits to be absorbed
    Concepts tested;         // and those whose C ⊑ A may
    struct Tableau *tableau; // the latest
} Ontology;

// axioms.c

// The statements are the axioms and facts of concepts.def.
Ontology *ontology_new(Context *context, Terms statements);
// Adds a triple as a fact. Of RDF's and OWL's own terms it takes those that speak of individuals,
// and owl:members from the node of an owl:AllDifferent to each member.
void ontology_add_fact(Ontology *ontology, const RdfTerm *subject, Text property,
                       const RdfTerm *object);

// ontology.c

// The first part of a concept that the reasoner cannot take, and why.
typedef struct {
    const Term *part; // NULL if there is none
    enum { MISFIT_SORT, MISFIT_INVERSE, MISFIT_FACET, MISFIT_COMPOSITE, MISFIT_UNREADABLE } kind;
} Misfit;

// A role's fillers are all objects or all data values, as its first use shows. This gives the
// concept with `unreadable` for each part that is of the wrong sort, or has an unknown facet.
Term *ontology_fit(Ontology *ontology, Term *concept, bool is_axiom, Misfit *misfit);
// These take what `ontology_fit` gave.
Concept *ontology_concept(Ontology *ontology, const Term *concept);
Role *ontology_role(Ontology *ontology, const Term *role);
// ⊤ ⊑ concept
void ontology_require(Ontology *ontology, Concept *concept, const Term *source);

// Whether a term of concepts.def is made of datatypes and literals.
bool is_data_range(const Ontology *ontology, const Term *concept);
// Whether its first argument is a role.
bool is_restriction(const Term *concept);
// In the namespace of RDF, RDFS or OWL.
bool is_built_in(Text iri);

// safe_rules.c

// What a `fact` in a rule says. Its last argument is a concept if its property is rdf:type.
typedef enum {
    ATOM_CLASS,
    ATOM_ROLE,
    ATOM_SAME,
    ATOM_DIFFERENT,
    ATOM_COMPARISON,
    ATOM_UNKNOWN
} AtomKind;

AtomKind atom_kind(const Term *atom);
// Whether a key or a rule has no built-in function but comparisons.
bool is_applicable_rule(const Term *rule);

// absorb.c

// Turns the axioms that are new into unfoldings.
void absorb_axioms(Ontology *ontology);
// Every concept of a question is given to this before the model is built.
void absorb_question(Ontology *ontology, Concept *concept);
// An atom or a nominal that the unfoldings put on every instance of the concept.
Concept *trigger_of(Ontology *ontology, Concept *concept);
// What ∀R.C puts on the end of an edge, or the atom that ≤n R.C counts. The concept's `unfolding`
// is complete only afterwards.
Concept *target_of(Ontology *ontology, Concept *concept);

#endif
