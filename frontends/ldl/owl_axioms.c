// From triples to axioms: OWL 2's Mapping to RDF Graphs (section 3.2.5).
#include "frontends/ldl/owl_graph.h"
#include "ir/reasoner/ontology.h"

enum { MOST_IMPORT_WARNINGS = 10, STEPS_PER_TRIPLE = 64 };

typedef struct {
    OwlGraph graph;
    Terms *axioms;
} OwlAxioms;

#define GRAPH (&owl->graph)
#define BUILD(op, ...) owl_build(GRAPH, op, TERMS(__VA_ARGS__))
#define IRI(literal) term_iri(owl->graph.context, TEXT(literal), owl->graph.span)
#define VALUE(subject, property) owl_value(GRAPH, subject, TEXT(property))

// Each function that states an axiom returns false if it is malformed.
static bool state(OwlAxioms *owl, Term *axiom) {
    if (axiom)
        terms_add(owl->graph.context, owl->axioms, axiom);
    return axiom;
}

// The list's items, with one more before or after them.
static Term *with_item(OwlAxioms *owl, Term *first, const Term *list, Term *last) {
    if (!list || (!first && !last))
        return NULL;
    Terms items = {0};
    terms_add_all(owl->graph.context, &items, (Terms){&first, first != NULL, 0});
    terms_add_all(owl->graph.context, &items, arguments_of(list));
    terms_add_all(owl->graph.context, &items, (Terms){&last, last != NULL, 0});
    return owl_build(GRAPH, list->op, items);
}

// Classes

static Term *union_of(OwlAxioms *owl, Term **concepts, size_t count) {
    return count == 1 ? *concepts : owl_build(GRAPH, OP_UNION_OF, (Terms){concepts, count, 0});
}

// Half against half, so that n concepts take n log n words and not n².
static bool state_disjoint(OwlAxioms *owl, Term **concepts, size_t count) {
    size_t half = count / 2;
    return !half ||
           (state(owl,
                  BUILD(OP_INCLUSION, union_of(owl, concepts, half),
                        BUILD(OP_COMPLEMENT_OF, union_of(owl, concepts + half, count - half)))) &&
            state_disjoint(owl, concepts, half) &&
            state_disjoint(owl, concepts + half, count - half));
}

// A ≡ C, or the definition of a datatype.
static bool state_definition(OwlAxioms *owl, const RdfTerm *subject, Term *other) {
    const OwlNode *node = owl_node(GRAPH, subject);
    bool defines_datatype = subject->sort == RDF_IRI && node->is_datatype;
    if (defines_datatype && is_datatype(subject->text))
        return false;
    return state(owl, BUILD(defines_datatype ? OP_DATATYPE_IS : OP_EQUIVALENCE,
                            owl_concept(GRAPH, subject), other));
}

static bool read_equivalence(OwlAxioms *owl, const Triple *triple) {
    const OwlNode *other = owl_node(GRAPH, &triple->object);
    owl_node(GRAPH, &triple->subject)->is_datatype |= other && other->is_datatype;
    return state_definition(owl, &triple->subject, owl_concept(GRAPH, &triple->object));
}

static bool read_inclusion(OwlAxioms *owl, const Triple *triple) {
    Term *other = owl_concept(GRAPH, &triple->object);
    if (TEXT_IS(triple->property, OWL "disjointWith"))
        other = BUILD(OP_COMPLEMENT_OF, other);
    return state(owl, BUILD(OP_INCLUSION, owl_concept(GRAPH, &triple->subject), other));
}

static bool read_disjoint_union(OwlAxioms *owl, const Triple *triple) {
    Term *all = owl_list(GRAPH, OP_UNION_OF, &triple->object, owl_concept);
    return state(owl, BUILD(OP_EQUIVALENCE, owl_concept(GRAPH, &triple->subject), all)) &&
           state_disjoint(owl, all->arguments, all->count);
}

static bool read_key(OwlAxioms *owl, const Triple *triple) {
    return state(owl, with_item(owl, owl_concept(GRAPH, &triple->subject),
                                owl_list(GRAPH, OP_KEY, &triple->object, owl_role), NULL));
}

// Properties

static bool state_of_all(OwlAxioms *owl, Term *concept) {
    return state(owl, BUILD(OP_INCLUSION, IRI(OWL "Thing"), concept));
}

