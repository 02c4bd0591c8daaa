// λDL's types: subtyping (Figure 10), and bounds (Figures 6 and 14).
#ifndef FRONTENDS_LDL_SUBTYPING_H
#define FRONTENDS_LDL_SUBTYPING_H

#include "frontends/ldl/ldl.h"
#include "ir/reasoner/reasoner.h"

typedef struct {
    Context *context;
    Ontology *ontology;
    Tableau *tableau;
    uint16_t notation; // the flag for the parts that the user did not write
    Table *depths;     // from each of those to how deeply they nest in it
} Types;

bool type_is_concept(const Term *type);
bool type_is_primitive(const Term *type);
// C ⊔ rdfs:Literal, the type of what a property of no known kind holds.
bool type_is_mixed(const Term *type);

Term *type_new(const Types *types, Operator op, Terms parts);
Term *type_primitive(const Types *types, Text datatype);
Term *type_mixed(const Types *types, Term *concept);
// The concept of a mixed type; any other as it is.
Term *type_of_objects(const Types *types, Term *type);

bool type_within(const Types *types, const Term *narrow, const Term *wide);
// Whether an object may be in both concepts.
bool types_overlap(const Types *types, const Term *left, const Term *right);
// NULL if there is none.
Term *type_upper_bound(const Types *types, Term *left, Term *right);
// The primitive type of the values that a data role gives to the instances of a concept.
Term *type_of_values(const Types *types, const Term *concept, Role *role);

#endif
