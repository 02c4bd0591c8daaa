// What the parts of name resolution share.
//
//   resolve.c          functions, their binders and their expressions
//   resolve_queries.c  queries, and the LDScript within their expressions
//   loose_columns.c    the columns that Corese allows and SPARQL does not
//   globals.c          the variables that no binder declares
#ifndef FRONTENDS_LDSCRIPT_RESOLVER_H
#define FRONTENDS_LDSCRIPT_RESOLVER_H

#include "frontends/ldscript/frames.h"
#include "ir/core/definitions.h"
#include "support/diagnostics.h"
#include "support/source.h"

// A first resolution takes every variable for a local one, and gathers these. If they show that the
// program shares a variable between functions, a second one treats all the `assigned` as global.
typedef struct {
    Table assigned;   // by name: those that are set where nothing declares them
    Terms unassigned; // read where nothing declares or sets them
    Terms early;      // read before their own function sets them
    Terms doubtful;   // uses that would mean something else if the variable were global
    bool may_exist;   // the program sets some variable
    bool are_shared;  // it has STATIC or the like
    bool are_known;   // in the second resolution
} Globals;

typedef struct {
    Context *context;
    Definitions definitions;
    Globals *globals;
    Frame *frame;
    const Term *definition;    // NULL in the program's query
    Term *form;                // of the innermost query
    const Term *guarded;       // the latest first operand of BOUND or COALESCE
    const Visible *visible;    // to the expression of a query that is being read
    const Visible *aggregated; // to an aggregate in it
    const Visible *correlated; // to every group, from around an EXISTS
} Resolver;

#define QUOTED(term) diagnostic_quote(resolver->context, (term)->span).bytes

static inline Term *copy_of(const Resolver *resolver, const Term *term) {
    return term_flagged(resolver->context, term, term->flags);
}

static inline Term *map(Resolver *resolver, Term *term, Rewrite *rewrite) {
    return term_map(resolver->context, term, rewrite, resolver);
}

// resolve.c. The state of these is the Resolver.

Term *resolve_script(void *state, Term *term);

// resolve_queries.c

// Anything in a query but an expression.
Term *resolve_query_part(void *state, Term *term);
Term *resolve_query_expression(void *state, Term *term);
// A variable that a query reads, directly or in a site.
void check_query_variable(Resolver *resolver, Frame *query, Term *written);

// loose_columns.c

// Whether it is a SELECT * (e AS ?v).
bool has_star_column(const Term *term);
// Whether it is a grouped query that follows Corese's rules.
bool has_loose_columns(const Term *term);
// Before resolution, gives each such query in a term all its columns. A star stays as a mark.
Term *prepare_columns(void *context, Term *term);
// The query with its variables in place of its star.
Term *without_star(Context *context, Term *query);
// Makes a resolved query take SAMPLE of each variable that is neither grouped nor `given`.
void sample_loose_variables(Context *context, Term *query, Terms given);

// globals.c

// The variable's name, as a string.
Term *name_literal(Context *context, const Term *variable);
// Whether neither a binder nor an enclosing query has a variable of that name.
bool is_undeclared(Resolver *resolver, Term *written);
bool is_global(Resolver *resolver, Term *written);
// Records a SET of an undeclared variable. `is_shared` says that it can only be a global one.
void note_assignment(Resolver *resolver, Term *written, bool is_shared);
// Binds a local copy of each global variable that the query's patterns mention.
Terms copy_globals(Resolver *resolver, Term *query);
// Declares those copies around a term.
Term *with_copies(Resolver *resolver, Terms copies, Term *term);
// Makes the variables of a resolved pattern dynamic, and resolves the body in their scope.
Term *resolve_dynamic(Resolver *resolver, Term *pattern, Term *body);
// After the first resolution: whether there must be a second.
bool globals_are_shared(const Globals *globals);
void warn_of_doubtful_locals(Resolver *resolver);

#endif
