// The four forms of a query, each as rows of Ids.
#ifndef RUNTIME_EVAL_FORMS_H
#define RUNTIME_EVAL_FORMS_H

#include "runtime/eval/template.h"

typedef struct {
    Evaluation *evaluation;
    const Term *term, *form;
    Slot *graph; // the active graph of the call site, unless that is the default one
    Slots parameters;
    Selection selection;
    size_t width; // of a row: SELECT's columns, none for ASK, or the parts of a triple
    Id *row;
    Template template; // of CONSTRUCT
    Slots described;   // of DESCRIBE
    IdQuads triples;   // of one solution
    Relation seen;     // triples, or resources to describe
} Query;

// It is planned for the evaluator's current call site, and runs at any that it fits.
Query *query_new(Evaluator *evaluator, Term *query, Terms parameters);
bool query_fits_site(const Query *query);

// Returns false to stop.
typedef bool RowSink(void *state, const Id *row);
// Returns whether the sink took every row.
bool query_run(Query *query, const Value *parameters, RowSink *sink, void *state);

#endif
