// A knowledge base in the form that the reasoner and the rewriter read.
#ifndef IR_REASONER_ONTOLOGY_H
#define IR_REASONER_ONTOLOGY_H

#include "ir/reasoner/concept.h"

// A concept that holds of every object.
typedef struct {
    Concept *concept;
    const Term *source;
} Axiom;

typedef struct Ontology {
    Signature signature;
    VECTOR(Axiom) axioms;
    Role *identity; // its pairs are the names that are said to be one object's

    // absorb.c: the axioms before `absorbed` are in the unfoldings, from this atom of all objects.
    Concept *everything;
    size_t absorbed;
    struct Tableau *tableau; // the latest
} Ontology;

Ontology *ontology_new(Context *context);

// Adds the axioms of concepts.def. Those that it must leave out go to `misfits`.
void ontology_add_axioms(Ontology *ontology, Terms axioms, Terms *misfits);
// Adds a triple as a fact. Of RDF's and OWL's own terms it takes those that speak of individuals.
void ontology_add_fact(Ontology *ontology, const RdfTerm *subject, Text property,
                       const RdfTerm *object);

// A role's fillers are all objects or all data values, as its first use shows. This gives the part
// of a concept that is of the wrong sort, or NULL.
const Term *ontology_misfit(Ontology *ontology, const Term *concept);
Concept *ontology_concept(Ontology *ontology, const Term *concept);
Role *ontology_role(Ontology *ontology, const Term *role);

// Whether a term of concepts.def is made of datatypes and literals.
bool is_data_range(const Term *concept);
// In the namespace of RDF, RDFS or OWL.
bool is_built_in(Text iri);

// Turns the axioms that are new into unfoldings.
void absorb_axioms(Ontology *ontology);
// An atom or a nominal that the unfoldings put on every instance of the concept.
Concept *trigger_of(Ontology *ontology, Concept *concept);

// Whether they put it on nothing else.
static inline bool has_exact_trigger(const Concept *concept) {
    return concept->is_positive && !concept->has_datatype;
}

#endif
