// OWL 2's Manchester syntax (W3C Working Group Note, section 2), with what the OWL API adds to it:
// rules, and frames for expressions. Classes and data ranges have one grammar here, as their
// triples are alike.
#include "frontends/owl/document.h"
#include "ir/reasoner/knowledge.h"

#define MAKE(name, ...) make(document, name, OWL_PARTS(__VA_ARGS__))
#define ADD(parts, part) add_part(document, &(parts), part)

typedef OwlPart PartReader(OwlDocument *document);

static OwlPart make(OwlDocument *document, const char *name, OwlParts parts) {
    return owl_construct(document, document->token, text_of(name), parts);
}

static void add_part(OwlDocument *document, OwlParts *parts, OwlPart part) {
    PUSH(&document->context->arena, *parts, part);
}

// A word that ends in a colon starts a frame or a section, so it is no name.
static bool is_at_heading(const OwlDocument *document) {
    Text word = document->token.text;
    return document->token.kind == OWL_WORD && ascii_is_upper(*word.bytes) &&
           text_find(word, ':') + 1 == word.length;
}

static bool is_at_name(const OwlDocument *document) {
    return document->token.kind == OWL_IRI ||
           (document->token.kind == OWL_WORD && !is_at_heading(document));
}

// A few datatypes have names without a prefix.
static OwlPart read_name(OwlDocument *document) {
    static const char datatypes[][sizeof XSD "integer"] = {XSD "integer", XSD "decimal",
                                                           XSD "float", XSD "string"};
    if (!is_at_name(document))
        owl_refuse(document, "a name");
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (owl_accept(document, datatypes[i] + strlen(XSD)))
            return owl_iri(text_of(datatypes[i]));
    return owl_read_name(document);
}

static OwlPart read_value(OwlDocument *document) {
    return owl_is_at_literal(document) ? owl_read_value(document) : read_name(document);
}

static OwlParts read_separated(OwlDocument *document, PartReader *read, const char *separator) {
    OwlParts parts = {0};
    do
        ADD(parts, read(document));
    while (owl_accept(document, separator));
    return parts;
}

// Annotations

static void skip_annotations(OwlDocument *document);

// The subject is NULL where they are of an axiom or of the ontology.
static void read_annotations(OwlDocument *document, const OwlPart *subject) {
    owl_enter(document);
    do {
        skip_annotations(document);
        OwlPart property = read_name(document);
        OwlPart value = read_value(document);
        if (subject)
            MAKE("AnnotationAssertion", property, *subject, value);
    } while (owl_accept(document, ","));
    owl_leave(document);
}

static void skip_annotations(OwlDocument *document) {
    while (owl_accept(document, "Annotations:"))
        read_annotations(document, NULL);
}

// Expressions

// property ::= name | 'inverse' name | 'inverse' '(' property ')'
static OwlPart read_property(OwlDocument *document) {
    if (!owl_accept(document, "inverse"))
        return read_name(document);
    bool has_bracket = owl_accept(document, "(");
    owl_enter(document);
    OwlPart property = read_property(document);
    owl_leave(document);
    if (has_bracket)
        owl_expect(document, ")");
    return MAKE("InverseOf", property);
}

static OwlPart read_facet_name(OwlDocument *document) {
    static const char facets[][2][sizeof RDF "langRange"] = {
        {"<", XSD "maxExclusive"},
        {"<=", XSD "maxInclusive"},
        {">", XSD "minExclusive"},
        {">=", XSD "minInclusive"},
        {"length", XSD "length"},
        {"minLength", XSD "minLength"},
        {"maxLength", XSD "maxLength"},
        {"pattern", XSD "pattern"},
        {"langRange", RDF "langRange"},
        {"totalDigits", XSD "totalDigits"},
        {"fractionDigits", XSD "fractionDigits"},
    };
    for (size_t i = 0; i < COUNT_OF(facets); i++)
        if (owl_accept(document, facets[i][0]))
            return owl_iri(text_of(facets[i][1]));
    return read_name(document);
}

// name '[' facet literal (',' facet literal)* ']'
static OwlPart read_facets(OwlDocument *document, OwlPart datatype) {
    OwlParts parts = {0};
    ADD(parts, datatype);
    do {
        ADD(parts, read_facet_name(document));
        ADD(parts, read_value(document));
    } while (owl_accept(document, ","));
    owl_expect(document, "]");
    return make(document, "DatatypeRestriction", parts);
}

