// Comparing RDF terms, and the kinds of datatypes.
#include "ir/core/rdf.h"

bool rdf_equal(const RdfTerm *left, const RdfTerm *right) {
    return left->sort == right->sort && text_equal(left->text, right->text) &&
           text_equal(left->datatype, right->datatype) &&
           text_equal_ignoring_case(left->language, right->language);
}

Kinds rdf_kinds(const RdfTerm *term) {
    if (term->sort == RDF_IRI || term->sort == RDF_BLANK)
        return term->sort == RDF_IRI ? KIND_IRI : KIND_BLANK;
    if (term->sort == RDF_PARAMETER && TEXT_IS(term->datatype, RDFS "Resource"))
        return KIND_IRI;
    return term->sort == RDF_PARAMETER && !term->datatype.length ? KINDS_ANY
                                                                 : datatype_kinds(term->datatype);
}

Kinds datatype_kinds(Text datatype) {
    static const struct {
        char name[20];
        Kinds kinds;
    } datatypes[] = {
        {"string", KIND_STRING},
        {"integer", KIND_INTEGER},
        {"decimal", KINDS_DECIMAL},
        {"double", KIND_DOUBLE},
        {"float", KIND_DOUBLE},
        {"boolean", KIND_BOOLEAN},
        {"date", KIND_DATE},
        {"dateTime", KIND_DATE_TIME},
        {"dateTimeStamp", KIND_DATE_TIME},
        {"time", KIND_TIME},
        {"duration", KIND_DURATION},
        {"dayTimeDuration", KIND_DURATION},
        {"yearMonthDuration", KIND_DURATION},
        {"long", KIND_INTEGER},
        {"int", KIND_INTEGER},
        {"short", KIND_INTEGER},
        {"byte", KIND_INTEGER},
        {"nonNegativeInteger", KIND_INTEGER},
        {"positiveInteger", KIND_INTEGER},
        {"nonPositiveInteger", KIND_INTEGER},
        {"negativeInteger", KIND_INTEGER},
        {"unsignedLong", KIND_INTEGER},
        {"unsignedInt", KIND_INTEGER},
        {"unsignedShort", KIND_INTEGER},
        {"unsignedByte", KIND_INTEGER},
    };
    if (!text_starts_with(datatype, TEXT(XSD)))
        return TEXT_IS(datatype, RDF "langString") ? KIND_TAGGED : KIND_OTHER;
    Text name = text_slice(datatype, sizeof XSD - 1, datatype.length);
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (text_equal(name, text_of(datatypes[i].name)))
            return datatypes[i].kinds;
    return KIND_OTHER;
}

const char *kinds_name(Kinds kinds) {
    // Each type stands before those that include it.
    static const struct {
        Kinds kinds;
        char name[16];
    } types[] = {
        {0, "nothing"},
        {KIND_IRI, "IRI"},
        {KIND_BLANK, "blank node"},
        {KINDS_RESOURCE, "resource"},
        {KIND_STRING, "xsd:string"},
        {KIND_TAGGED, "rdf:langString"},
        {KINDS_TEXT, "string"},
        {KIND_INTEGER, "xsd:integer"},
        {KINDS_DECIMAL, "xsd:decimal"},
        {KIND_DOUBLE, "xsd:double"},
        {KINDS_NUMBER, "number"},
        {KIND_BOOLEAN, "xsd:boolean"},
        {KIND_DATE, "xsd:date"},
        {KIND_DATE_TIME, "xsd:dateTime"},
        {KIND_TIME, "xsd:time"},
        {KINDS_MOMENT, "date or time"},
        {KIND_DURATION, "xsd:duration"},
        {KINDS_LITERAL, "literal"},
        {KIND_LIST, "dt:list"},
        {KIND_MAP, "dt:map"},
        {KIND_TRIPLE, "dt:triple"},
        {KIND_SOLUTION, "solution"},
        {KINDS_COLLECTION, "list"},
        {KINDS_CALLABLE, "function"},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (kinds_within(kinds, types[i].kinds))
            return types[i].name;
    return "any";
}
