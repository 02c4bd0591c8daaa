// An update's sentence as a tree of clauses: what to match, and what to delete and insert for
// each match.
#ifndef FRONTENDS_SQUALL_PASSES_CLAUSES_H
#define FRONTENDS_SQUALL_PASSES_CLAUSES_H

#include "ir/core/logic.h"

// A clause applies under its own conditions and those of the clauses above it.
typedef struct Clause {
    struct Clause *parent;
    VECTOR(struct Clause *) children;
    Terms conditions, deletions, insertions;
    bool is_universal; // "every" or "if", not "the" or "where"
} Clause;
#include "ir/core/variable_sets.h"

typedef struct {
    Context *context;
    bool constructs;    // only what "return that" says is written
    VariableMap owners; // to the address of the Clause that introduces a new node
    Terms undeclared;   // variables that no noun introduces
} Assertions;

// A clause is above itself.
bool is_above(const Clause *ancestor, const Clause *clause);
// Notes that these variables stand for new nodes, unless a condition or a name picks them.
void introduce_nodes(Assertions *assertions, Clause *clause, Terms variables);
void warn_of_undeclared(const Assertions *assertions);
// NULL unless the value is a variable that stands for a new node.
Clause *owner_of(const Assertions *assertions, const Term *value);
// Adds what the formula says to the clause. Names for new nodes are left in `replacement`.
void assert_formula(Assertions *assertions, Clause *clause, Term *formula);
// Moves the conditions from `clause` up to `ancestor` there.
void lift_conditions(Context *context, Clause *clause, Clause *ancestor);

#endif
