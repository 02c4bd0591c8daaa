// The parts of the rewriting for Virtuoso that concern aggregates, expressions, data and new blank
// nodes.
#ifndef RUNTIME_ENDPOINT_VIRTUOSO_PARTS_H
#define RUNTIME_ENDPOINT_VIRTUOSO_PARTS_H

#include "ir/core/query_builders.h"
#include "support/table.h"

// For a query that reads the union of all graphs, before its parts are rewritten.
Term *virtuoso_count_once(Context *context, Term *query);
// Rewrites a query whose parts are rewritten.
Term *virtuoso_rewrite_aggregates(Context *context, Term *query);

// Rewrites a filter or an expression whose arguments are rewritten, and returns any other term.
Term *virtuoso_rewrite_expression(Context *context, Term *term);

typedef struct {
    Context *context;
    Table blanks; // from a label to the IRI that stands for it
    uint64_t next_blank;
} VirtuosoData;

// An expression for the MD5 of the term that a variable holds, if any.
Term *virtuoso_digest(Context *context, Term *variable);
// One for each program.
VirtuosoData virtuoso_data_new(Context *context);
// Rewrites each INSERT DATA and DELETE DATA of a request.
Term *virtuoso_rewrite_data(VirtuosoData *data, Term *request);
// Rewrites each BIND (BNODE() AS ?v) of a group.
Term *virtuoso_make_blank_nodes(VirtuosoData *data, Term *group);

#endif
