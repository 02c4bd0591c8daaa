// The triples of a knowledge base, indexed so that OWL's expressions can be read from them.
#ifndef FRONTENDS_LDL_OWL_GRAPH_H
#define FRONTENDS_LDL_OWL_GRAPH_H

#include "frontends/ldl/ldl.h"

// What the built-in properties say of a node.
typedef struct {
    VECTOR(const Triple *) triples; // but for its types
    bool is_vocabulary;             // a class, a property, an ontology or an axiom
    bool is_individual, is_annotation, is_role, is_data_property, is_datatype, is_variable;
    Text relation;  // owl:sameAs or owl:differentFrom, for an atom of a rule that says so
    bool is_open;   // it is being read as a concept
    Term *variable; // of a rule, once it is met
} OwlNode;

typedef struct {
    Context *context;
    Table nodes; // by IRI or label
    size_t triple_count, depth;
    Span span; // of the triple being read
} OwlGraph;

// Adds a triple to the index.
void owl_describe(OwlGraph *graph, const Triple *triple);
// NULL for a node of which nothing built in is said.
OwlNode *owl_node(const OwlGraph *graph, const RdfTerm *term);
// NULL if the subject is NULL, or has none.
const RdfTerm *owl_value(const OwlGraph *graph, const RdfTerm *subject, Text property);
// In the namespace of RDF, RDFS, OWL, XSD or SWRL.
bool is_owl_syntax(Text iri);
// Whether the property makes its subject a class expression or a data range.
bool is_constructor(Text property);

// These take NULL, and give it for what is malformed.
typedef Term *OwlReading(OwlGraph *graph, const RdfTerm *term);
Term *owl_build(OwlGraph *graph, Operator op, Terms arguments);
Term *owl_name(OwlGraph *graph, const RdfTerm *term);
Term *owl_role(OwlGraph *graph, const RdfTerm *term);
Term *owl_list(OwlGraph *graph, Operator op, const RdfTerm *list, OwlReading *read);

// These give `unreadable` instead.
Term *owl_concept(OwlGraph *graph, const RdfTerm *term);
Term *owl_constructed(OwlGraph *graph, const Triple *triple);
Term *owl_rule_atom(OwlGraph *graph, const RdfTerm *term);

#endif