static OwlPart read_description(OwlDocument *document);
static OwlPart read_primary(OwlDocument *document);

static bool is_at_primary(const OwlDocument *document) {
    return owl_is_at(document, "(") || owl_is_at(document, "{") ||
           (is_at_name(document) && !owl_is_at(document, "and") && !owl_is_at(document, "or") &&
            !owl_is_at(document, "that"));
}

// ('min' | 'max' | 'exactly') count primary?
static OwlPart read_cardinality(OwlDocument *document, const char *name, OwlPart property) {
    if (!owl_is_at_literal(document))
        owl_refuse(document, "a number");
    OwlPart count = owl_read_value(document);
    return is_at_primary(document) ? MAKE(name, count, property, read_primary(document))
                                   : MAKE(name, count, property);
}

// A name is a class or a datatype, unless one of these words follows it.
static OwlPart read_restriction(OwlDocument *document, OwlPart property) {
    if (owl_accept(document, "some"))
        return owl_accept(document, "Self")
                   ? MAKE("HasSelf", property)
                   : MAKE("SomeValuesFrom", property, read_primary(document));
    if (owl_accept(document, "only"))
        return MAKE("AllValuesFrom", property, read_primary(document));
    if (owl_accept(document, "value"))
        return MAKE("HasValue", property, read_value(document));
    if (owl_accept(document, "Self"))
        return MAKE("HasSelf", property);
    const char *counting = owl_accept(document, "min")       ? "MinCardinality"
                           : owl_accept(document, "max")     ? "MaxCardinality"
                           : owl_accept(document, "exactly") ? "ExactCardinality"
                                                             : NULL;
    if (counting)
        return read_cardinality(document, counting, property);
    return owl_accept(document, "[") ? read_facets(document, property) : property;
}

// primary ::= 'not' primary | '(' description ')' | '{' values '}' | name | restriction
static OwlPart read_primary(OwlDocument *document) {
    OwlPart primary;
    owl_enter(document);
    if (owl_accept(document, "not")) {
        primary = MAKE("ComplementOf", read_primary(document));
    } else if (owl_accept(document, "(")) {
        primary = read_description(document);
        owl_expect(document, ")");
        primary = primary.inverted.length ? read_restriction(document, primary) : primary;
    } else if (owl_accept(document, "{")) {
        OwlParts values =
            owl_is_at(document, "}") ? (OwlParts){0} : read_separated(document, read_value, ",");
        owl_expect(document, "}");
        primary = make(document, "OneOf", values);
    } else if (is_at_name(document)) {
        primary = read_restriction(document, read_property(document));
    } else {
        owl_refuse(document, "a class or a data range");
    }
    owl_leave(document);
    return primary;
}

// conjunction ::= primary (('and' | 'that') primary)*
static OwlPart read_conjunction(OwlDocument *document) {
    OwlParts parts = {0};
    do
        ADD(parts, read_primary(document));
    while (owl_accept(document, "and") || owl_accept(document, "that"));
    return parts.count > 1 ? make(document, "IntersectionOf", parts) : parts.items[0];
}

// description ::= conjunction ('or' conjunction)*
static OwlPart read_description(OwlDocument *document) {
    OwlParts parts = read_separated(document, read_conjunction, "or");
    return parts.count > 1 ? make(document, "UnionOf", parts) : parts.items[0];
}

// Sections of a frame

static OwlPart read_chain(OwlDocument *document) {
    return make(document, "PropertyChain", read_separated(document, read_property, "o"));
}

