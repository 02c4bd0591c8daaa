// The simple datatypes of Ciobanu, Horne and Sassone (section 3) as sets of kinds, and the schema
// that gives each property one as its range (section 6).
#ifndef IR_VOCABULARY_RANGES_H
#define IR_VOCABULARY_RANGES_H

#include "ir/vocabulary/schema.h"

// xsd:anyURI is KIND_IRI, xsd:string KINDS_TEXT, and xsd:decimal KINDS_NUMBER.
enum { TYPE_ANY = KIND_IRI | KINDS_LITERAL };

// The type of a term. A literal that its datatype does not allow has KIND_OTHER.
Kinds type_of_rdf(Arena *scratch, const RdfTerm *term);
// The type that an IRI stands for as a range. Whatever is no datatype is a class of URIs.
Kinds type_named(Text iri);
// Empty for a type that no IRI stands for.
Text type_iri(Kinds type);
const char *type_name(Kinds type);
// The greatest type above it: xsd:decimal for xsd:integer.
Kinds type_widest(Kinds type);
// The range that a triple gives its subject, or 0.
Kinds range_declared(const RdfTerm *subject, const RdfTerm *property, const RdfTerm *object);

// The partial function S. Start one as `Ranges ranges = {.arena = arena, .outer = outer}`.
typedef struct Ranges {
    Arena *arena;
    const struct Ranges *outer; // what it extends, or NULL
    const Schema *schema;       // likewise
    Table own;                  // from a property to its Kinds
} Ranges;

// 0 if it is not known.
Kinds range_of(const Ranges *ranges, Text property);
// Definition 6.1: makes the range include the type. Fails if neither includes the other.
bool range_grow(Ranges *ranges, Text property, Kinds type);

#endif