static bool state_chain(OwlAxioms *owl, const RdfTerm *list, Term *role) {
    Term *chain = with_item(owl, NULL, owl_list(GRAPH, OP_SUB_ROLE, list, owl_role), role);
    return chain && chain->count > 1 && state(owl, chain);
}

static bool read_property_axiom(OwlAxioms *owl, const Triple *triple) {
    Text property = triple->property;
    const RdfTerm *object = &triple->object;
    const OwlNode *node = owl_node(GRAPH, &triple->subject);
    Term *role = owl_role(GRAPH, &triple->subject);
    if ((node->is_annotation && !node->is_role) ||
        (TEXT_IS(property, OWL "inverseOf") && role && role->op == OP_INVERSE &&
         object == VALUE(&triple->subject, OWL "inverseOf")))
        return true;
    if (TEXT_IS(property, RDFS "domain"))
        return state(owl, BUILD(OP_INCLUSION, BUILD(OP_SOME, role, IRI(OWL "Thing")),
                                owl_concept(GRAPH, object)));
    if (TEXT_IS(property, RDFS "range"))
        return state_of_all(owl, BUILD(OP_ONLY, role, owl_concept(GRAPH, object)));
    if (TEXT_IS(property, OWL "propertyChainAxiom"))
        return state_chain(owl, object, role);
    if (TEXT_IS(property, RDFS "subPropertyOf") && !role) { // as the drafts of OWL 2 wrote a chain
        const RdfTerm *list = VALUE(&triple->subject, OWL "propertyChain");
        return state_chain(owl, list ? list : &triple->subject, owl_role(GRAPH, object));
    }
    Term *other = owl_role(GRAPH, object);
    return state(owl, BUILD(TEXT_IS(property, RDFS "subPropertyOf")         ? OP_SUB_ROLE
                            : TEXT_IS(property, OWL "propertyDisjointWith") ? OP_DISJOINT_ROLES
                                                                            : OP_SAME_ROLE,
                            role,
                            TEXT_IS(property, OWL "inverseOf") ? BUILD(OP_INVERSE, other) : other));
}

static Term *at_most_one(OwlAxioms *owl, Term *role) {
    return BUILD(OP_MAX_COUNT, role, IRI(OWL "Thing"),
                 term_integer(owl->graph.context, 1, owl->graph.span));
}

static bool is_characteristic(Text class) {
    return text_starts_with(class, TEXT(OWL)) &&
           (text_ends_with(class, TEXT("FunctionalProperty")) ||
            text_ends_with(class, TEXT("ymmetricProperty")) ||
            text_ends_with(class, TEXT("eflexiveProperty")) ||
            TEXT_IS(class, OWL "TransitiveProperty"));
}

static bool state_characteristic(OwlAxioms *owl, Term *role, Text class) {
    if (TEXT_IS(class, OWL "FunctionalProperty"))
        return state_of_all(owl, at_most_one(owl, role));
    if (TEXT_IS(class, OWL "InverseFunctionalProperty"))
        return state_of_all(owl, at_most_one(owl, BUILD(OP_INVERSE, role)));
    if (TEXT_IS(class, OWL "ReflexiveProperty"))
        return state_of_all(owl, BUILD(OP_HAS_SELF, role));
    if (TEXT_IS(class, OWL "IrreflexiveProperty"))
        return state_of_all(owl, BUILD(OP_COMPLEMENT_OF, BUILD(OP_HAS_SELF, role)));
    if (TEXT_IS(class, OWL "TransitiveProperty"))
        return state(owl, BUILD(OP_SUB_ROLE, role, role, role));
    return state(owl,
                 BUILD(TEXT_IS(class, OWL "SymmetricProperty") ? OP_SUB_ROLE : OP_DISJOINT_ROLES,
                       role, BUILD(OP_INVERSE, role)));
}

// A data property that is inverse functional, as FOAF has some, is a key of all objects.
static bool read_characteristic(OwlAxioms *owl, const Triple *triple) {
    Term *role = owl_role(GRAPH, &triple->subject);
    if (TEXT_IS(triple->object.text, OWL "InverseFunctionalProperty") &&
        owl_node(GRAPH, &triple->subject)->is_data_property)
        return state(owl, BUILD(OP_KEY, IRI(OWL "Thing"), role));
    return state_characteristic(owl, role, triple->object.text);
}

// Individuals, and the axioms that are nodes

static Term *nominal_of(OwlAxioms *owl, const RdfTerm *term) {
    return BUILD(OP_ONE_OF, owl_name(GRAPH, term));
}

