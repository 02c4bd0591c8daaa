// The conjuncts of a formula, with what can be said of each before any is planned.
#ifndef IR_LOGIC_AGENDA_H
#define IR_LOGIC_AGENDA_H

#include "ir/core/logic.h"

// A conjunct that is yet to be planned.
typedef struct {
    Term *formula;
    Terms shared;       // its variables that something else needs
    bool excludes_zero; // of a count: a conjunct beside it fails at 0
    bool is_done;
} Task;

typedef struct {
    Task *tasks;
    size_t count;
} Agenda;

// The caller needs `required` of the formula's variables. Lives in the scratch arena.
Agenda agenda_of(Context *context, Term *formula, Terms required);

// The free variables that a formula binds with no help from outside.
Terms generated_by(Context *context, Term *formula);
bool generates_all(Context *context, Term *formula, Terms variables);
// The outer variables for each binding of which the aggregate is taken.
Terms correlated_with(Context *context, Term *aggregate);
// Whether the aggregate must also give a result, such as a count of 0, for a key with no items.
bool keeps_empty_groups(const Task *task);

#endif