static void read_characteristic(OwlDocument *document, OwlPart property) {
    static const char names[][sizeof "InverseFunctional"] = {
        "Functional", "InverseFunctional", "Reflexive",  "Irreflexive",
        "Symmetric",  "Asymmetric",        "Transitive",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (owl_accept(document, names[i])) {
            MAKE(text_format(&document->context->arena, "%sProperty", names[i]).bytes, property);
            return;
        }
    owl_refuse(document, "a characteristic such as 'Transitive'");
}

// fact ::= 'not'? property value
static void read_fact(OwlDocument *document, OwlPart individual) {
    const char *name =
        owl_accept(document, "not") ? "NegativePropertyAssertion" : "PropertyAssertion";
    OwlPart property = read_property(document);
    MAKE(name, property, individual, read_value(document));
}

// The note puts no commas between the properties of a key, and the OWL API does.
static void read_key(OwlDocument *document, OwlPart class) {
    OwlParts parts = {0};
    ADD(parts, class);
    do
        ADD(parts, read_property(document));
    while (owl_accept(document, ",") || is_at_name(document));
    make(document, "HasKey", parts);
}

static void read_disjoint_union(OwlDocument *document, OwlPart class) {
    OwlParts parts = {0};
    ADD(parts, class);
    do
        ADD(parts, read_description(document));
    while (owl_accept(document, ","));
    make(document, "DisjointUnion", parts);
}

typedef enum {
    OF_CLASS = 1,
    OF_PROPERTY = 2,
    OF_INDIVIDUAL = 4,
    OF_DATATYPE = 8,
    OF_ANNOTATION = 16
} FrameKinds;

// Each item of a section gives one construct, with the frame's subject before or after it. A
// section without a construct reads its items itself.
static const struct {
    const char *heading, *construct;
    PartReader *read;
    void (*read_whole)(OwlDocument *, OwlPart subject);
    FrameKinds frames;
    bool subject_is_last;
} sections[] = {
    {"SubClassOf:", "SubClassOf", read_description, NULL, OF_CLASS, false},
    {"SuperClassOf:", "SubClassOf", read_description, NULL, OF_CLASS, true},
    {"EquivalentTo:", "EquivalentClasses", read_description, NULL, OF_CLASS, false},
    {"DisjointWith:", "DisjointClasses", read_description, NULL, OF_CLASS, false},
    {"Individuals:", "ClassAssertion", read_name, NULL, OF_CLASS, false},
    {"DisjointUnionOf:", NULL, NULL, read_disjoint_union, OF_CLASS, false},
    {"HasKey:", NULL, NULL, read_key, OF_CLASS, false},
    {"Domain:", "PropertyDomain", read_description, NULL, OF_PROPERTY, false},
    {"Range:", "PropertyRange", read_description, NULL, OF_PROPERTY, false},
    {"SubPropertyOf:", "SubPropertyOf", read_property, NULL, OF_PROPERTY, false},
    {"SuperPropertyOf:", "SubPropertyOf", read_property, NULL, OF_PROPERTY, true},
    {"SubPropertyChain:", "SubPropertyOf", read_chain, NULL, OF_PROPERTY, true},
    {"EquivalentTo:", "EquivalentProperties", read_property, NULL, OF_PROPERTY, false},
    {"DisjointWith:", "DisjointProperties", read_property, NULL, OF_PROPERTY, false},
    {"InverseOf:", "InverseProperties", read_property, NULL, OF_PROPERTY, false},
    {"Characteristics:", NULL, NULL, read_characteristic, OF_PROPERTY, false},
    {"Types:", "ClassAssertion", read_description, NULL, OF_INDIVIDUAL, true},
    {"SameAs:", "SameIndividual", read_name, NULL, OF_INDIVIDUAL, false},
    {"DifferentFrom:", "DifferentIndividuals", read_name, NULL, OF_INDIVIDUAL, false},
    {"Facts:", NULL, NULL, read_fact, OF_INDIVIDUAL, false},
    {"EquivalentTo:", "DatatypeDefinition", read_description, NULL, OF_DATATYPE, false},
    {"Domain:", "AnnotationPropertyDomain", read_name, NULL, OF_ANNOTATION, false},
    {"Range:", "AnnotationPropertyRange", read_name, NULL, OF_ANNOTATION, false},
    {"SubPropertyOf:", "SubAnnotationPropertyOf", read_name, NULL, OF_ANNOTATION, false},
};

// False if the frame has ended.
static bool read_section(OwlDocument *document, FrameKinds frame, OwlPart subject) {
    if (owl_accept(document, "Annotations:")) {
        read_annotations(document, subject.term.sort == RDF_IRI ? &subject : NULL);
        return true;
    }
    size_t row = 0;
    while (row < COUNT_OF(sections) &&
           !(sections[row].frames & frame && owl_accept(document, sections[row].heading)))
        row++;
    if (row == COUNT_OF(sections))
        return false;
    do {
        skip_annotations(document);
        if (!sections[row].construct)
            sections[row].read_whole(document, subject);
        else if (sections[row].subject_is_last)
            MAKE(sections[row].construct, sections[row].read(document), subject);
        else
            MAKE(sections[row].construct, subject, sections[row].read(document));
    } while (owl_accept(document, ","));
    return true;
}

// Rules

// argument ::= '?' name | value
static OwlPart read_argument(OwlDocument *document) {
    if (!owl_accept(document, "?"))
        return read_value(document);
    if (document->token.kind != OWL_WORD)
        return MAKE("Variable", read_name(document));
    Text iri = text_join(&document->context->arena, TEXT("urn:swrl:var#"), document->token.text);
    owl_advance(document);
    return MAKE("Variable", owl_iri(iri));
}

// atom ::= ('SameAs' | 'DifferentFrom' | primary) '(' argument (',' argument)* ')'
static OwlPart read_atom(OwlDocument *document) {
    const char *name = owl_accept(document, "SameAs")          ? "SameIndividualAtom"
                       : owl_accept(document, "DifferentFrom") ? "DifferentIndividualsAtom"
                                                               : NULL;
    OwlParts parts = {0};
    if (!name)
        ADD(parts, read_primary(document));
    owl_expect(document, "(");
    do
        ADD(parts, read_argument(document));
    while (owl_accept(document, ","));
    owl_expect(document, ")");
    bool is_built_in = parts.count > 3 || text_starts_with(parts.items[0].term.text, TEXT(SWRLB));
    return make(document,
                name               ? name
                : is_built_in      ? "BuiltInAtom"
                : parts.count == 2 ? "ClassAtom"
                                   : "PropertyAtom",
                parts);
}

static OwlPart read_atoms(OwlDocument *document) {
    bool has_none = !is_at_name(document) && !owl_is_at(document, "(") && !owl_is_at(document, "{");
    return make(document, "Body",
                has_none ? (OwlParts){0} : read_separated(document, read_atom, ","));
}

static void read_rule(OwlDocument *document) {
    skip_annotations(document);
    OwlPart body = read_atoms(document);
    owl_expect(document, "->");
    MAKE("DLSafeRule", body, read_atoms(document));
}

// Frames

// A frame of no kind is one axiom, of a list.
static const struct {
    const char *heading, *construct;
    PartReader *read;
    FrameKinds kind;
} frames[] = {
    {"Class:", "Class", read_description, OF_CLASS},
    {"ObjectProperty:", "ObjectProperty", read_property, OF_PROPERTY},
    {"DataProperty:", "DataProperty", read_name, OF_PROPERTY},
    {"AnnotationProperty:", "AnnotationProperty", read_name, OF_ANNOTATION},
    {"Datatype:", "Datatype", read_name, OF_DATATYPE},
    {"Individual:", "NamedIndividual", read_name, OF_INDIVIDUAL},
    {"EquivalentClasses:", "EquivalentClasses", read_description, 0},
    {"DisjointClasses:", "DisjointClasses", read_description, 0},
    {"EquivalentProperties:", "EquivalentProperties", read_property, 0},
    {"DisjointProperties:", "DisjointProperties", read_property, 0},
    {"SameIndividual:", "SameIndividual", read_name, 0},
    {"DifferentIndividuals:", "DifferentIndividuals", read_name, 0},
    {"Import:", "Import", read_name, 0},
};

static void read_frame(OwlDocument *document) {
    size_t row = 0;
    while (row < COUNT_OF(frames) && !owl_accept(document, frames[row].heading))
        row++;
    if (row == COUNT_OF(frames))
        owl_refuse(document, "a frame such as 'Class:', or a section that this frame can have");
    skip_annotations(document);
    if (!frames[row].kind) {
        make(document, frames[row].construct, read_separated(document, frames[row].read, ","));
        return;
    }
    OwlPart subject = frames[row].read(document);
    if (subject.term.sort == RDF_IRI)
        MAKE(frames[row].construct, subject);
    while (read_section(document, frames[row].kind, subject))
        continue;
}

// ('Prefix:' prefix IRI)* ('Ontology:' IRI? IRI?)? (annotations | frame | rule)*
void owl_read_manchester(OwlDocument *document) {
    while (owl_accept(document, "Prefix:"))
        owl_read_prefix(document);
    bool has_header = owl_accept(document, "Ontology:");
    for (int i = 0; has_header && i < 2 && is_at_name(document); i++) {
        OwlPart name = MAKE("Ontology", read_name(document));
        document->prologue.base = i ? document->prologue.base : name.term.text;
    }
    if (!prologue_find(&document->prologue, TEXT("")) && document->prologue.base.length)
        prologue_declare(&document->context->arena, &document->prologue, TEXT(""),
                         text_join(&document->context->arena, document->prologue.base, TEXT("#")));
    for (skip_annotations(document); document->token.kind != OWL_END; skip_annotations(document))
        (owl_accept(document, "Rule:") ? read_rule : read_frame)(document);
}
