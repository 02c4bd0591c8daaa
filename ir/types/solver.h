// The constraint solver. A type is a set of kinds, and subtyping is inclusion. Each variable has
// the greatest type that the constraints so far allow.
#ifndef IR_TYPES_SOLVER_H
#define IR_TYPES_SOLVER_H

#include "ir/core/variable_sets.h"

// variable ≤ kinds ∩ transfer(the type of model)
typedef struct {
    Variable *variable;
    Kinds kinds;
    const Term *model;        // may be NULL
    Kinds (*transfer)(Kinds); // monotone; NULL is the identity
    Span cause;
    uint32_t era, repeats; // kept by the solver
} Constraint;

typedef struct {
    VECTOR(Constraint *) dependents; // those whose model mentions it
    Span cause;                      // of its latest narrowing
    bool is_fixed;
} Unknown;

// The caller sets the first three members. What it allocates is in the context's scratch arena.
typedef struct {
    Context *context;
    // It solves for `kinds`, which may become empty. Otherwise it solves for `expected`, and leaves
    // out a constraint that contradicts the earlier ones.
    bool is_certain;
    const Table *results; // the program's `call_results`, or NULL
    uint32_t era;
    VariableMap unknowns;
    VECTOR(Variable *) narrowed;
} Solver;

// The type of a variable, a constant or an expression, so far.
Kinds solved_kinds(Solver *solver, const Term *value);
// From now on, constraints only check this variable's type.
void solver_fix(Solver *solver, Variable *variable, Kinds type, Span cause);
// Returns false if it is left out.
bool solver_add(Solver *solver, Constraint constraint);
// The constraints so far keep the effect that they have had, and have no more.
static inline void solver_retire(Solver *solver) {
    solver->era++;
}

Unknown *solver_unknown(Solver *solver, const Variable *variable);

#endif
