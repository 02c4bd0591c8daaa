// From the constructs of OWL 2's structural specification to triples: its Mapping to RDF Graphs,
// section 2, with SWRL's rules as the OWL API writes them. Annotations of axioms are left out.
#include "frontends/owl/document.h"
#include "ir/reasoner/knowledge.h"

// One construct as it is being written.
typedef struct {
    OwlDocument *document;
    const OwlPart *parts;
    size_t count;
    Text iri;  // of its row in the table
    Text kind; // owl:ObjectProperty or owl:DatatypeProperty, if its name says which
} Construct;

#define IRI(literal) owl_iri(TEXT(literal))

static void say(const Construct *construct, OwlPart subject, Text property, OwlPart object) {
    OwlDocument *document = construct->document;
    document->sink(document->state,
                   &(Triple){subject.term, object.term, property, document->place});
}

static void say_type(const Construct *construct, OwlPart subject, Text class) {
    say(construct, subject, TEXT(RDF "type"), owl_iri(class));
}

// The document's own labels start with "_:".
static OwlPart blank(const Construct *construct) {
    OwlDocument *document = construct->document;
    Text label = text_format(&document->context->arena, "b%zu", ++document->blank_count);
    return (OwlPart){.term = {.sort = RDF_BLANK, .text = label}};
}

// [ property object ]
static OwlPart node_with(const Construct *construct, Text property, OwlPart object) {
    OwlPart node = blank(construct);
    say(construct, node, property, object);
    return node;
}

static OwlPart list_of(const Construct *construct, const OwlPart *items, size_t count) {
    OwlPart list = IRI(RDF "nil");
    while (count--) {
        list = node_with(construct, TEXT(RDF "rest"), list);
        say(construct, list, TEXT(RDF "first"), items[count]);
    }
    return list;
}

static OwlPart list_from(const Construct *construct, size_t first) {
    return first < construct->count
               ? list_of(construct, construct->parts + first, construct->count - first)
               : IRI(RDF "nil");
}

// The part at that index, which is a property of the construct's kind.
static OwlPart property_at(const Construct *construct, size_t index) {
    OwlDocument *document = construct->document;
    OwlPart property = construct->parts[index];
    if (construct->kind.length && property.term.sort == RDF_IRI &&
        !table_get(&document->declared, property.term.text)) {
        table_set(&document->context->arena, &document->declared, property.term.text, document);
        say_type(construct, property, construct->kind);
    }
    return property;
}

static OwlPart inverse_of(const Construct *construct, OwlPart property) {
    if (property.inverted.length)
        return owl_iri(property.inverted);
    OwlPart inverse = node_with(construct, TEXT(OWL "inverseOf"), property);
    inverse.inverted = property.term.text;
    return inverse;
}

// Expressions

static OwlPart entity(const Construct *construct) {
    Text class = construct->iri.length ? construct->iri : construct->kind;
    if (class.length)
        say_type(construct, construct->parts[0], class);
    return construct->parts[0];
}

static OwlPart inverse(const Construct *construct) {
    return inverse_of(construct, property_at(construct, 0));
}

static OwlPart of_one(const Construct *construct) {
    return node_with(construct, construct->iri, construct->parts[0]);
}

static OwlPart of_list(const Construct *construct) {
    return node_with(construct, construct->iri, list_from(construct, 0));
}

static OwlPart chain(const Construct *construct) {
    OwlPart list = list_from(construct, 0);
    list.is_chain = true;
    return list;
}

// With several properties it is a data range of tuples, which the reasoner leaves out.
static OwlPart restriction(const Construct *construct) {
    OwlPart yes = {.term = {RDF_LITERAL, TEXT("true"), TEXT(XSD "boolean"), {0}}};
    OwlPart node = node_with(construct, construct->iri,
                             construct->count > 1 ? construct->parts[construct->count - 1] : yes);
    if (construct->count <= 2)
        say(construct, node, TEXT(OWL "onProperty"), property_at(construct, 0));
    return node;
}

