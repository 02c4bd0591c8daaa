// λDL (Leinberger, Lämmel and Staab, 2016): its parser and its passes.
#ifndef FRONTENDS_LDL_LDL_H
#define FRONTENDS_LDL_LDL_H

#include "ir/core/program.h"
#include "ir/reasoner/knowledge.h"
#include "ir/reasoner/notation.h"

// A term or a type may be this many times as deep as --max-nesting: one pair of brackets can hold
// several levels of it.
enum { LEVELS_PER_NESTING = 2 };

// Gives a `script`.
void ldl_parse(Program *program, const Source *source);
// These two add the axioms of concepts.def that a knowledge base states. OWL may be spread over
// all its RDF files.
void ldl_read_notation(Program *program, const Source *source, Terms *axioms);
void ldl_read_owl(Program *program, const KnowledgeBase *base, Terms *axioms);

// Gives the program its `ontology`.
void ldl_load_ontology(Program *program);
// Checks the program against it, and leaves the script's term `typed` as a whole, with no type
// inside.
void ldl_check(Program *program);
// Warns of the axioms outside SROIQ(D), and picks the ontology's `rules`. The uses are the
// program's queries, projections, comparisons and concepts.
void ldl_report_weak_axioms(Program *program, Terms uses);
// Adds the other keys to those rules, for a program that needs the reasoner anyway.
void ldl_apply_every_key(struct Ontology *ontology);
// Gives a query, or else a script.
void ldl_plan(Program *program);

#endif
