// At an endpoint, a blank node's label means nothing outside one answer, though AND may join two
// answers on it. So blank nodes are stored as IRIs, and the functions that could tell are
// rewritten.
#include "runtime/traversal/traverser.h"

static Term *has_prefix(Context *context, Term *value) {
    Span span = value->span;
    return TERM(context, OP_STRSTARTS, span, TERM(context, OP_STR, span, value),
                term_string(context, TEXT(NAMED_BLANK_PREFIX), span));
}

static Term *stands_for_blank(Context *context, Term *value) {
    return TERM(context, OP_BOTH, value->span, TERM(context, OP_IS_IRI, value->span, value),
                has_prefix(context, value));
}

static bool may_be_blank(const Term *value) {
    return value->op != OP_RDF && (is_variable(value) || result_kinds(value->op) == KINDS_ANY);
}

static bool spells_argument(const Term *term) {
    return term->op == OP_STR || term->op == OP_IRI ||
           (term->op == OP_CALL && is_iri(term->arguments[0], TEXT(XSD "string")));
}

Term *with_named_blanks(void *context, Term *term) {
    if (term->op == OP_SERVICE)
        return term;
    term = term_map(context, term, with_named_blanks, context);
    Span span = term->span;
    Term *value = term->count ? last_argument(term) : NULL;
    if (!value || !may_be_blank(value))
        return term;
    if (term->op == OP_IS_BLANK)
        return TERM(context, OP_EITHER, span, term, stands_for_blank(context, value));
    if (term->op == OP_IS_IRI)
        return TERM(context, OP_BOTH, span, term,
                    TERM(context, OP_IS_FALSE, span, has_prefix(context, value)));
    return spells_argument(term) ? TERM(context, OP_IF, span, stands_for_blank(context, value),
                                        unused_variable(context, span), term)
                                 : term;
}