// The reasoner takes owl:onClass with either property of a cardinality, and for data ranges too.
static OwlPart cardinality(const Construct *construct) {
    OwlPart node = node_with(construct, construct->iri, construct->parts[0]);
    say(construct, node, TEXT(OWL "onProperty"), property_at(construct, 1));
    if (construct->count > 2)
        say(construct, node, TEXT(OWL "onClass"), construct->parts[2]);
    return node;
}

static OwlPart facets(const Construct *construct) {
    OwlParts nodes = {0};
    for (size_t i = 1; i + 1 < construct->count; i += 2) {
        OwlPart node = node_with(construct, construct->parts[i].term.text, construct->parts[i + 1]);
        PUSH(&construct->document->context->arena, nodes, node);
    }
    OwlPart node = node_with(construct, TEXT(OWL "onDatatype"), construct->parts[0]);
    say(construct, node, construct->iri, list_of(construct, nodes.items, nodes.count));
    return node;
}

// Axioms. What they give is not used.

static OwlPart nothing(const Construct *construct) {
    (void)construct;
    return IRI(RDF "nil");
}

static OwlPart in_pairs(const Construct *construct) {
    for (size_t i = 1; i < construct->count; i++)
        say(construct, property_at(construct, i - 1), construct->iri, construct->parts[i]);
    return nothing(construct);
}

static OwlPart sub_property(const Construct *construct) {
    if (construct->parts[0].is_chain)
        say(construct, property_at(construct, 1), TEXT(OWL "propertyChainAxiom"),
            construct->parts[0]);
    else
        say(construct, property_at(construct, 0), construct->iri, property_at(construct, 1));
    return nothing(construct);
}

static OwlPart inverses(const Construct *construct) {
    say(construct, property_at(construct, 0), construct->iri,
        inverse_of(construct, property_at(construct, 1)));
    return nothing(construct);
}

static OwlPart characteristic(const Construct *construct) {
    say_type(construct, property_at(construct, 0), construct->iri);
    return nothing(construct);
}

static OwlPart to_list(const Construct *construct) {
    say(construct, construct->parts[0], construct->iri, list_from(construct, 1));
    return nothing(construct);
}

static OwlPart members(const Construct *construct) {
    say_type(construct, node_with(construct, TEXT(OWL "members"), list_from(construct, 0)),
             construct->iri);
    return nothing(construct);
}

static OwlPart definition(const Construct *construct) {
    say_type(construct, construct->parts[0], TEXT(RDFS "Datatype"));
    return in_pairs(construct);
}

static OwlPart membership(const Construct *construct) {
    say(construct, construct->parts[1], construct->iri, construct->parts[0]);
    return nothing(construct);
}

static OwlPart assertion(const Construct *construct) {
    OwlPart property = property_at(construct, 0);
    if (property.inverted.length)
        say(construct, construct->parts[2], property.inverted, construct->parts[1]);
    else
        say(construct, construct->parts[1], property.term.text, construct->parts[2]);
    return nothing(construct);
}

static OwlPart denial(const Construct *construct) {
    OwlPart node = node_with(construct, TEXT(OWL "assertionProperty"), property_at(construct, 0));
    say(construct, node, TEXT(OWL "sourceIndividual"), construct->parts[1]);
    say(construct, node,
        construct->parts[2].term.sort == RDF_LITERAL ? TEXT(OWL "targetValue")
                                                     : TEXT(OWL "targetIndividual"),
        construct->parts[2]);
    say_type(construct, node, construct->iri);
    return node;
}

// The ontology's own IRI is not needed to follow an import.
static OwlPart import(const Construct *construct) {
    say_type(construct, of_one(construct), TEXT(OWL "Ontology"));
    return nothing(construct);
}

// Rules

static OwlPart with_arguments(const Construct *construct, OwlPart atom, size_t first) {
    say(construct, atom, TEXT(SWRL "argument1"), construct->parts[first]);
    if (first + 1 < construct->count)
        say(construct, atom, TEXT(SWRL "argument2"), construct->parts[first + 1]);
    return atom;
}

static OwlPart atom_with_predicate(const Construct *construct) {
    return with_arguments(construct, of_one(construct), 1);
}

static OwlPart atom_of_type(const Construct *construct) {
    return with_arguments(construct,
                          node_with(construct, TEXT(RDF "type"), owl_iri(construct->iri)), 0);
}

