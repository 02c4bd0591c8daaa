// Rewrites filters and expressions for Virtuoso. Each rule stands under the fault that it avoids.
#include "ir/values/value.h"
#include "runtime/endpoint/virtuoso_parts.h"

// An EXISTS that holds only filters gets a wrong answer. It is the test that they all hold.
static Term *rewrite_exists(Context *context, Term *exists) {
    Terms tests = {0};
    FOR_ARGUMENTS (element, exists->arguments[0]) {
        if (element->op != OP_FILTER)
            return exists;
        terms_add(context, &tests, element->arguments[0]);
    }
    Span span = exists->span;
    Term *when_all = term_boolean(context, exists->op == OP_MATCHED, span);
    Term *otherwise = term_boolean(context, exists->op != OP_MATCHED, span);
    if (!tests.count)
        return when_all;
    Term *all = tests.count == 1 ? tests.items[0] : term_new(context, OP_BOTH, span, tests);
    return TERM(context, OP_COALESCE, span, TERM(context, OP_IF, span, all, when_all, otherwise),
                otherwise);
}

static bool is_number(const Term *term) {
    return term->op == OP_RDF && kinds_within(rdf_kinds(term->rdf), KINDS_NUMBER);
}

static Term *only_for_numbers(Context *context, Term *comparison) {
    Span span = comparison->span;
    for (size_t i = 0; i < 2; i++)
        if (is_variable(comparison->arguments[i]) && is_number(comparison->arguments[1 - i]))
            return TERM(context, OP_BOTH, span,
                        TERM(context, OP_IS_NUMERIC, span, comparison->arguments[i]), comparison);
    return comparison;
}

// IN converts a list of several datatypes to one, and may fail at it.
static Term *rewrite_in(Context *context, Term *in) {
    bool is_mixed = false;
    Terms tests = {0};
    for (size_t i = 1; i < in->count; i++) {
        Term *item = in->arguments[i];
        is_mixed |= is_number(item) != is_number(in->arguments[1]);
        terms_add(
            context, &tests,
            only_for_numbers(context, TERM(context, OP_EQUAL, in->span, in->arguments[0], item)));
    }
    return is_mixed && is_variable(in->arguments[0]) ? term_new(context, OP_EITHER, in->span, tests)
                                                     : in;
}

// sameTerm of a literal without a language finds nothing beside ||. Virtuoso keeps only its value
// and its datatype.
static Term *rewrite_same_term(Context *context, Term *test) {
    Span span = test->span;
    for (size_t i = 0; i < 2; i++) {
        if (!is_rdf(test->arguments[i], RDF_LITERAL) || test->arguments[i]->rdf->language.length)
            continue;
        Term *type = TERM(context, OP_DATATYPE, span, test->arguments[1 - i]);
        Term *wanted = term_iri(context, test->arguments[i]->rdf->datatype, span);
        return TERM(context, OP_BOTH, span, term_new(context, OP_EQUAL, span, arguments_of(test)),
                    TERM(context, OP_EQUAL, span, type, wanted));
    }
    return test;
}

// Any text counts as greater than a number; and a bare BOUND in a branch of a UNION may be refused.
// These rules give false for an error, so they reach only where that makes no difference.
static Term *rewrite_test(void *state, Term *test) {
    Context *context = state;
    switch (test->op) {
    case OP_BOTH:
    case OP_EITHER:
        return term_map(context, test, rewrite_test, context);
    case OP_BOUND:
        return TERM(context, OP_EQUAL, test->span, test, term_boolean(context, true, test->span));
    case OP_SAME_TERM:
        return rewrite_same_term(context, test);
    case OP_IN:
        return rewrite_in(context, test);
    case OP_LESS:
    case OP_GREATER:
    case OP_AT_MOST:
    case OP_AT_LEAST:
        return only_for_numbers(context, test);
    default:
        return test;
    }
}

static bool takes_error_for_false(Context *context, const Term *term) {
    return term->op == OP_FILTER ||
           (term->op == OP_COALESCE && term->count == 2 &&
            term_equal(term->arguments[1], term_boolean(context, false, term->span)));
}

// A function of a constant that has a language may be refused as an "incomplete RDF box".
static Term *compute_if_tagged(Context *context, Term *call) {
    Value *values = NEW_ARRAY(&context->arena, Value, call->count + 1);
    bool has_tagged = false;
    for (size_t i = 0; i < call->count; i++) {
        if (call->arguments[i]->op != OP_RDF)
            return call;
        values[i] = value_of_rdf(&context->arena, call->arguments[i]->rdf);
        has_tagged |= values[i].tag == VALUE_TAGGED;
    }
    if (!has_tagged || operator_has(call->op, TRAIT_LAZY | TRAIT_VOLATILE))
        return call;
    Environment environment = {.arena = &context->arena};
    Value result = function_apply(&environment, call->op, values, call->count);
    environment_free(&environment);
    return value_is_error(result) || result.tag == VALUE_BOOLEAN
               ? call
               : term_rdf(context, value_to_rdf(&context->arena, result), call->span);
}

Term *virtuoso_rewrite_expression(Context *context, Term *term) {
    if (takes_error_for_false(context, term))
        return term_with(context, term, 0, rewrite_test(context, term->arguments[0]));
    if (term->op == OP_MATCHED || term->op == OP_UNMATCHED)
        return rewrite_exists(context, term);
    return operator_has(term->op, TRAIT_FUNCTION) ? compute_if_tagged(context, term) : term;
}