static Term *object_name(OwlGraph *graph, const RdfTerm *term) {
    return term && term->sort != RDF_LITERAL ? owl_name(graph, term) : NULL;
}

static Term *members_of(OwlAxioms *owl, const RdfTerm *axiom, Operator op, OwlReading *read) {
    const RdfTerm *members = VALUE(axiom, OWL "members");
    return owl_list(GRAPH, op, members ? members : VALUE(axiom, OWL "distinctMembers"), read);
}

static bool state_denial(OwlAxioms *owl, const RdfTerm *axiom) {
    const RdfTerm *target = VALUE(axiom, OWL "targetIndividual");
    target = target ? target : VALUE(axiom, OWL "targetValue");
    Term *role = owl_role(GRAPH, VALUE(axiom, OWL "assertionProperty"));
    return state(owl,
                 BUILD(OP_INCLUSION, nominal_of(owl, VALUE(axiom, OWL "sourceIndividual")),
                       BUILD(OP_COMPLEMENT_OF, BUILD(OP_SOME, role, nominal_of(owl, target)))));
}

// The matcher recurses on the atoms of a body.
static bool state_rule(OwlAxioms *owl, const RdfTerm *rule) {
    Term *body = owl_list(GRAPH, OP_AND, VALUE(rule, SWRL "body"), owl_rule_atom);
    Term *head = owl_list(GRAPH, OP_AND, VALUE(rule, SWRL "head"), owl_rule_atom);
    return body && body->count <= owl->graph.context->limits.nesting &&
           state(owl, BUILD(OP_RULE, body, head));
}

static Term *whole_triple(OwlAxioms *owl, Operator op, const Triple *triple) {
    return BUILD(op, owl_name(GRAPH, &triple->subject),
                 term_iri(owl->graph.context, triple->property, owl->graph.span),
                 owl_name(GRAPH, &triple->object));
}

static bool is_declaration(const Triple *triple) {
    Text class = triple->object.text;
    return triple->subject.sort == RDF_IRI && !is_datatype(triple->subject.text) &&
           (TEXT_IS(class, OWL "Class") || TEXT_IS(class, RDFS "Class") ||
            TEXT_IS(class, RDFS "Datatype") || TEXT_IS(class, OWL "ObjectProperty") ||
            TEXT_IS(class, OWL "DatatypeProperty") || TEXT_IS(class, OWL "AnnotationProperty") ||
            TEXT_IS(class, RDF "Property"));
}

// A name in OWL's namespace that has no meaning here is misspelt, or from a draft. These are the
// ones that need no axiom of their own.
static bool is_unknown_to_owl(Text iri) {
    static const char known[] =
        "onProperty onProperties onClass onDataRange onDatatype members distinctMembers imports "
        "sourceIndividual assertionProperty targetIndividual targetValue annotatedSource sameAs "
        "annotatedProperty annotatedTarget differentFrom versionIRI versionInfo priorVersion "
        "backwardCompatibleWith incompatibleWith deprecated bottomObjectProperty propertyChain "
        "bottomDataProperty Thing Nothing Class Restriction DataRange Ontology OntologyProperty "
        "ObjectProperty DatatypeProperty AnnotationProperty NamedIndividual Axiom Annotation "
        "DeprecatedClass DeprecatedProperty";
    return text_starts_with(iri, TEXT(OWL)) && !is_constructor(iri) &&
           !is_listed(iri_local_name(iri), known);
}

static bool read_type(OwlAxioms *owl, const Triple *triple) {
    const RdfTerm *subject = &triple->subject;
    Text class = triple->object.text;
    if (triple->object.sort != RDF_IRI)
        return state(owl, BUILD(OP_INCLUSION, nominal_of(owl, subject),
                                owl_concept(GRAPH, &triple->object)));
    if (is_declaration(triple))
        return state(
            owl, BUILD(OP_DECLARATION, owl_name(GRAPH, subject), owl_name(GRAPH, &triple->object)));
    if (TEXT_IS(class, OWL "AllDisjointClasses")) {
        Term *all = members_of(owl, subject, OP_LIST, owl_concept);
        return all && state_disjoint(owl, all->arguments, all->count);
    }
    if (TEXT_IS(class, OWL "AllDifferent"))
        return state(owl, members_of(owl, subject, OP_DIFFERENT, object_name));
    if (TEXT_IS(class, OWL "AllDisjointProperties"))
        return state(owl, members_of(owl, subject, OP_DISJOINT_ROLES, owl_role));
    if (TEXT_IS(class, OWL "NegativePropertyAssertion"))
        return state_denial(owl, subject);
    if (TEXT_IS(class, SWRL "Imp"))
        return state_rule(owl, subject);
    if (is_characteristic(class))
        return read_characteristic(owl, triple);
    if (is_unknown_to_owl(class))
        return false;
    return text_starts_with(class, TEXT(SWRL)) || state(owl, whole_triple(owl, OP_FACT, triple));
}

