// OWL 2's datatypes and facets (Structural Specification, section 4), as sets of data values.
#ifndef IR_REASONER_DATA_RANGES_H
#define IR_REASONER_DATA_RANGES_H

#include "ir/core/term.h"
#include "ir/values/value.h"

// The value of a literal. Its family is the IRI of the widest datatype that holds it, such as
// xsd:decimal for 1. Families are disjoint.
typedef struct {
    Text family;
    Value plain;
    const RdfTerm *literal;
} DataValue;

typedef enum { FACET_VALUE, FACET_LENGTH, FACET_PATTERN, FACET_LANGUAGE } FacetKind;

// A value or its length stands in the relation `op` to the bound, or its text matches the bound.
typedef struct {
    FacetKind kind;
    Operator op;
    const RdfTerm *bound;
    Value number; // the bound's value
} Facet;

// A datatype with facets. A derived datatype, such as xsd:byte, is its family with facets too.
typedef struct {
    Text families[2]; // the first is empty for rdfs:Literal, and the second mostly is
    bool is_integral;
    VECTOR(Facet) facets;
} DataRange;

// A range that a value is in, or is not in.
typedef struct {
    const DataRange *range;
    bool is_negated;
} RangeTest;

// What is known of a value that no literal names.
typedef struct {
    VECTOR(RangeTest) tests;
    VECTOR(const RdfTerm *) excluded;
} ValueConstraints;

// Whether it is one of XSD's, RDF's or OWL's own datatypes.
bool is_datatype(Text iri);
// These keep their arguments, without copying them.
DataValue data_value_of(Arena *arena, const RdfTerm *literal);
DataRange range_of_datatype(Arena *arena, Text iri);
// False if the range's family has no such facet, or the bound does not suit it.
bool range_restrict(Arena *arena, DataRange *range, Text facet, const RdfTerm *bound);
bool range_contains(Arena *arena, const DataRange *range, DataValue value);
// Whether every value of the first is in the second, judging by families and integers alone.
bool range_family_within(const DataRange *narrow, const DataRange *wide);

// Equal for literals of one value.
Text value_key(Arena *arena, const RdfTerm *literal);

// data_samples.c

typedef struct {
    VECTOR(const RdfTerm *) values;
    bool is_all;     // no other value meets the constraints
    bool is_assumed; // none was found, but patterns are not solved, so there may be some
} ValueSample;

// Looks for `wanted` values that meet the constraints.
ValueSample sample_values(Arena *arena, const ValueConstraints *constraints, size_t wanted);

// data_filters.c

// SPARQL expressions: whether a term is in the range, and whether it has the literal's value. The
// first is NULL where engines may not agree.
Term *filter_for_range(Context *context, Term *term, const DataRange *range);
Term *filter_for_value(Context *context, Term *term, const RdfTerm *literal);

// The datatypes whose literals are in a family that is not numeric, or NULL after the last.
const char *derived_datatype(Text family, size_t index);

#endif
