// What a query binds, and what its seeds need (section 5).
#ifndef FRONTENDS_LDQL_BOUNDNESS_H
#define FRONTENDS_LDQL_BOUNDNESS_H

#include "ir/core/term.h"
#include "support/table.h"

// Sets of variables. A "case" is one member of the query's UNION normal form.
typedef struct {
    Terms starts;  // the seeds of its basic queries
    Terms needs;   // those of them that some case does not bind strongly
    Terms offers;  // in scope in a basic query that does not start from them
    Terms binds;   // those of them that every case binds strongly
    Terms certain; // bound in every solution, the seeds included
} Boundness;

// Of a query that has no SEED or PROJECT. `known` keeps the results, by term.
const Boundness *boundness_of(Context *context, Table *known, Term *query);

#endif
