// The passes that every language shares. driver/compiler/pass_list.c runs them in this order.
#ifndef IR_PASSES_H
#define IR_PASSES_H

#include "ir/core/program.h"

// Flags what the user wrote as SPARQL, so that `tidy` and `arrange` leave its shape alone.
void flag_as_written(Program *program);
// β-reduces a Montague term to its normal form.
void reduce(Program *program);
// The same for one term. It uses the scratch arena, and does not reset it.
Term *reduce_term(Context *context, Term *term);
// Leaves flat conjunctions, with no universal, no needless variable and no expression in a fact.
void normalise(Program *program);
// Warns of each IRI that the schema or the vocabulary lacks, and of each object outside its range.
void check_names(Program *program);
// Warns of each variable that SPARQL reads where nothing can have bound it.
void warn_of_unbound_variables(Program *program);
// Finds the kinds of every variable, and warns of what cannot hold.
void infer(Program *program);
// Orders each conjunction so that every variable is bound before it is needed.
void bind_variables(Program *program);
// Gives the algebra of ir/core/algebra.h.
void lower(Program *program);
// Removes the subqueries and variables that a person would not have written.
void tidy(Program *program);
// Orders and anchors joins, for engines that keep no statistics.
void arrange(Program *program);
// Gives every variable its own name. Names that the user gave stay.
void name_variables(Program *program);

// Reports each place where that pass has left the term ill-typed, as an internal error.
void check_types(Program *program, const char *pass);

#endif
