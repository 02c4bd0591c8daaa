// Terms of the logical form: the one tree that front ends build, passes rewrite and back ends
// print. SPARQL's algebra is the part of it that ir/core/algebra.h describes.
#ifndef IR_CORE_TERM_H
#define IR_CORE_TERM_H

#include "ir/core/operators.h"
#include "support/context.h"

typedef struct Term Term;

// Terms refer to a variable by address, so substitution never captures one.
typedef struct {
    Text name;         // without '?'; empty until the user or `name_variables` gives one
    Text hint;         // a noun, or a local name, from which its name will be made
    uint32_t number;   // dense, from 0, within a compilation
    uint32_t mark;     // the set that it is in; see `new_mark`
    uint32_t slot;     // any number that the maker of the mark keeps with it
    uint32_t place;    // where the user's words introduce it; 0 if they do not
    Kinds expected;    // its kinds if the data keep to the schema
    Kinds kinds;       // its kinds whatever the data
    Term *replacement; // see `term_resolve`
} Variable;

enum {
    FLAG_DISTINCT = 1 << 0,
    FLAG_REDUCED = 1 << 1,
    FLAG_SILENT = 1 << 2,
    FLAG_DECLARATION = 1 << 3, // an occurrence of a variable that names a noun's referent
    FLAG_DESCRIPTION = 1 << 4, // a fact that picks a thing out, and is not what a clause says of it
    FLAG_IMPLIED = 1 << 5,     // a fact that an update writes, but does not look for
    FLAG_NONEMPTY = 1 << 6,    // an aggregate that has no value where there are no items
    FLAG_WRITTEN = 1 << 13,    // a triple, union, query or modify that the user wrote as SPARQL
    FLAG_TIES = 1 << 14,       // a `rank` that counts distinct keys, and keeps all that have them
    FLAG_WIDE = 1 << 15,       // a `which` or `referent` whose scope is the clause around it
};

// Terms are shared, so a pass builds new ones where it can. One that changes a term in place
// changes it for all who share it, and must not add to the free variables of a term that has cached
// them.
struct Term {
    Operator op : 16;
    unsigned flags : 16;
    uint32_t count;
    Span span;
    union {
        Variable *variable;       // OP_VARIABLE
        const RdfTerm *rdf;       // OP_RDF
        const struct Terms *free; // otherwise: `free_variables`, once asked for
    };
    Term *arguments[];
};

typedef struct Terms {
    Term **items;
    size_t count, capacity;
} Terms;

// The outer loop runs once, so that `terms` is evaluated once.
// NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared
#define FOR_TERMS(item, terms)                                                                     \
    for (Terms item##_left = (terms), *item##_once = &item##_left; item##_once;                    \
         item##_once = NULL)                                                                       \
        for (Term * item; item##_left.count && ((item) = *item##_left.items++, true);              \
             item##_left.count--)
// NOLINTEND(bugprone-macro-parentheses)
#define FOR_ARGUMENTS(item, term) FOR_TERMS (item, arguments_of(term))

static inline Terms arguments_of(const Term *term) {
    return (Terms){(Term **)term->arguments, term->count, term->count};
}

static inline Term *last_argument(const Term *term) {
    return term->arguments[term->count - 1];
}

// A lambda's parameters. Its body is its `last_argument`.
static inline Terms parameters_of(const Term *lambda) {
    return (Terms){(Term **)lambda->arguments, lambda->count - 1, lambda->count - 1};
}

void terms_grow(Context *context, Terms *terms);

static inline void terms_add(Context *context, Terms *terms, Term *term) {
    if (terms->count >= terms->capacity)
        terms_grow(context, terms);
    terms->items[terms->count++] = term;
}

void terms_add_all(Context *context, Terms *terms, Terms more);
// A new list of both.
Terms terms_joined(Context *context, Terms front, Terms back);

// The caller fills in the arguments.
static inline Term *term_allocate(Context *context, Operator op, Span span, size_t count) {
    spend(context, 1 + count / 4, span);
    Term *term = arena_allocate(&context->arena, sizeof(Term) + count * sizeof(Term *));
    term->op = op;
    term->span = span;
    term->count = (uint32_t)count;
    return term;
}

static inline Term *term_new(Context *context, Operator op, Span span, Terms arguments) {
    Term *term = term_allocate(context, op, span, arguments.count);
    for (size_t i = 0; i < arguments.count; i++)
        term->arguments[i] = arguments.items[i];
    return term;
}

static inline Term *term_constant(Context *context, Operator op, Span span) {
    return term_allocate(context, op, span, 0);
}

#define TERMS(...)                                                                                 \
    ((Terms){(Term *[]){__VA_ARGS__}, sizeof((Term *[]){__VA_ARGS__}) / sizeof(Term *), 0})
#define TERM(context, op, span, ...) term_new(context, op, span, TERMS(__VA_ARGS__))
// The same term with one argument replaced, or with other flags.
Term *term_with(Context *context, const Term *term, size_t index, Term *argument);
Term *term_flagged(Context *context, const Term *term, unsigned flags);

Term *term_new_variable(Context *context, Span span);
// Another occurrence of a variable.
Term *term_variable(Context *context, Variable *variable, Span span);
Term *term_rdf(Context *context, RdfTerm rdf, Span span);
Term *term_iri(Context *context, Text iri, Span span);
Term *term_literal(Context *context, Text lexical, Text datatype, Span span);
Term *term_string(Context *context, Text text, Span span);
Term *term_integer(Context *context, size_t value, Span span);
Term *term_boolean(Context *context, bool value, Span span);
Term *term_lambda(Context *context, Terms parameters, Term *body);

static inline bool is_variable(const Term *term) {
    return term->op == OP_VARIABLE;
}

static inline bool is_rdf(const Term *term, RdfSort sort) {
    return term->op == OP_RDF && term->rdf->sort == sort;
}

static inline bool is_iri(const Term *term, Text iri) {
    return is_rdf(term, RDF_IRI) && text_equal(term->rdf->text, iri);
}

// Reads an xsd:integer that is not negative and has at most nine digits.
bool term_as_count(const Term *term, size_t *value);
bool term_equal(const Term *left, const Term *right);
// The first subterm with this operator, which may be the term itself; or NULL.
const Term *term_find(const Term *term, Operator op);

static inline bool term_contains(const Term *term, Operator op) {
    return term_find(term, op);
}

typedef Term *Rewrite(void *state, Term *term);

// Rebuilds a term from its rewritten arguments, or returns it if none changed.
static inline Term *term_map(Context *context, Term *term, Rewrite *rewrite, void *state) {
    Term *result = term;
    for (size_t i = 0; i < term->count; i++) {
        Term *argument = rewrite(state, term->arguments[i]);
        if (argument == term->arguments[i])
            continue;
        if (result == term)
            result = term_flagged(context, term, term->flags);
        result->arguments[i] = argument;
    }
    return result;
}

#endif
