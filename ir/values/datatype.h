// The XSD datatypes whose literals have values, and casts to them.
#ifndef IR_VALUES_DATATYPE_H
#define IR_VALUES_DATATYPE_H

#include "ir/values/value.h"

typedef struct {
    char iri[sizeof XSD "nonNegativeInteger"];
    uint8_t length;
    uint8_t tag;     // VALUE_STRING, VALUE_BOOLEAN, VALUE_MOMENT, VALUE_DURATION or VALUE_INTEGER
    uint8_t variety; // a NumberType, or the parts of a moment or duration
    // The bounds of a type derived from xsd:integer; empty for none.
    char least[sizeof "-9223372036854775808"], most[sizeof "18446744073709551615"];
} Datatype;

static inline Text datatype_iri(const Datatype *datatype) {
    return (Text){datatype->iri, datatype->length};
}

// NULL for any other IRI.
const Datatype *datatype_named(Text iri);
// The most general one of that tag and variety.
const Datatype *datatype_with(ValueTag tag, unsigned variety);
// The datatype of an unboxed boolean or number.
const Datatype *datatype_of(Value plain);
// The literal with this lexical form; an error if the datatype does not allow it.
Value datatype_read(Arena *arena, const Datatype *datatype, Text lexical);
// SPARQL 1.1, section 17.5, and XPath for the types that it leaves out.
Value datatype_cast(Arena *arena, const Datatype *datatype, Value value);

// The `term` of a VALUE_WRITTEN is the first member of one of these.
typedef struct {
    RdfTerm term;
    Value plain;
} Written;

// [a-zA-Z]+ ('-' [a-zA-Z0-9]+)*
bool is_language_tag(Text tag);

#endif
