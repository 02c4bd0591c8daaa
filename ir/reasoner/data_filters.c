// SPARQL expressions that test a literal as OWL does.
#include "ir/reasoner/data_ranges.h"

#define BUILD(op, ...) TERM(context, op, term->span, __VA_ARGS__)
#define IRI(text) term_iri(context, text, term->span)

static Term *filter_for_family(Context *context, Term *term, Text family) {
    Term *datatype = BUILD(OP_DATATYPE, term);
    if (TEXT_IS(family, XSD "decimal"))
        return BUILD(OP_BOTH, BUILD(OP_IS_NUMERIC, term),
                     BUILD(OP_NOT_IN, datatype, IRI(TEXT(XSD "double")), IRI(TEXT(XSD "float"))));
    Terms operands = {0};
    terms_add_all(context, &operands, TERMS(datatype, IRI(family)));
    for (size_t i = 0; derived_datatype(family, i); i++)
        terms_add(context, &operands, IRI(text_of(derived_datatype(family, i))));
    return term_new(context, operands.count == 2 ? OP_EQUAL : OP_IN, term->span, operands);
}

// Many engines lack XSD's name classes, Unicode blocks and subtraction.
static bool is_portable(Text pattern) {
    for (size_t i = 0; i + 1 < pattern.length; i++) {
        Text rest = text_slice(pattern, i, pattern.length);
        char next = ascii_lower(rest.bytes[1]);
        if (text_starts_with(rest, TEXT("-[")) || text_starts_with(rest, TEXT("{Is")) ||
            (*rest.bytes == '\\' && (next == 'i' || next == 'c' || next == 'w')))
            return false;
    }
    return true;
}

// SPARQL defines no order of dates.
static Term *filter_for_facet(Context *context, Term *term, const Facet *facet) {
    Term *bound = term_rdf(context, *facet->bound, term->span);
    switch (facet->kind) {
    case FACET_VALUE:
        return TEXT_IS(facet->bound->datatype, XSD "date") ? NULL : BUILD(facet->op, term, bound);
    case FACET_LENGTH:
        return BUILD(facet->op, BUILD(OP_STRLEN, BUILD(OP_STR, term)), bound);
    case FACET_PATTERN:
        return is_portable(facet->bound->text) ? BUILD(OP_REGEX, BUILD(OP_STR, term), bound) : NULL;
    default:
        return BUILD(OP_LANG_MATCHES, BUILD(OP_LANG, term), bound);
    }
}

static Term *all_of(Context *context, Term *first, Terms others) {
    Terms tests =
        terms_joined(context, first->op == OP_BOTH ? arguments_of(first) : TERMS(first), others);
    return others.count ? term_new(context, OP_BOTH, first->span, tests) : first;
}

Term *filter_for_range(Context *context, Term *term, const DataRange *range) {
    if (!range->families[0].length)
        return BUILD(OP_IS_LITERAL, term);
    Term *family = filter_for_family(context, term, range->families[0]);
    if (range->families[1].length)
        family = BUILD(OP_EITHER, family, filter_for_family(context, term, range->families[1]));
    Terms tests = {0};
    if (range->is_integral)
        terms_add(context, &tests, BUILD(OP_EQUAL, term, BUILD(OP_FLOOR, term)));
    for (size_t i = 0; i < range->facets.count; i++) {
        Term *test = filter_for_facet(context, term, &range->facets.items[i]);
        if (!test)
            return NULL;
        terms_add(context, &tests, test);
    }
    return all_of(context, family, tests);
}

// '=' also takes an integer for the double of the same size, which OWL does not.
Term *filter_for_value(Context *context, Term *term, const RdfTerm *literal) {
    DataValue value = data_value_of(&context->arena, literal);
    if (TEXT_IS(value.family, XSD "string"))
        return BUILD(OP_BOTH, filter_for_family(context, term, value.family),
                     BUILD(OP_EQUAL, BUILD(OP_STR, term),
                           term_literal(context, literal->text, value.family, term->span)));
    Term *equal = BUILD(OP_EQUAL, term, term_rdf(context, *literal, term->span));
    return value_is_number(value.plain)
               ? all_of(context, filter_for_family(context, term, value.family), TERMS(equal))
               : equal;
}
