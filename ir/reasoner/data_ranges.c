// The value spaces of OWL 2's datatypes (Structural Specification, section 4), without facets.
#include "ir/reasoner/data_ranges.h"

#include "ir/values/datatype.h"
#include "ir/values/number.h"

// Where a type derived from xsd:integer starts, or the integer after its last.
static const char cuts[][24] = {
    "-9223372036854775808",
    "-2147483648",
    "-32768",
    "-128",
    "0",
    "1",
    "128",
    "256",
    "32768",
    "65536",
    "2147483648",
    "4294967296",
    "9223372036854775808",
    "18446744073709551616",
};

// The integers' cells come first, and the space's own last.
enum {
    CELL_ZERO = 5,
    CELL_FRACTION = COUNT_OF(cuts) + 1,
    CELL_FALSE,
    CELL_TRUE,
    CELL_OTHER, // the values of every datatype that the space lacks
    FIRST_OWN_CELL,
    CELL_COUNT = 64
};

#define CELL(number) ((Cells)1 << (number))
#define INTEGERS (CELL(CELL_FRACTION) - 1)

// The first of each is read as the second.
static const char aliases[][2][sizeof XSD "normalizedString"] = {
    {XSD "normalizedString", XSD "string"},
    {XSD "token", XSD "string"},
    {XSD "language", XSD "string"},
    {XSD "dateTimeStamp", XSD "dateTime"},
};

static Text without_alias(Text iri) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (text_equal(iri, text_of(aliases[i][0])))
            return text_of(aliases[i][1]);
    return iri;
}

bool is_datatype(Text iri) {
    return text_starts_with(iri, TEXT(XSD)) || text_equal(iri, TEXT(RDFS "Literal")) ||
           text_equal(iri, TEXT(RDF "langString")) || text_equal(iri, TEXT(RDF "XMLLiteral")) ||
           text_equal(iri, TEXT(RDF "HTML"));
}

// xsd:decimal or a type derived from it; otherwise NULL.
static const Datatype *exact_type(Text iri) {
    const Datatype *type = datatype_named(iri);
    return type && type->tag == VALUE_INTEGER && type->variety <= NUMBER_DECIMAL ? type : NULL;
}

static bool is_exact(Value plain) {
    return is_number(plain) && number_type(plain) <= NUMBER_DECIMAL;
}

static Value read_integer(Arena *arena, const char *digits) {
    return number_parse(arena, NUMBER_INTEGER, text_of(digits));
}

static Cells cell_of_integer(Arena *arena, Value integer) {
    unsigned cell = 0;
    while (cell < COUNT_OF(cuts) &&
           number_compare(integer, read_integer(arena, cuts[cell])) != ORDER_LESS)
        cell++;
    return CELL(cell);
}

static Cells cells_of_exact_type(Arena *arena, const Datatype *type) {
    if (type->variety == NUMBER_DECIMAL)
        return INTEGERS | CELL(CELL_FRACTION);
    Cells first = *type->least ? cell_of_integer(arena, read_integer(arena, type->least)) : 1;
    Cells last = *type->most ? cell_of_integer(arena, read_integer(arena, type->most))
                             : CELL(CELL_FRACTION - 1);
    return 2 * last - first;
}

static size_t place_in_space(const ValueSpace *space, Text iri) {
    size_t place = 0;
    while (place < space->count && !text_equal(space->items[place], iri))
        place++;
    return place;
}

Cells cells_of_datatype(Context *context, ValueSpace *space, Text iri) {
    if (exact_type(iri))
        return cells_of_exact_type(&context->arena, exact_type(iri));
    if (text_equal(iri, TEXT(XSD "boolean")))
        return CELL(CELL_FALSE) | CELL(CELL_TRUE);
    size_t place = place_in_space(space, without_alias(iri));
    if (FIRST_OWN_CELL + place == CELL_COUNT) {
        report_error(context, (Span){0}, "<%.*s> is one datatype more than the reasoner's %zu",
                     TEXT_ARGUMENTS(iri), place);
        context_stop(context);
    }
    if (place == space->count)
        PUSH(&context->arena, *space, without_alias(iri));
    return CELL(FIRST_OWN_CELL + place);
}

static Value plain_value(Arena *arena, const RdfTerm *literal) {
    return value_plain(value_of_rdf(arena, literal));
}

