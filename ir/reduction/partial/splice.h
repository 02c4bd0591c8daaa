// Writing what the partial evaluator found into a query.
#ifndef IR_REDUCTION_PARTIAL_SPLICE_H
#define IR_REDUCTION_PARTIAL_SPLICE_H

#include "ir/reduction/partial/node.h"
#include "ir/reduction/partial/objects.h"

// The variables that every solution of a site's first rows binds.
typedef struct {
    VariableSet bound;
    size_t count;
} RowSummary;

// Where an expression is evaluated: on the solutions of `rows`, to which a call may add elements.
// Those bind new variables, and neither drop nor repeat a solution.
typedef struct Site {
    Terms rows;
    const struct Site *outer; // whose variables it sees too
    bool is_correlated;       // `rows` do not bind all that it sees
    bool prefers_copies;      // an element would cost a subquery or an EXISTS
    bool has_grown;
    RowSummary *summary; // NULL if the site takes no rows, and only links to `outer`
} Site;

typedef struct {
    Program *program;
    Context *context;
    const Definitions *definitions;
    size_t fuel;
    Attempt *attempt;   // NULL between attempts
    size_t depth;       // of patterns within functions
    size_t additions;   // of elements, anywhere
    bool hides_columns; // the SELECT * at hand has no column, and must get none
    bool in_any_graph;  // within GRAPH ?g
    Objects objects;
} Inliner;

typedef struct {
    Inliner *inliner;
    Partial *partial;
    Site *site;
    size_t first_row; // the first that this call adds
} Splicer;

// inline.c

Term *inline_expression(Inliner *inliner, Site *site, Term *expression);
// A group, a subquery, or another element that has no expression of its own.
Term *inline_pattern(Inliner *inliner, const Site *around, Term *pattern);

// splice.c

Term *term_of_constant(Context *context, const ValueNode *node);
Term *splice_value(Splicer *splicer, ValueNode *node);
Term *splice_node(Splicer *splicer, ValueNode *node);
void splice_row(Splicer *splicer, Term *element);
// Adds a BIND, and gives its variable.
Term *splice_bind(Splicer *splicer, Term *expression, Text hint);
// Gives up, before a pattern is copied, if it is too large for that.
void splice_pay_for_copy(Splicer *splicer, const Term *pattern);
// Inlines the calls in a pattern that the node's function holds.
Term *splice_pattern(Splicer *splicer, const ValueNode *node, const Site *around, Term *pattern);
// What stands for the free variable at that index in a copy of `pattern`: a constant, a new
// variable, or NULL if a variable must bring the node's value.
Term *splice_stand_in(Splicer *splicer, const ValueNode *node, size_t index, const Term *pattern);
// `give_up`, in the name of the function that holds the node's pattern.
_Noreturn void splice_give_up(Splicer *splicer, const ValueNode *node, const char *reason);

// keyed_query.c

Term *splice_column(Splicer *splicer, ValueNode *column);

// pattern_facts.c

// These do not look into lambdas.
bool mentions(const Term *term, const Term *variable);
bool is_repeatable(const Term *term);
// Whether every solution of the elements binds the variable.
bool binds_certainly(Context *context, Terms elements, const Term *variable);
// The same of a site's own rows, and of all that it sees.
bool rows_bind(Context *context, const Site *site, const Term *variable);
bool site_binds(Context *context, const Site *site, const Term *variable);
// Whether a constant may stand for every occurrence of the variable, with the same meaning.
bool takes_constant(const Term *pattern, const Term *variable, bool is_iri);
// Whether a subquery reads the variable or a BIND assigns it: engines differ on what an EXISTS then
// sees.
bool hides(const Term *pattern, const Term *variable);
// A copy with variables for blank nodes, whose labels a query cannot repeat.
Term *without_blanks(Context *context, Term *pattern);
// The query with these columns for its *, if it has one.
Term *with_columns(Context *context, Term *query, Terms columns);
// The elements on which the variables' values depend. They give all those values, and perhaps more.
Terms slice_for(Context *context, Terms elements, Terms variables);

#endif
