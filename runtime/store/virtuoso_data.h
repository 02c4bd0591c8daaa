// The part of the rewriting for Virtuoso that concerns data and new blank nodes.
#ifndef RUNTIME_STORE_VIRTUOSO_DATA_H
#define RUNTIME_STORE_VIRTUOSO_DATA_H

#include "ir/term.h"
#include "support/table.h"

typedef struct {
    Context *context;
    Table blanks; // from a label to the IRI that stands for it
    uint64_t next_blank;
} VirtuosoData;

// One for each program.
VirtuosoData virtuoso_data_new(Context *context);
// Rewrites each INSERT DATA and DELETE DATA of a request.
Term *virtuoso_rewrite_data(VirtuosoData *data, Term *request);
// Rewrites each BIND (BNODE() AS ?v) of a group.
Term *virtuoso_make_blank_nodes(VirtuosoData *data, Term *group);

#endif
