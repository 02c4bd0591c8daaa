// What is bound at each point of a query that is being planned, and how to bind it again.
#ifndef IR_LOGIC_SUPPLY_H
#define IR_LOGIC_SUPPLY_H

#include "ir/core/logic.h"
#include "ir/core/variable_sets.h"

// How to bind some variables again, in another scope.
typedef struct {
    Term *part;    // a conjunct that has been planned
    Terms outputs; // what it is sure to bind
    Terms inputs;  // of a `define`
} Supply;

typedef struct {
    const Supply *supply; // NULL while the variable is unbound
    uint32_t depth;       // of the innermost scope that binds it
    bool is_computed;
} BoundVariable;

typedef struct {
    BoundVariable *binding;
    BoundVariable before;
} TrailEntry;

typedef struct {
    Context *context;
    VariableMap bindings; // to a BoundVariable
    VECTOR(TrailEntry) trail;
    bool has_failed; // the EXISTS being planned needs something that engines disagree on
} BindingState;

// One group of the query.
typedef struct {
    BindingState *state;
    Context *context;
    Terms planned;
    uint32_t depth;
    uint32_t visible_from; // filters here see what scopes of this depth or more bind
    size_t trail_start;
    bool in_exists;
    bool has_definition; // so its conjuncts no longer commute
} PlannedGroup;

BoundVariable *binding_of(const PlannedGroup *scope, const Term *variable);
// A value that is no variable counts as bound.
bool is_bound(const PlannedGroup *scope, const Term *value);
Term *first_unbound(const PlannedGroup *scope, Terms variables);
Terms unbound_among(const PlannedGroup *scope, Terms variables);

PlannedGroup open_scope(const PlannedGroup *outer, bool sees_outer);
// Forgets what the scope bound, and returns its conjunction.
Term *close_scope(PlannedGroup *scope, Span span);

// Each adds a conjunct to the group. The last two also record the variables that it binds.
void emit_part(PlannedGroup *scope, Term *part);
void emit_supply(PlannedGroup *scope, Supply supply, bool is_computed);
void emit_fact(PlannedGroup *scope, Term *fact);
// Makes sure that a scope of this depth or more binds each variable.
void require_all(PlannedGroup *scope, Terms variables, uint32_t depth);

#endif
