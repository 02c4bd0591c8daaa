// SPARQL 1.1 as terms: what lowering gives, the printer prints and the runtime evaluates. A
// program is a `query` or a `request`. ir/core/operators.def gives the shape of each operator.
#ifndef IR_CORE_ALGEBRA_H
#define IR_CORE_ALGEBRA_H

#include "ir/core/term.h"

// The arguments of `query`. A list may be empty, and the last three may be `nothing`.
enum {
    QUERY_FORM,     // `select` of variables and `as`, `ask`, `construct` or `describe`
    QUERY_DATASET,  // a list of IRIs and `named`
    QUERY_WHERE,    // a group
    QUERY_GROUP_BY, // a list of expressions and `as`
    QUERY_HAVING,   // a list of expressions
    QUERY_ORDER_BY, // a list of `ascending` and `descending`
    QUERY_OFFSET,
    QUERY_LIMIT,
    QUERY_VALUES,
    QUERY_PARTS
};

// The arguments of `modify`. The first three may be `nothing`.
enum { MODIFY_WITH, MODIFY_DELETE, MODIFY_INSERT, MODIFY_USING, MODIFY_WHERE };

// A query with no other clauses. Until it is shared, the caller may set them in place.
Term *algebra_query(Context *context, Term *form, Term *where);

// The same query, which selects or describes these instead.
Term *query_with_columns(Context *context, const Term *query, Terms columns);

// The variables that a pattern or a subquery may bind, in order (SPARQL 1.1, section 18.2.1).
Terms variables_in_scope(Context *context, Term *pattern);

// The same, a pattern at a time. Like any mark, it lasts only until another is made.
typedef struct {
    Context *context;
    Terms found;
    uint32_t mark;
} Scope;

Scope scope_new(Context *context);
void scope_add(Scope *scope, Term *term);

static inline bool scope_has(const Scope *scope, const Term *variable) {
    return variable->variable->mark == scope->mark;
}

// The variables that every solution of a pattern binds, some perhaps more than once.
Terms certain_variables(Context *context, Term *pattern);

// The variables that `of` finds in every branch of a union.
typedef Terms PatternVariables(Context *context, Term *pattern);
Terms variables_in_each(Context *context, const Term *alternatives, PatternVariables *of);
// Whether no two solutions of the pattern can agree on these variables.
bool gives_each_once(Context *context, Term *pattern, Terms variables);

// Whether it is standard SPARQL, with no call of a function that the runtime evaluates.
bool is_pure(const Term *term);

// Whether an expression holds an aggregate of its own query.
bool has_aggregate(const Term *expression);
bool query_is_grouped(const Term *query);
// The variables that its GROUP BY gives a query.
Terms query_keys(Context *context, const Term *query);

static inline bool query_is_sliced(const Term *query) {
    return query->arguments[QUERY_OFFSET]->op != OP_NOTHING ||
           query->arguments[QUERY_LIMIT]->op != OP_NOTHING;
}

static inline bool query_gives_graph(const Term *query) {
    Operator form = query->arguments[QUERY_FORM]->op;
    return form == OP_CONSTRUCT || form == OP_DESCRIBE;
}

#endif
