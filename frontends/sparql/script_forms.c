// LDScript's binders. A parameter that is a pattern, and a pattern that has last items, become
// variables that further LETs take apart.
#include "frontends/sparql/script_syntax.h"

#define MAKE(op, ...) TERM(unfolder->context, op, span, __VA_ARGS__)

typedef struct {
    Context *context;
    Terms declarations; // each a list of a pattern and a value
} Unfolder;

// Its span is empty, as generated C names a variable after its text.
Term *hidden_variable(Context *context, Span span) {
    Term *variable = term_new_variable(context, (Span){span.start, span.start});
    variable->variable->name = text_format(&context->arena, "item %u", variable->variable->number);
    return variable;
}

static Term *cons_all(Context *context, Span span, Terms firsts, Term *rest) {
    for (size_t i = firsts.count; i-- > 0;)
        rest = TERM(context, OP_CONS, span, firsts.items[i], rest);
    return rest;
}

// With last items, it gives (both (list first...) (list last...) rest?), the lasts backwards.
Term *build_pattern(SparqlParser *parser, Span span, Terms firsts, Term *rest, Terms lasts) {
    Context *context = parser->context;
    if (!lasts.count)
        return rest ? cons_all(context, span, firsts, rest)
                    : term_new(context, OP_LIST, span, firsts);
    Terms backwards = {0};
    while (lasts.count)
        terms_add(context, &backwards, lasts.items[--lasts.count]);
    Term *front = term_new(context, OP_LIST, span, firsts);
    Term *back = term_new(context, OP_LIST, span, backwards);
    return rest ? TERM(context, OP_BOTH, span, front, back, rest)
                : TERM(context, OP_BOTH, span, front, back);
}

static Term *unfold(void *state, Term *pattern);

static void declare(Unfolder *unfolder, Term *pattern, Term *value) {
    Span span = pattern->span;
    Term *declaration = MAKE(OP_LIST, pattern, value);
    terms_add(unfolder->context, &unfolder->declarations, declaration);
    declaration->arguments[0] = unfold(unfolder, pattern);
}

// Binds `pattern` to the items of `list` but its last `count`.
static void declare_all_but(Unfolder *unfolder, Term *pattern, Term *list, size_t count) {
    Context *context = unfolder->context;
    Span span = pattern->span;
    Term *backwards = hidden_variable(context, span);
    Terms skipped = {0};
    while (skipped.count < count)
        terms_add(context, &skipped, hidden_variable(context, span));
    declare(unfolder, cons_all(context, span, skipped, backwards), MAKE(OP_REVERSE, list));
    declare(unfolder, pattern, MAKE(OP_REVERSE, backwards));
}

// An item that is missing has no items either.
static Term *unfold(void *state, Term *pattern) {
    Unfolder *unfolder = state;
    Context *context = unfolder->context;
    Span span = pattern->span;
    if (pattern->op != OP_BOTH)
        return term_map(context, pattern, unfold, unfolder);
    Term *whole = hidden_variable(context, span);
    Term *tail = hidden_variable(context, span);
    Term *items = MAKE(OP_COALESCE, whole, term_constant(context, OP_LIST, span));
    declare(unfolder, cons_all(context, span, arguments_of(pattern->arguments[0]), tail), items);
    declare(unfolder, pattern->arguments[1], MAKE(OP_REVERSE, items));
    if (pattern->count > 2)
        declare_all_but(unfolder, pattern->arguments[2], tail, pattern->arguments[1]->count);
    return whole;
}

static Term *around(const Unfolder *unfolder, Operator op, Term *body) {
    for (size_t i = unfolder->declarations.count; i-- > 0;) {
        Term *const *parts = unfolder->declarations.items[i]->arguments;
        Span span = span_cover(parts[0]->span, body->span);
        body = MAKE(op, parts[0], parts[1], body);
    }
    return body;
}

Term *build_lambda(SparqlParser *parser, Span start, Terms patterns, Term *body) {
    Context *context = parser->context;
    Unfolder unfolder = {.context = context};
    Terms parameters = {0};
    FOR_TERMS (pattern, patterns) {
        bool is_plain = is_variable(pattern) || pattern->op == OP_DECLARED;
        Term *parameter = is_plain ? pattern : hidden_variable(context, pattern->span);
        terms_add(context, &parameters, parameter);
        if (!is_plain)
            declare(&unfolder, pattern, parameter);
    }
    Term *inner = body->op == OP_DECLARED
                      ? term_with(context, body, 1, around(&unfolder, OP_LET, last_argument(body)))
                      : around(&unfolder, OP_LET, body);
    Term *lambda = term_lambda(context, parameters, inner);
    lambda->span = span_cover(start, body->span);
    return lambda;
}

Term *build_for(SparqlParser *parser, Span start, Term *pattern, Term *collection, Term *body) {
    Unfolder unfolder = {.context = parser->context};
    pattern = unfold(&unfolder, pattern);
    return build_from(parser, OP_FOR, start,
                      TERMS(pattern, collection, around(&unfolder, OP_LET, body)));
}

Term *build_let(SparqlParser *parser, LexToken keyword, Terms declarations, Term *body) {
    Unfolder unfolder = {.context = parser->context};
    FOR_TERMS (declaration, declarations)
        declare(&unfolder, declaration->arguments[0], declaration->arguments[1]);
    Term *let = around(&unfolder, keyword.op, body);
    let->span.start = keyword.span.start;
    return let;
}