// What is said of the vocabulary itself is annotation, unless it is said with a declared role, or
// the name is an individual's too.
static bool read_assertion(OwlAxioms *owl, const Triple *triple) {
    const OwlNode *subject = owl_node(GRAPH, &triple->subject);
    const OwlNode *property = table_get(&owl->graph.nodes, triple->property);
    bool is_role = (property && property->is_role) || TEXT_IS(triple->property, OWL "sameAs") ||
                   TEXT_IS(triple->property, OWL "differentFrom");
    if (is_unknown_to_owl(triple->property))
        return false;
    if (is_owl_syntax(triple->property) && !is_built_in(triple->property))
        return true;
    return (subject && subject->is_vocabulary && !subject->is_individual && !is_role) ||
           state(owl, whole_triple(owl, OP_FACT, triple));
}

static bool read_triple(OwlAxioms *owl, const Triple *triple) {
    static const struct {
        char property[sizeof OWL "propertyDisjointWith"];
        bool (*read)(OwlAxioms *, const Triple *);
    } readers[] = {
        {RDF "type", read_type},
        {RDFS "subClassOf", read_inclusion},
        {OWL "disjointWith", read_inclusion},
        {OWL "equivalentClass", read_equivalence},
        {OWL "disjointUnionOf", read_disjoint_union},
        {OWL "hasKey", read_key},
        {RDFS "domain", read_property_axiom},
        {RDFS "range", read_property_axiom},
        {RDFS "subPropertyOf", read_property_axiom},
        {OWL "equivalentProperty", read_property_axiom},
        {OWL "inverseOf", read_property_axiom},
        {OWL "propertyChainAxiom", read_property_axiom},
        {OWL "propertyDisjointWith", read_property_axiom},
    };
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (text_equal(triple->property, text_of(readers[i].property)))
            return readers[i].read(owl, triple);
    if (is_constructor(triple->property) && triple->subject.sort == RDF_IRI)
        return state_definition(owl, &triple->subject, owl_constructed(GRAPH, triple));
    return read_assertion(owl, triple);
}

// Files

static void warn_of_import(OwlAxioms *owl, const KnowledgeFile *file, Text iri) {
    const char *name = owl->graph.span.start ? "" : file->input.name;
    report_warning(owl->graph.context, owl->graph.span,
                   "%s%sthe import of <%.*s> is not followed, so answers may be missing", name,
                   *name ? ": " : "", TEXT_ARGUMENTS(iri));
    report_help(
        owl->graph.context,
        "give its file with another --kb, or list that in a catalog-v001.xml beside this one");
}

static void read_file(OwlAxioms *owl, const KnowledgeBase *base, const KnowledgeFile *file) {
    Context *context = owl->graph.context;
    const Source *source = file->input.bytes.length ? source_add(context, file->input) : NULL;
    for (size_t i = 0; i < file->triples.count; i++) {
        const Triple *triple = file->triples.items[i];
        const char *end = source ? source->text.bytes + triple->place : NULL;
        owl->graph.span = source ? source_span(source, end, end) : (Span){0};
        if (!read_triple(owl, triple))
            state(owl, whole_triple(owl, OP_UNREADABLE, triple));
        if (knowledge_lacks_import(base, triple) &&
            context->diagnostics.count < MOST_IMPORT_WARNINGS)
            warn_of_import(owl, file, triple->object.text);
    }
}

void ldl_read_owl(Program *program, const KnowledgeBase *base, Terms *axioms) {
    OwlAxioms owl = {{.context = program->context}, axioms};
    for (size_t i = 0; i < base->files.count; i++)
        for (size_t j = 0; j < base->files.items[i]->triples.count; j++)
            owl_describe(&owl.graph, base->files.items[i]->triples.items[j]);
    program->context->fuel += STEPS_PER_TRIPLE * owl.graph.triple_count;
    for (size_t i = 0; i < base->files.count; i++)
        if (base->files.items[i]->is_rdf)
            read_file(&owl, base, base->files.items[i]);
}
