// The templates of CONSTRUCT, INSERT and DELETE.
#ifndef RUNTIME_EVAL_TEMPLATE_H
#define RUNTIME_EVAL_TEMPLATE_H

#include "runtime/eval/planner.h"

typedef struct {
    Slots parts;  // four for each quad
    Slots blanks; // new for each solution
} Template;

// A triple outside any `graph` goes to `with`, or without one to the default graph.
Template plan_template(NodePlanner *planner, const Term *group, Term *with);
// Adds the quads for the current solution, but those with an unbound or a misplaced term.
void template_instantiate(Evaluation *evaluation, const Template *template, IdQuads *quads);

#endif
