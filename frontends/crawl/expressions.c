// Bridges the gaps between the script's types and what SPARQL's operators take.
#include "frontends/crawl/expressions.h"

#include "frontends/crawl/crawl.h"
#include "ir/vocabulary/ranges.h"

static Term *without_tag(Context *context, Term *text) {
    if (is_rdf(text, RDF_LITERAL) || is_rdf(text, RDF_IRI))
        return term_string(context, text->rdf->text, text->span);
    bool is_plain = text->op == OP_STR || text->op == OP_LANG;
    return is_plain ? text : TERM(context, OP_STR, text->span, text);
}

static bool takes_tagged(Operator op, size_t index) {
    bool takes_none = op == OP_STRDT || op == OP_STRLANG || op == OP_MD5 || op == OP_SHA1 ||
                      op == OP_SHA256 || op == OP_SHA384 || op == OP_SHA512;
    return op == OP_CONCAT || (!index && !takes_none);
}

// A tagged literal is a string here, but many of SPARQL's functions refuse one.
static Term *lower_call(Context *context, const Term *value, Term *call) {
    call = term_flagged(context, call, call->flags);
    for (size_t i = 0; i < call->count; i++) {
        bool is_refused = argument_kinds(call->op, i) == KINDS_TEXT && !takes_tagged(call->op, i);
        bool is_read = (call->op == OP_CALL || call->op == OP_IRI) &&
                       crawl_type_of(context, value->arguments[i]) == KINDS_TEXT;
        if (is_refused || is_read)
            call->arguments[i] = without_tag(context, call->arguments[i]);
    }
    return call;
}

// Values that have no one type may not be comparable, and are then just different.
static Term *lower_open_comparison(Context *context, const Term *comparison) {
    Span span = comparison->span;
    bool is_negative = comparison->op == OP_UNEQUAL || comparison->op == OP_NOT_IN;
    return TERM(context, OP_COALESCE, span, (Term *)comparison,
                term_boolean(context, is_negative, span));
}

// SPARQL orders neither IRIs nor tagged literals.
static Term *lower_comparison(Context *context, const Term *value, Term *comparison) {
    Kinds type = 0;
    FOR_ARGUMENTS (operand, value)
        type |= crawl_type_of(context, operand);
    if (type == KINDS_LITERAL || !type_iri(type).length)
        return lower_open_comparison(context, comparison);
    if (!operator_has(value->op, TRAIT_ORDERING) || !(type & (KIND_IRI | KINDS_TEXT)))
        return comparison;
    return TERM(context, value->op, value->span, without_tag(context, comparison->arguments[0]),
                without_tag(context, comparison->arguments[1]));
}

Term *crawl_lower_operation(Context *context, const Term *value, Term *lowered) {
    // A solution binds every variable that it shows to a filter, and never to a blank node.
    if (value->op == OP_BOUND)
        return term_boolean(context, true, value->span);
    if (value->op == OP_BNODE)
        return term_constant(context, OP_UUID, value->span);
    return (is_comparison(value->op) ? lower_comparison : lower_call)(context, value, lowered);
}

static Term *is_integer(Context *context, Term *variable, Term *datatype) {
    Span span = variable->span;
    return TERM(context, OP_BOTH, span, TERM(context, OP_IS_NUMERIC, span, variable),
                TERM(context, OP_NOT_IN, span, datatype,
                     term_iri(context, TEXT(XSD "decimal"), span),
                     term_iri(context, TEXT(XSD "float"), span),
                     term_iri(context, TEXT(XSD "double"), span)));
}

static Term *is_tagged(Context *context, Term *variable) {
    Span span = variable->span;
    return TERM(context, OP_UNEQUAL, span, TERM(context, OP_LANG, span, variable),
                term_string(context, TEXT(""), span));
}

static Term *has_datatype(Context *context, Term *variable, Kinds type) {
    Span span = variable->span;
    Term *datatype = TERM(context, OP_DATATYPE, span, variable);
    if (type == KIND_INTEGER)
        return is_integer(context, variable, datatype);
    Term *named = term_iri(context, type_iri(type), span);
    if (type == KIND_DURATION)
        return TERM(context, OP_IN, span, datatype, named,
                    term_iri(context, TEXT(XSD "dayTimeDuration"), span),
                    term_iri(context, TEXT(XSD "yearMonthDuration"), span));
    Term *test = TERM(context, OP_EQUAL, span, datatype, named);
    return type == KINDS_TEXT ? TERM(context, OP_EITHER, span, is_tagged(context, variable), test)
                              : test;
}

Term *crawl_type_test(Context *context, Term *variable) {
    Span span = variable->span;
    Kinds type = variable->variable->expected;
    if (type == KIND_IRI || type == KINDS_NUMBER)
        return TERM(context, type == KIND_IRI ? OP_IS_IRI : OP_IS_NUMERIC, span, variable);
    if (type & KIND_IRI)
        return TERM(context, OP_IS_FALSE, span, TERM(context, OP_IS_BLANK, span, variable));
    if (type == KINDS_LITERAL || !type_iri(type).length)
        return TERM(context, OP_IS_LITERAL, span, variable);
    return has_datatype(context, variable, type);
}
