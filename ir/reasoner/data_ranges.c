// Which data values a datatype holds, with its facets.
#include "ir/reasoner/data_ranges.h"

#include "ir/values/datatype.h"
#include "ir/values/number.h"
#include "ir/values/regex.h"
#include "ir/values/string_functions.h"

enum { LONGEST_BOUND = 1 << 16 };

#define NAME_CHARACTER "\\p{L}\\p{N}\\p{M}._\\-"

// The datatypes that are a part of another's family, by a pattern.
static const struct {
    char iri[sizeof XSD "normalizedString"], family[sizeof XSD "dateTime"], pattern[48];
} derived[] = {
    {XSD "normalizedString", XSD "string", "[^\\t\\n\\r]*"},
    {XSD "token", XSD "string", "([^ \\t\\n\\r]+( [^ \\t\\n\\r]+)*)?"},
    {XSD "language", XSD "string", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"},
    {XSD "Name", XSD "string", "[\\p{L}_:][:" NAME_CHARACTER "]*"},
    {XSD "NCName", XSD "string", "[\\p{L}_][" NAME_CHARACTER "]*"},
    {XSD "NMTOKEN", XSD "string", "[:" NAME_CHARACTER "]+"},
    {XSD "dateTimeStamp", XSD "dateTime", ".*(Z|[+\\-][0-9]{2}:[0-9]{2})"},
};

static const struct {
    char iri[sizeof RDF "langRange"];
    FacetKind kind;
    Operator op;
} facets[] = {
    {XSD "minInclusive", FACET_VALUE, OP_AT_LEAST},
    {XSD "minExclusive", FACET_VALUE, OP_GREATER},
    {XSD "maxInclusive", FACET_VALUE, OP_AT_MOST},
    {XSD "maxExclusive", FACET_VALUE, OP_LESS},
    {XSD "minLength", FACET_LENGTH, OP_AT_LEAST},
    {XSD "maxLength", FACET_LENGTH, OP_AT_MOST},
    {XSD "length", FACET_LENGTH, OP_EQUAL},
    {XSD "pattern", FACET_PATTERN, OP_REGEX},
    {RDF "langRange", FACET_LANGUAGE, OP_LANG_MATCHES},
};

bool is_datatype(Text iri) {
    return text_starts_with(iri, TEXT(XSD)) || TEXT_IS(iri, RDFS "Literal") ||
           TEXT_IS(iri, RDF "langString") || TEXT_IS(iri, RDF "PlainLiteral") ||
           TEXT_IS(iri, RDF "XMLLiteral") || TEXT_IS(iri, RDF "HTML") || TEXT_IS(iri, OWL "real") ||
           TEXT_IS(iri, OWL "rational");
}

const char *derived_datatype(Text family, size_t index) {
    for (size_t i = 0; i < COUNT_OF(derived); i++)
        if (text_equal(family, text_of(derived[i].family)) && !index--)
            return derived[i].iri;
    return NULL;
}

static size_t index_of_derived(Text iri) {
    size_t index = 0;
    while (index < COUNT_OF(derived) && !text_equal(iri, text_of(derived[index].iri)))
        index++;
    return index;
}

// xsd:decimal or a type derived from it; otherwise NULL.
static const Datatype *exact_type(Text iri) {
    const Datatype *type = datatype_named(iri);
    return type && type->tag == VALUE_INTEGER && type->variety <= NUMBER_DECIMAL ? type : NULL;
}

static Text family_of(Text datatype) {
    size_t index = index_of_derived(datatype);
    return index < COUNT_OF(derived) ? text_of(derived[index].family)
           : exact_type(datatype)    ? TEXT(XSD "decimal")
                                     : datatype;
}

static bool is_numeric_family(Text family) {
    return TEXT_IS(family, XSD "decimal") || TEXT_IS(family, XSD "double") ||
           TEXT_IS(family, XSD "float");
}

// A number or a boolean that its datatype does not allow is in no datatype but rdfs:Literal.
DataValue data_value_of(Arena *arena, const RdfTerm *literal) {
    DataValue value = {family_of(literal->datatype), value_plain(value_of_rdf(arena, literal)),
                       literal};
    if (value.plain.tag == VALUE_OTHER &&
        (is_numeric_family(value.family) || TEXT_IS(value.family, XSD "boolean")))
        value.family = TEXT(RDFS "Literal");
    return value;
}

Text value_key(Arena *arena, const RdfTerm *literal) {
    DataValue value = data_value_of(arena, literal);
    bool is_whole = TEXT_IS(value.family, XSD "decimal") && !value.plain.scale;
    RdfTerm canonical = value_to_rdf(
        arena, is_whole ? number_convert(arena, value.plain, NUMBER_INTEGER) : value.plain);
    Buffer key = {.arena = arena};
    buffer_format(&key, "\"%.*s ", TEXT_ARGUMENTS(value.family));
    for (size_t i = 0; i < canonical.language.length; i++)
        buffer_add_byte(&key, ascii_lower(canonical.language.bytes[i]));
    buffer_add_byte(&key, ' ');
    buffer_add(&key, canonical.text);
    return buffer_text(&key);
}

// Patterns

// XSD's patterns match the whole text, and '^' and '$' are ordinary characters in them.
static const RdfTerm *anchored(Arena *arena, Text pattern) {
    Buffer out = {.arena = arena};
    size_t depth = 0;
    buffer_add_string(&out, "^(");
    for (size_t i = 0; i < pattern.length; i++) {
        char byte = pattern.bytes[i];
        depth = byte == '[' ? depth + 1 : depth - (byte == ']' && depth);
        if (!depth && (byte == '^' || byte == '$'))
            buffer_add_byte(&out, '\\');
        buffer_add_byte(&out, byte);
        if (byte == '\\' && i + 1 < pattern.length)
            buffer_add_byte(&out, pattern.bytes[++i]);
    }
    buffer_add_string(&out, ")$");
    RdfTerm *literal = NEW(arena, RdfTerm);
    *literal = (RdfTerm){RDF_LITERAL, buffer_text(&out), TEXT(XSD "string"), {0}};
    return literal;
}

typedef struct {
    Environment environment;
    Text subject, pattern;
    Value result;
} PatternMatch;

static void run_match(void *state) {
    PatternMatch *match = state;
    match->result = regex_matches(&match->environment, match->subject, match->pattern, TEXT(""));
}

static void end_match(void *state) {
    environment_free(&((PatternMatch *)state)->environment);
}

static Value matches(Arena *arena, Text subject, Text pattern) {
    PatternMatch match = {{.arena = arena}, subject, pattern, value_error()};
    arena_protect(arena, run_match, end_match, &match);
    return match.result;
}

// Ranges

static void add_facet(Arena *arena, DataRange *range, FacetKind kind, Operator op,
                      const RdfTerm *bound) {
    Facet facet = {kind, op, bound, value_plain(value_of_rdf(arena, bound))};
    PUSH(arena, range->facets, facet);
}

static void add_integer_bound(Arena *arena, DataRange *range, Operator op, const char *digits) {
    if (!*digits)
        return;
    RdfTerm *bound = NEW(arena, RdfTerm);
    *bound = (RdfTerm){RDF_LITERAL, text_of(digits), TEXT(XSD "integer"), {0}};
    add_facet(arena, range, FACET_VALUE, op, bound);
}

DataRange range_of_datatype(Arena *arena, Text iri) {
    if (TEXT_IS(iri, RDFS "Literal"))
        return (DataRange){0};
    if (TEXT_IS(iri, RDF "PlainLiteral"))
        return (DataRange){.families = {TEXT(XSD "string"), TEXT(RDF "langString")}};
    if (TEXT_IS(iri, OWL "real") || TEXT_IS(iri, OWL "rational"))
        return (DataRange){.families = {TEXT(XSD "decimal"), TEXT(OWL "rational")}};
    DataRange range = {.families = {family_of(iri)}};
    const Datatype *type = exact_type(iri);
    size_t index = index_of_derived(iri);
    if (type) {
        range.is_integral = type->variety == NUMBER_INTEGER;
        add_integer_bound(arena, &range, OP_AT_LEAST, type->least);
        add_integer_bound(arena, &range, OP_AT_MOST, type->most);
    } else if (index < COUNT_OF(derived)) {
        add_facet(arena, &range, FACET_PATTERN, OP_REGEX,
                  anchored(arena, text_of(derived[index].pattern)));
    }
    return range;
}

static bool suits(Arena *arena, Text family, FacetKind kind, const RdfTerm *bound) {
    DataValue value = data_value_of(arena, bound);
    bool is_text = TEXT_IS(family, XSD "string") || TEXT_IS(family, XSD "anyURI") ||
                   TEXT_IS(family, RDF "langString");
    if (kind == FACET_LENGTH)
        return is_text && value.plain.tag == VALUE_INTEGER && value.plain.integer >= 0 &&
               value.plain.integer <= LONGEST_BOUND;
    if (kind != FACET_VALUE)
        return is_text &&
               (kind == FACET_LANGUAGE || !value_is_error(matches(arena, TEXT(""), bound->text)));
    if (is_numeric_family(family))
        return is_number(value.plain);
    return (TEXT_IS(family, XSD "dateTime") || TEXT_IS(family, XSD "date")) &&
           text_equal(family, value.family) && value.plain.tag == VALUE_MOMENT;
}

bool range_restrict(Arena *arena, DataRange *range, Text facet, const RdfTerm *bound) {
    for (size_t i = 0; i < COUNT_OF(facets) && bound->sort == RDF_LITERAL; i++) {
        if (!text_equal(facet, text_of(facets[i].iri)))
            continue;
        bound = facets[i].kind == FACET_PATTERN ? anchored(arena, bound->text) : bound;
        add_facet(arena, range, facets[i].kind, facets[i].op, bound);
        return suits(arena, range->families[0], facets[i].kind, bound);
    }
    return false;
}

static bool compares(Value left, Operator op, Value right) {
    if (op == OP_EQUAL)
        return value_is_true(value_equal(left, right));
    return op == OP_LESS || op == OP_AT_MOST
               ? value_is_true(value_less(left, right, op == OP_AT_MOST))
               : value_is_true(value_less(right, left, op == OP_AT_LEAST));
}

static bool meets(Arena *arena, const Facet *facet, DataValue value) {
    switch (facet->kind) {
    case FACET_VALUE:
        return compares(value.plain, facet->op, facet->number);
    case FACET_LENGTH:
        return compares(value_integer((int64_t)text_count_characters(value.literal->text)),
                        facet->op, facet->number);
    case FACET_PATTERN:
        return value_is_true(matches(arena, value.literal->text, facet->bound->text));
    default:
        return language_matches(value.literal->language, facet->bound->text);
    }
}

static bool has_family(const DataRange *range, Text family) {
    return !range->families[0].length || text_equal(family, range->families[0]) ||
           (family.length && text_equal(family, range->families[1]));
}

bool range_contains(Arena *arena, const DataRange *range, DataValue value) {
    bool contains = has_family(range, value.family) && !(range->is_integral && value.plain.scale);
    for (size_t i = 0; contains && i < range->facets.count; i++)
        contains = meets(arena, &range->facets.items[i], value);
    return contains;
}

bool range_family_within(const DataRange *narrow, const DataRange *wide) {
    return has_family(wide, narrow->families[0]) &&
           (!narrow->families[1].length || has_family(wide, narrow->families[1])) &&
           narrow->is_integral >= wide->is_integral;
}
