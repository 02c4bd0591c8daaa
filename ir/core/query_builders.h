// Shorthands for the queries that the compiler and the runtime make up.
#ifndef IR_CORE_QUERY_BUILDERS_H
#define IR_CORE_QUERY_BUILDERS_H

#include "ir/core/algebra.h"
#include "ir/core/variables.h"

// The span of what comes from no source.
#define NOWHERE ((Span){0})

static inline Term *variable_at(Context *context, Text name, Span span) {
    Term *term = term_new_variable(context, span);
    term->variable->name = name;
    return term;
}

// A variable that the pass `name` will name after the noun, apart from the others of its request.
static inline Term *variable_after(Context *context, const char *noun, Span span) {
    Term *term = term_new_variable(context, span);
    term->variable->hint = text_of(noun);
    return term;
}

// A variable whose name no user's query has.
static inline Term *unused_variable(Context *context, Span span) {
    return variable_at(context, text_format(&context->arena, "squallc%u", context->variable_count),
                       span);
}

// The first variables, and then those of the second that are new.
static inline Terms variables_united(Context *context, Terms first, Terms second) {
    return terms_joined(context, first, variables_except(context, second, first));
}

static inline Term *group_of(Context *context, Term *element) {
    return TERM(context, OP_GROUP, element->span, element);
}

// GRAPH graph { element }
static inline Term *in_graph(Context *context, Term *graph, Term *element) {
    return TERM(context, OP_GRAPH, element->span, graph, group_of(context, element));
}

// SELECT DISTINCT columns WHERE where
static inline Term *distinct_values(Context *context, Terms columns, Term *where) {
    Term *form = term_new(context, OP_SELECT, where->span, columns);
    return algebra_query(context, term_flagged(context, form, FLAG_DISTINCT), where);
}

// VALUES variable { value... }
static inline Term *values_of(Context *context, Term *variable, Terms values) {
    Term *table = term_allocate(context, OP_VALUES, variable->span, values.count + 1);
    for (size_t i = 0; i <= values.count; i++)
        table->arguments[i] =
            TERM(context, OP_LIST, table->span, i ? values.items[i - 1] : variable);
    return table;
}

// Every update of quads is a case of `modify`. NULL for an operation on whole graphs.
static inline Term *as_modify(Context *context, Term *operation) {
    Operator op = operation->op;
    Span span = operation->span;
    if (op != OP_INSERT_DATA && op != OP_DELETE_DATA && op != OP_DELETE_WHERE)
        return op == OP_MODIFY ? operation : NULL;
    Term *quads = operation->arguments[0];
    Term *nothing = term_constant(context, OP_NOTHING, span);
    return TERM(context, OP_MODIFY, span, nothing, op == OP_INSERT_DATA ? nothing : quads,
                op == OP_INSERT_DATA ? quads : nothing, term_constant(context, OP_LIST, span),
                op == OP_DELETE_WHERE ? quads : term_constant(context, OP_GROUP, span));
}

#endif