Cells cell_of_value(Context *context, const ValueSpace *space, const RdfTerm *literal) {
    Value value = plain_value(&context->arena, literal);
    if (is_exact(value))
        return value.scale ? CELL(CELL_FRACTION) : cell_of_integer(&context->arena, value);
    if (value.tag == VALUE_BOOLEAN)
        return CELL(value.integer ? CELL_TRUE : CELL_FALSE);
    size_t place = place_in_space(space, without_alias(literal->datatype));
    return CELL(place < space->count ? FIRST_OWN_CELL + place : CELL_OTHER);
}

bool cell_is_single(Cells cell) {
    return cell & (CELL(CELL_ZERO) | CELL(CELL_FALSE) | CELL(CELL_TRUE));
}

bool cells_split_integers(Cells cells) {
    return (cells & INTEGERS) && (cells & INTEGERS) != INTEGERS;
}

Text value_key(Arena *arena, const RdfTerm *literal) {
    Value value = plain_value(arena, literal);
    RdfTerm canonical = value_to_rdf(arena, value);
    if (is_exact(value) && !value.scale)
        canonical = value_to_rdf(arena, number_convert(arena, value, NUMBER_INTEGER));
    Buffer key = {.arena = arena};
    buffer_format(&key, "\"%.*s ", TEXT_ARGUMENTS(without_alias(canonical.datatype)));
    for (size_t i = 0; i < canonical.language.length; i++)
        buffer_add_byte(&key, ascii_lower(canonical.language.bytes[i]));
    buffer_add_byte(&key, ' ');
    buffer_add(&key, canonical.text);
    return buffer_text(&key);
}

static Term *has_datatype(Context *context, Term *term, Text iri) {
    Span span = term->span;
    Terms operands = {0};
    terms_add(context, &operands, TERM(context, OP_DATATYPE, span, term));
    terms_add(context, &operands, term_iri(context, without_alias(iri), span));
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (text_equal(without_alias(iri), text_of(aliases[i][1])))
            terms_add(context, &operands, term_iri(context, text_of(aliases[i][0]), span));
    return term_new(context, operands.count == 2 ? OP_EQUAL : OP_IN, span, operands);
}

static Term *compare(Context *context, Operator op, Term *term, const char *integer) {
    return TERM(context, op, term->span, term,
                term_literal(context, text_of(integer), TEXT(XSD "integer"), term->span));
}

static Terms tests_of_exact_number(Context *context, Term *term) {
    Span span = term->span;
    Terms tests = {0};
    terms_add(context, &tests, TERM(context, OP_IS_NUMERIC, span, term));
    terms_add(context, &tests,
              TERM(context, OP_NOT_IN, span, TERM(context, OP_DATATYPE, span, term),
                   term_iri(context, TEXT(XSD "double"), span),
                   term_iri(context, TEXT(XSD "float"), span)));
    return tests;
}

Term *test_datatype(Context *context, Term *term, Text iri) {
    const Datatype *type = exact_type(iri);
    if (!type)
        return has_datatype(context, term, iri);
    Terms tests = tests_of_exact_number(context, term);
    if (type->variety == NUMBER_INTEGER)
        terms_add(
            context, &tests,
            TERM(context, OP_EQUAL, term->span, term, TERM(context, OP_FLOOR, term->span, term)));
    if (*type->least)
        terms_add(context, &tests, compare(context, OP_AT_LEAST, term, type->least));
    if (*type->most)
        terms_add(context, &tests, compare(context, OP_AT_MOST, term, type->most));
    return term_new(context, OP_BOTH, term->span, tests);
}

// '=' also takes an integer for the double of the same size, which OWL does not.
Term *test_value(Context *context, Term *term, const RdfTerm *literal) {
    Span span = term->span;
    Term *equal = TERM(context, OP_EQUAL, span, term, term_rdf(context, *literal, span));
    Value plain = plain_value(&context->arena, literal);
    if (!is_number(plain))
        return equal;
    if (!is_exact(plain))
        return TERM(context, OP_BOTH, span, has_datatype(context, term, literal->datatype), equal);
    Terms tests = tests_of_exact_number(context, term);
    terms_add(context, &tests, equal);
    return term_new(context, OP_BOTH, span, tests);
}
