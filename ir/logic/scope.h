// What is bound at each point of a query that is being planned, and how to bind it again.
#ifndef IR_LOGIC_SCOPE_H
#define IR_LOGIC_SCOPE_H

#include "ir/core/logic.h"

// How to bind some variables again, in another scope.
typedef struct {
    Term *part;    // planned
    Terms outputs; // what it is sure to bind
    Terms inputs;  // of a `define`
} Supply;

typedef struct {
    const Supply *supply; // NULL while the variable is unbound
    uint32_t depth;       // of the innermost scope that binds it
    bool is_computed;
} Binding;

typedef struct {
    uint32_t variable;
    Binding before;
} Undo;

typedef struct {
    Context *context;
    VECTOR(Binding) bindings;
    VECTOR(Undo) trail;
    bool has_failed; // the EXISTS being planned needs something that engines disagree on
} Planner;

// One group of the query.
typedef struct {
    Planner *planner;
    Context *context;
    Terms planned;
    uint32_t depth;
    uint32_t visible_from; // filters here see what scopes of this depth or more bind
    size_t trail_start;
    bool in_exists;
    bool has_definition; // so its conjuncts no longer commute
} Scope;

// The address lasts until the next call.
Binding *binding_of(const Scope *scope, const Term *variable);
// A value that is no variable counts as bound.
bool is_bound(const Scope *scope, const Term *value);
Term *first_unbound(const Scope *scope, Terms variables);
Terms unbound_among(const Scope *scope, Terms variables);

Scope open_scope(const Scope *outer, bool sees_outer);
// Forgets what the scope bound, and returns its conjunction.
Term *close_scope(Scope *scope, Span span);

// Each adds a conjunct. The first notes no binding.
void emit_part(Scope *scope, Term *part);
void emit_supply(Scope *scope, Supply supply, bool is_computed);
void emit_fact(Scope *scope, Term *fact);
// Makes sure that a scope of this depth or more binds each variable.
void require_all(Scope *scope, Terms variables, uint32_t depth);

#endif