static OwlPart built_in(const Construct *construct) {
    OwlPart atom = of_one(construct);
    say(construct, atom, TEXT(SWRL "arguments"), list_from(construct, 1));
    return atom;
}

static OwlPart rule(const Construct *construct) {
    OwlPart node = node_with(construct, TEXT(SWRL "body"), construct->parts[construct->count - 2]);
    say(construct, node, TEXT(SWRL "head"), construct->parts[construct->count - 1]);
    say_type(construct, node, construct->iri);
    return node;
}

enum { MANY = 255 };

static const struct {
    const char *name;
    uint8_t least, most; // parts
    OwlPart (*write)(const Construct *);
    const char *iri;
} constructs[] = {
    {"Class", 1, 1, entity, OWL "Class"},
    {"Property", 1, 1, entity, ""},
    {"AnnotationProperty", 1, 1, entity, OWL "AnnotationProperty"},
    {"Datatype", 1, 1, entity, RDFS "Datatype"},
    {"NamedIndividual", 1, 1, entity, OWL "NamedIndividual"},
    {"Ontology", 1, 1, entity, OWL "Ontology"},
    {"Declaration", 1, 1, nothing, ""},
    {"Import", 1, 1, import, OWL "imports"},

    {"InverseOf", 1, 1, inverse, ""},
    {"PropertyChain", 1, MANY, chain, ""},
    {"IntersectionOf", 1, MANY, of_list, OWL "intersectionOf"},
    {"UnionOf", 1, MANY, of_list, OWL "unionOf"},
    {"OneOf", 0, MANY, of_list, OWL "oneOf"},
    {"ComplementOf", 1, 1, of_one, OWL "complementOf"},
    {"SomeValuesFrom", 2, MANY, restriction, OWL "someValuesFrom"},
    {"AllValuesFrom", 2, MANY, restriction, OWL "allValuesFrom"},
    {"HasValue", 2, 2, restriction, OWL "hasValue"},
    {"HasSelf", 1, 1, restriction, OWL "hasSelf"},
    {"MinCardinality", 2, 3, cardinality, OWL "minCardinality"},
    {"MaxCardinality", 2, 3, cardinality, OWL "maxCardinality"},
    {"ExactCardinality", 2, 3, cardinality, OWL "cardinality"},
    {"DatatypeRestriction", 3, MANY, facets, OWL "withRestrictions"},

    {"SubClassOf", 2, 2, in_pairs, RDFS "subClassOf"},
    {"EquivalentClasses", 1, MANY, in_pairs, OWL "equivalentClass"},
    {"DisjointClasses", 1, MANY, members, OWL "AllDisjointClasses"},
    {"DisjointUnion", 2, MANY, to_list, OWL "disjointUnionOf"},
    {"HasKey", 1, MANY, to_list, OWL "hasKey"},
    {"DatatypeDefinition", 2, 2, definition, OWL "equivalentClass"},

    {"SubPropertyOf", 2, 2, sub_property, RDFS "subPropertyOf"},
    {"EquivalentProperties", 1, MANY, in_pairs, OWL "equivalentProperty"},
    {"DisjointProperties", 1, MANY, members, OWL "AllDisjointProperties"},
    {"InverseProperties", 2, 2, inverses, OWL "equivalentProperty"},
    {"PropertyDomain", 2, 2, in_pairs, RDFS "domain"},
    {"PropertyRange", 2, 2, in_pairs, RDFS "range"},
    {"FunctionalProperty", 1, 1, characteristic, OWL "FunctionalProperty"},
    {"InverseFunctionalProperty", 1, 1, characteristic, OWL "InverseFunctionalProperty"},
    {"ReflexiveProperty", 1, 1, characteristic, OWL "ReflexiveProperty"},
    {"IrreflexiveProperty", 1, 1, characteristic, OWL "IrreflexiveProperty"},
    {"SymmetricProperty", 1, 1, characteristic, OWL "SymmetricProperty"},
    {"AsymmetricProperty", 1, 1, characteristic, OWL "AsymmetricProperty"},
    {"TransitiveProperty", 1, 1, characteristic, OWL "TransitiveProperty"},

    {"ClassAssertion", 2, 2, membership, RDF "type"},
    {"PropertyAssertion", 3, 3, assertion, ""},
    {"NegativePropertyAssertion", 3, 3, denial, OWL "NegativePropertyAssertion"},
    {"SameIndividual", 1, MANY, in_pairs, OWL "sameAs"},
    {"DifferentIndividuals", 1, MANY, members, OWL "AllDifferent"},

    {"AnnotationAssertion", 3, 3, assertion, ""},
    {"SubAnnotationPropertyOf", 2, 2, nothing, ""},
    {"AnnotationPropertyDomain", 2, 2, nothing, ""},
    {"AnnotationPropertyRange", 2, 2, nothing, ""},

    {"DLSafeRule", 2, 3, rule, SWRL "Imp"},
    {"Body", 0, MANY, chain, ""},
    {"Head", 0, MANY, chain, ""},
    {"Variable", 1, 1, entity, SWRL "Variable"},
    {"ClassAtom", 2, 2, atom_with_predicate, SWRL "classPredicate"},
    {"RangeAtom", 2, 2, atom_with_predicate, SWRL "dataRange"},
    {"PropertyAtom", 3, 3, atom_with_predicate, SWRL "propertyPredicate"},
    {"SameIndividualAtom", 2, 2, atom_of_type, SWRL "SameIndividualAtom"},
    {"DifferentIndividualsAtom", 2, 2, atom_of_type, SWRL "DifferentIndividualsAtom"},
    {"BuiltInAtom", 1, MANY, built_in, SWRL "builtin"},
};

