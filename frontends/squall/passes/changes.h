// Gathers the clauses of a sentence into changes, and finds how those bear on each other.
#ifndef FRONTENDS_SQUALL_PASSES_CHANGES_H
#define FRONTENDS_SQUALL_PASSES_CHANGES_H

#include "frontends/squall/passes/clauses.h"

// Clauses that share their conditions.
typedef struct ClauseChange {
    const Clause *clause;
    Terms conditions, deletions, insertions;
    Terms nodes;                           // new ones, made once for each match
    VECTOR(struct ClauseChange *) options; // "every" clauses that use those nodes
} ClauseChange;

typedef VECTOR(ClauseChange *) ClauseChanges;

// Those that write something. Reports what a template cannot hold.
ClauseChanges changes_of(Assertions *assertions, Clause *sentence);
bool change_writes(const ClauseChange *change);

static inline bool only_deletes(const ClauseChange *change) {
    return !change->insertions.count && !change->options.count;
}

// Whether applying the changes one by one differs from applying them at once.
bool changes_interfere(Context *context, ClauseChanges changes);
// Whether one may insert what another, which only deletes, deletes.
bool changes_undo_each_other(Context *context, ClauseChanges changes);

void refuse_assertion(Context *context, Span span, const char *message);

#endif
