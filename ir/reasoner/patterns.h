// SPARQL patterns that find certain answers among the facts of a store and of the knowledge base.
// They hold the latter themselves, and follow owl:sameAs.
#ifndef IR_REASONER_PATTERNS_H
#define IR_REASONER_PATTERNS_H

#include "ir/reasoner/relevance.h"
#include "ir/reasoner/rewrite.h"

// One serves one query. The caller sets the first four members. Where `obstacle` is set afterwards,
// the patterns are of no use.
typedef struct {
    Ontology *ontology;
    Rewriter *rewriter;
    Span span;
    size_t most_facts; // that the query may hold

    Obstacle obstacle;
    bool is_test; // it starts from one object, and any one solution will do
    size_t fact_count, size;
    Table stems; // from a variable's name to how many have it
} Patterns;

// A variable with a name of its own.
Term *patterns_variable(Patterns *patterns, const char *stem);

// Each gives a group. An object is an IRI, or a variable that stands for one everywhere.
Term *pattern_of_instances(Patterns *patterns, Concept *concept, Term *value);
Term *pattern_of_membership(Patterns *patterns, Term *object, Concept *concept);
// The role may be `identity`.
Term *pattern_of_fillers(Patterns *patterns, Term *object, Role *role, Term *value);

// The triples that the reasoner needs from a store, as three columns.
Term *query_of_facts(Patterns *patterns, Relevance *relevance);
// Every named object of a store, as one column.
Term *query_of_objects(Patterns *patterns);

#endif
