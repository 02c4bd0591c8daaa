// RDF terms, the vocabularies that the compiler knows, and the kinds that a value may have.
#ifndef IR_CORE_RDF_H
#define IR_CORE_RDF_H

#include <stdint.h>

#include "support/text.h"

#define RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define RDFS "http://www.w3.org/2000/01/rdf-schema#"
#define OWL "http://www.w3.org/2002/07/owl#"
#define XSD "http://www.w3.org/2001/XMLSchema#"

// A parameter is a constant that is not known yet, so nothing may be concluded from its text, which
// is its name. Its datatype is rdfs:Resource for an IRI, and empty for any. None reaches the
// runtime.
typedef enum { RDF_IRI, RDF_BLANK, RDF_LITERAL, RDF_PARAMETER } RdfSort;

typedef struct {
    RdfSort sort;
    Text text;     // the IRI, the blank node's label, or the lexical form
    Text datatype; // of a literal: xsd:string when plain, rdf:langString when tagged
    Text language;
} RdfTerm;

#define IRI_TERM(iri) ((RdfTerm){.sort = RDF_IRI, .text = (iri)})

// A value's type is the set of kinds that it may have. Subtyping is inclusion.
typedef uint32_t Kinds;

enum {
    KIND_IRI = 1 << 0,
    KIND_BLANK = 1 << 1,
    KIND_STRING = 1 << 2,
    KIND_TAGGED = 1 << 3,
    KIND_INTEGER = 1 << 4,
    KIND_FRACTION = 1 << 5, // a decimal that is not an integer
    KIND_DOUBLE = 1 << 6,   // or float
    KIND_BOOLEAN = 1 << 7,
    KIND_DATE = 1 << 8,
    KIND_DATE_TIME = 1 << 9,
    KIND_TIME = 1 << 10,
    KIND_DURATION = 1 << 11,
    KIND_OTHER = 1 << 12, // a literal of any other datatype

    KINDS_ANY = (1 << 13) - 1,
    KINDS_RESOURCE = KIND_IRI | KIND_BLANK,
    KINDS_LITERAL = KINDS_ANY & ~KINDS_RESOURCE,
    KINDS_TEXT = KIND_STRING | KIND_TAGGED,
    KINDS_DECIMAL = KIND_INTEGER | KIND_FRACTION,
    KINDS_NUMBER = KINDS_DECIMAL | KIND_DOUBLE,
    KINDS_MOMENT = KIND_DATE | KIND_DATE_TIME | KIND_TIME,

    // The objects of a script, which are no RDF terms.
    KIND_LIST = 1 << 13,
    KIND_MAP = 1 << 14,
    KIND_TRIPLE = 1 << 15,
    KIND_SOLUTION = 1 << 16,
    KIND_CLOSURE = 1 << 17,
    KINDS_COLLECTION = KIND_LIST | KIND_MAP | KIND_TRIPLE | KIND_SOLUTION,
    KINDS_OBJECT = KINDS_COLLECTION | KIND_CLOSURE,
    KINDS_CALLABLE = KIND_IRI | KIND_CLOSURE,
    KINDS_ALL = KINDS_ANY | KINDS_OBJECT,
};

static inline bool kinds_within(Kinds kinds, Kinds allowed) {
    return (kinds & ~allowed) == 0;
}

bool rdf_equal(const RdfTerm *left, const RdfTerm *right);
Kinds rdf_kinds(const RdfTerm *term);
Kinds datatype_kinds(Text datatype);
// The name of the least named type that includes these kinds: "xsd:integer", "resource", "any".
const char *kinds_name(Kinds kinds);

#endif
