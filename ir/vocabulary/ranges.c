// Names simple datatypes, and keeps the ranges of properties.
#include "ir/vocabulary/ranges.h"

#include "ir/values/value.h"

#define XSD_TYPE(kinds, name)                                                                      \
    { kinds, "xsd:" name, XSD name }

// Each type stands before those that include it.
static const struct {
    Kinds kinds;
    char name[20], iri[48];
} types[] = {
    XSD_TYPE(KIND_IRI, "anyURI"),
    XSD_TYPE(KINDS_TEXT, "string"),
    XSD_TYPE(KIND_INTEGER, "integer"),
    XSD_TYPE(KINDS_NUMBER, "decimal"),
    XSD_TYPE(KIND_DATE_TIME, "dateTime"),
    XSD_TYPE(KIND_DATE, "date"),
    XSD_TYPE(KIND_TIME, "time"),
    XSD_TYPE(KIND_DURATION, "duration"),
    XSD_TYPE(KIND_BOOLEAN, "boolean"),
    {KIND_OTHER, "another datatype", ""},
    {KIND_DATE | KIND_DATE_TIME, "xsd:dateTime", ""},
    {KINDS_LITERAL, "rdfs:Literal", RDFS "Literal"},
    {TYPE_ANY, "any", ""},
};

static size_t least_type(Kinds kinds) {
    size_t index = 0;
    while (index + 1 < COUNT_OF(types) && !kinds_within(kinds, types[index].kinds))
        index++;
    return index;
}

Kinds type_of_rdf(Arena *scratch, const RdfTerm *term) {
    if (term->sort == RDF_BLANK)
        return KIND_IRI;
    bool is_allowed = term->sort != RDF_LITERAL || value_of_rdf(scratch, term).tag != VALUE_OTHER;
    return is_allowed ? types[least_type(rdf_kinds(term))].kinds : KIND_OTHER;
}

Kinds type_named(Text iri) {
    if (TEXT_IS(iri, RDFS "Literal"))
        return KINDS_LITERAL;
    if (TEXT_IS(iri, RDF "langString") || TEXT_IS(iri, RDF "PlainLiteral"))
        return KINDS_TEXT;
    if (TEXT_IS(iri, RDF "XMLLiteral") || TEXT_IS(iri, RDF "HTML") || TEXT_IS(iri, RDF "JSON"))
        return KIND_OTHER;
    if (!text_starts_with(iri, TEXT(XSD)) || TEXT_IS(iri, XSD "anyURI"))
        return KIND_IRI;
    return types[least_type(datatype_kinds(iri))].kinds;
}

Text type_iri(Kinds type) {
    size_t index = least_type(type);
    return text_of(types[index].kinds == type ? types[index].iri : "");
}

const char *type_name(Kinds type) {
    return types[least_type(type)].name;
}

Kinds type_widest(Kinds type) {
    return type & KINDS_NUMBER ? type | KINDS_NUMBER : type;
}

Kinds range_declared(const RdfTerm *subject, const RdfTerm *property, const RdfTerm *object) {
    if (subject->sort != RDF_IRI || object->sort != RDF_IRI)
        return 0;
    if (TEXT_IS(property->text, RDFS "range"))
        return type_named(object->text);
    bool is_object_property =
        TEXT_IS(property->text, RDF "type") && TEXT_IS(object->text, OWL "ObjectProperty");
    return is_object_property ? KIND_IRI : 0;
}

static Kinds range_in_schema(const Schema *schema, Text property) {
    const SchemaEntry *entry = schema ? table_get(&schema->entries, property) : NULL;
    if (!entry)
        return 0;
    Kinds range = entry->is_object_property ? KIND_IRI : 0;
    for (size_t i = 0; i < entry->range_names.count; i++)
        range |= type_named(entry->range_names.items[i]);
    // The range of an owl:DatatypeProperty is no class, whatever its name.
    return entry->is_data_property && !(range & KINDS_LITERAL) ? KINDS_LITERAL : range;
}

Kinds range_of(const Ranges *ranges, Text property) {
    const Kinds *range = table_get(&ranges->own, property);
    if (range)
        return *range;
    return ranges->outer ? range_of(ranges->outer, property)
                         : range_in_schema(ranges->schema, property);
}

bool range_grow(Ranges *ranges, Text property, Kinds type) {
    Kinds range = range_of(ranges, property);
    if (kinds_within(type, range) || !kinds_within(range, type))
        return kinds_within(type, range);
    Kinds *grown = NEW(ranges->arena, Kinds);
    *grown = type;
    table_set(ranges->arena, &ranges->own, text_copy(ranges->arena, property), grown);
    return true;
}
