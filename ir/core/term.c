// Building, comparing and rebuilding terms.
#include "ir/core/term.h"

// A borrowed array has no capacity to spare, and is copied here.
void terms_grow(Context *context, Terms *terms) {
    enum { LEAST_CAPACITY = 4 };
    terms->capacity = terms->count < LEAST_CAPACITY / 2 ? LEAST_CAPACITY : terms->count * 2;
    Term **items = NEW_ARRAY(&context->arena, Term *, terms->capacity);
    for (size_t i = 0; i < terms->count; i++)
        items[i] = terms->items[i];
    terms->items = items;
}

void terms_add_all(Context *context, Terms *terms, Terms more) {
    FOR_TERMS (term, more)
        terms_add(context, terms, term);
}

Term *term_flagged(Context *context, const Term *term, unsigned flags) {
    Term *copy = term_new(context, term->op, term->span, arguments_of(term));
    copy->flags = flags & UINT16_MAX;
    return copy;
}

Terms terms_joined(Context *context, Terms front, Terms back) {
    Terms all = {0};
    terms_add_all(context, &all, front);
    terms_add_all(context, &all, back);
    return all;
}

Term *term_with(Context *context, const Term *term, size_t index, Term *argument) {
    Term *copy = term_flagged(context, term, term->flags);
    copy->arguments[index] = argument;
    return copy;
}

Term *term_variable(Context *context, Variable *variable, Span span) {
    Term *term = term_constant(context, OP_VARIABLE, span);
    term->variable = variable;
    return term;
}

Term *term_new_variable(Context *context, Span span) {
    Variable *variable = NEW(&context->arena, Variable);
    variable->number = context->variable_count++;
    variable->kinds = variable->expected = KINDS_ANY;
    return term_variable(context, variable, span);
}

Term *term_rdf(Context *context, RdfTerm rdf, Span span) {
    RdfTerm *copy = NEW(&context->arena, RdfTerm);
    *copy = rdf;
    Term *term = term_constant(context, OP_RDF, span);
    term->rdf = copy;
    return term;
}

Term *term_iri(Context *context, Text iri, Span span) {
    return term_rdf(context, IRI_TERM(iri), span);
}

Term *term_literal(Context *context, Text lexical, Text datatype, Span span) {
    RdfTerm literal = {.sort = RDF_LITERAL, .text = lexical, .datatype = datatype};
    return term_rdf(context, literal, span);
}

Term *term_string(Context *context, Text text, Span span) {
    return term_literal(context, text, TEXT(XSD "string"), span);
}

Term *term_integer(Context *context, size_t value, Span span) {
    Buffer digits = {.arena = &context->arena};
    buffer_add_number(&digits, value);
    return term_literal(context, buffer_text(&digits), TEXT(XSD "integer"), span);
}

Term *term_boolean(Context *context, bool value, Span span) {
    return term_literal(context, value ? TEXT("true") : TEXT("false"), TEXT(XSD "boolean"), span);
}

Term *term_lambda(Context *context, Terms parameters, Term *body) {
    Term *lambda = term_allocate(context, OP_LAMBDA, body->span, parameters.count + 1);
    for (size_t i = 0; i < parameters.count; i++)
        lambda->arguments[i] = parameters.items[i];
    lambda->arguments[parameters.count] = body;
    return lambda;
}

bool term_as_count(const Term *term, size_t *value) {
    if (!is_rdf(term, RDF_LITERAL) || !TEXT_IS(term->rdf->datatype, XSD "integer"))
        return false;
    Text digits = term->rdf->text;
    if (!digits.length || digits.length > 9)
        return false;
    *value = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (!ascii_is_digit(digits.bytes[i]))
            return false;
        *value = *value * 10 + (size_t)(digits.bytes[i] - '0');
    }
    return true;
}

bool term_equal(const Term *left, const Term *right) {
    if (is_variable(left))
        return is_variable(right) && left->variable == right->variable;
    if (left->op != right->op || left->count != right->count || left->flags != right->flags)
        return false;
    if (left->op == OP_RDF)
        return rdf_equal(left->rdf, right->rdf);
    for (size_t i = 0; i < left->count; i++)
        if (!term_equal(left->arguments[i], right->arguments[i]))
            return false;
    return true;
}

const Term *term_find(const Term *term, Operator op) {
    const Term *found = term->op == op ? term : NULL;
    for (size_t i = 0; i < term->count && !found; i++)
        found = term_find(term->arguments[i], op);
    return found;
}
