// The parts of the rewriting for Virtuoso that concern aggregates, expressions, data and new blank
// nodes.
#ifndef RUNTIME_ENDPOINT_VIRTUOSO_PARTS_H
#define RUNTIME_ENDPOINT_VIRTUOSO_PARTS_H

#include "ir/core/algebra.h"
#include "support/table.h"

static inline Term *new_variable(Context *context, Span span) {
    Term *term = term_new_variable(context, span);
    term->variable->name = text_format(&context->arena, "squallc%u", term->variable->number);
    return term;
}

static inline Term *group_of(Context *context, Term *element) {
    return TERM(context, OP_GROUP, element->span, element);
}

static inline Term *distinct_values(Context *context, Terms columns, Term *where) {
    Term *form = term_new(context, OP_SELECT, where->span, columns);
    return algebra_query(context, term_flagged(context, form, FLAG_DISTINCT), where);
}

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

// One for each program.
VirtuosoData virtuoso_data_new(Context *context);
// Rewrites each INSERT DATA and DELETE DATA of a request.
Term *virtuoso_rewrite_data(VirtuosoData *data, Term *request);
// Rewrites each BIND (BNODE() AS ?v) of a group.
Term *virtuoso_make_blank_nodes(VirtuosoData *data, Term *group);

#endif