// Takes "Object" or "Data" out of the name.
static Text without_kind(Arena *arena, Text name, Text *kind) {
    for (size_t i = 0; i < name.length; i++) {
        Text rest = text_slice(name, i, name.length);
        bool is_data =
            text_starts_with(rest, TEXT("Data")) && !text_starts_with(rest, TEXT("Datat"));
        if (!is_data && !text_starts_with(rest, TEXT("Object")))
            continue;
        *kind = is_data ? TEXT(OWL "DatatypeProperty") : TEXT(OWL "ObjectProperty");
        return text_join(arena, text_slice(name, 0, i),
                         text_slice(rest, strlen(is_data ? "Data" : "Object"), rest.length));
    }
    return name;
}

// Only a last part can be a literal, but in a few constructs.
static bool has_misplaced_literal(OwlPart (*write)(const Construct *), OwlParts parts) {
    bool takes_any =
        write == of_list || write == facets || write == built_in || write == atom_with_predicate;
    bool takes_last =
        write == assertion || write == denial || (write == restriction && parts.count > 1);
    for (size_t i = write == cardinality; !takes_any && i + takes_last < parts.count; i++)
        if (parts.items[i].term.sort == RDF_LITERAL)
            return true;
    return write == assertion && parts.items[0].inverted.length &&
           parts.items[2].term.sort == RDF_LITERAL;
}

OwlPart owl_construct(OwlDocument *document, OwlToken token, Text name, OwlParts parts) {
    Context *context = document->context;
    Construct construct = {document, parts.items, parts.count, .iri = {0}};
    Text plain = without_kind(&context->arena, name, &construct.kind);
    size_t row = 0;
    while (row < COUNT_OF(constructs) && !text_equal(plain, text_of(constructs[row].name)))
        row++;
    const char *fault =
        row == COUNT_OF(constructs)           ? "is not part of OWL 2"
        : parts.count < constructs[row].least ? "has too few parts"
        : parts.count > constructs[row].most && constructs[row].most != MANY ? "has too many parts"
        : constructs[row].write == facets && parts.count % 2 == 0 ? "has a facet without a bound"
        : has_misplaced_literal(constructs[row].write, parts) ? "has a literal where none can stand"
                                                              : NULL;
    if (fault) {
        report_error(context, owl_span(document, token), "'%.*s' %s", TEXT_ARGUMENTS(token.text),
                     fault);
        context_stop(context);
    }
    construct.iri = text_of(constructs[row].iri);
    return constructs[row].write(&construct);
}
