// Class expressions, data ranges and the atoms of rules, from their triples: OWL 2's Mapping to RDF
// Graphs (section 3.2.4), and SWRL's (section 6).
#include "frontends/ldl/owl_graph.h"

#include "ir/reasoner/ontology.h"
#include "ir/values/datatype.h"

#define BUILD(op, ...) owl_build(graph, op, TERMS(__VA_ARGS__))
#define VALUE(subject, property) owl_value(graph, subject, TEXT(property))

// The index

bool is_owl_syntax(Text iri) {
    return is_built_in(iri) || text_starts_with(iri, TEXT(XSD)) ||
           text_starts_with(iri, TEXT(SWRL));
}

OwlNode *owl_node(const OwlGraph *graph, const RdfTerm *term) {
    return !term || term->sort == RDF_LITERAL ? NULL : table_get(&graph->nodes, term->text);
}

const RdfTerm *owl_value(const OwlGraph *graph, const RdfTerm *subject, Text property) {
    const OwlNode *node = owl_node(graph, subject);
    for (size_t i = 0; node && i < node->triples.count; i++)
        if (text_equal(node->triples.items[i]->property, property))
            return &node->triples.items[i]->object;
    return NULL;
}

static void describe_type(OwlNode *node, Text class) {
    bool is_individual = TEXT_IS(class, OWL "NamedIndividual") || TEXT_IS(class, OWL "Thing");
    node->is_individual |= is_individual;
    node->is_vocabulary |= !is_individual && !TEXT_IS(class, RDFS "Resource");
    node->is_annotation |= TEXT_IS(class, OWL "AnnotationProperty");
    node->is_role |= TEXT_IS(class, OWL "DatatypeProperty") || TEXT_IS(class, OWL "ObjectProperty");
    node->is_datatype |= TEXT_IS(class, RDFS "Datatype") || TEXT_IS(class, OWL "DataRange");
    node->is_data_property |= TEXT_IS(class, OWL "DatatypeProperty");
    node->is_variable |= TEXT_IS(class, SWRL "Variable");
    if (TEXT_IS(class, SWRL "SameIndividualAtom"))
        node->relation = TEXT(OWL "sameAs");
    if (TEXT_IS(class, SWRL "DifferentIndividualsAtom"))
        node->relation = TEXT(OWL "differentFrom");
}

void owl_describe(OwlGraph *graph, const Triple *triple) {
    Arena *arena = &graph->context->arena;
    Text property = triple->property;
    bool is_type = TEXT_IS(property, RDF "type");
    graph->triple_count++;
    if (!is_owl_syntax(is_type ? triple->object.text : property))
        return;
    OwlNode *node = owl_node(graph, &triple->subject);
    if (!node) {
        node = NEW(arena, OwlNode);
        table_set(arena, &graph->nodes, triple->subject.text, node);
    }
    node->is_vocabulary |= TEXT_IS(property, RDFS "subClassOf") ||
                           TEXT_IS(property, RDFS "domain") || TEXT_IS(property, RDFS "range") ||
                           TEXT_IS(property, RDFS "subPropertyOf");
    node->is_datatype |=
        TEXT_IS(property, OWL "onDatatype") || TEXT_IS(property, OWL "datatypeComplementOf");
    if (is_type)
        describe_type(node, triple->object.text);
    else
        PUSH(arena, node->triples, triple);
}

// Names and lists

Term *owl_build(OwlGraph *graph, Operator op, Terms arguments) {
    for (size_t i = 0; i < arguments.count; i++)
        if (!arguments.items[i])
            return NULL;
    return term_new(graph->context, op, graph->span, arguments);
}

Term *owl_name(OwlGraph *graph, const RdfTerm *term) {
    return term ? term_rdf(graph->context, *term, graph->span) : NULL;
}

static Term *iri(OwlGraph *graph, Text text) {
    return term_iri(graph->context, text, graph->span);
}

static Term *or_unreadable(OwlGraph *graph, Term *term) {
    return term ? term : term_constant(graph->context, OP_UNREADABLE, graph->span);
}

Term *owl_role(OwlGraph *graph, const RdfTerm *term) {
    if (!term || term->sort == RDF_IRI)
        return owl_name(graph, term);
    const RdfTerm *inverse = VALUE(term, OWL "inverseOf");
    return inverse && inverse->sort == RDF_IRI ? BUILD(OP_INVERSE, owl_name(graph, inverse)) : NULL;
}

Term *owl_list(OwlGraph *graph, Operator op, const RdfTerm *list, OwlReading *read) {
    Terms items = {0};
    for (; list && !TEXT_IS(list->text, RDF "nil"); list = VALUE(list, RDF "rest")) {
        Term *item = read(graph, VALUE(list, RDF "first"));
        if (!item || items.count == graph->triple_count)
            return NULL;
        terms_add(graph->context, &items, item);
    }
    return list ? owl_build(graph, op, items) : NULL;
}

// Class expressions

static bool is_cardinality(Text property) {
    return text_starts_with(property, TEXT(OWL)) && text_ends_with(property, TEXT("ardinality"));
}

bool is_constructor(Text property) {
    const char *names = "intersectionOf unionOf oneOf complementOf datatypeComplementOf "
                        "someValuesFrom allValuesFrom hasValue hasSelf withRestrictions";
    return is_cardinality(property) ||
           (text_starts_with(property, TEXT(OWL)) && is_listed(iri_local_name(property), names));
}

static Term *count_in(OwlGraph *graph, const RdfTerm *literal) {
    Value number = datatype_cast(&graph->context->arena, datatype_named(TEXT(XSD "integer")),
                                 value_string(&graph->context->arena, literal->text));
    return number.tag == VALUE_INTEGER && number.integer >= 0 && number.integer < 999999999
               ? term_integer(graph->context, (size_t)number.integer, graph->span)
               : NULL;
}

static Term *counted(OwlGraph *graph, const Triple *triple, Term *role) {
    const RdfTerm *filler = VALUE(&triple->subject, OWL "onClass");
    filler = filler ? filler : VALUE(&triple->subject, OWL "onDataRange");
    Operator op = text_starts_with(triple->property, TEXT(OWL "min"))   ? OP_MIN_COUNT
                  : text_starts_with(triple->property, TEXT(OWL "max")) ? OP_MAX_COUNT
                                                                        : OP_EXACT_COUNT;
    if (!filler && text_ends_with(triple->property, TEXT("ualifiedCardinality")))
        return NULL;
    return BUILD(op, role, filler ? owl_concept(graph, filler) : iri(graph, TEXT(OWL "Thing")),
                 count_in(graph, &triple->object));
}

static Term *restriction(OwlGraph *graph, const Triple *triple) {
    Text property = triple->property;
    const RdfTerm *object = &triple->object;
    Term *role = owl_role(graph, VALUE(&triple->subject, OWL "onProperty"));
    if (TEXT_IS(property, OWL "someValuesFrom"))
        return BUILD(OP_SOME, role, owl_concept(graph, object));
    if (TEXT_IS(property, OWL "allValuesFrom"))
        return BUILD(OP_ONLY, role, owl_concept(graph, object));
    if (TEXT_IS(property, OWL "hasValue"))
        return BUILD(OP_SOME, role, BUILD(OP_ONE_OF, owl_name(graph, object)));
    if (TEXT_IS(property, OWL "hasSelf"))
        return TEXT_IS(object->text, "true") || TEXT_IS(object->text, "1")
                   ? BUILD(OP_HAS_SELF, role)
                   : NULL;
    return counted(graph, triple, role);
}

// The facets of one member of owl:withRestrictions, and their bounds.
static Term *facets_in(OwlGraph *graph, const RdfTerm *term) {
    const OwlNode *node = owl_node(graph, term);
    Terms parts = {0};
    for (size_t i = 0; node && i < node->triples.count; i++)
        terms_add_all(graph->context, &parts,
                      TERMS(iri(graph, node->triples.items[i]->property),
                            owl_name(graph, &node->triples.items[i]->object)));
    return parts.count ? owl_build(graph, OP_LIST, parts) : NULL;
}

static Term *with_facets(OwlGraph *graph, const Triple *triple) {
    const RdfTerm *datatype = VALUE(&triple->subject, OWL "onDatatype");
    const Term *lists = owl_list(graph, OP_LIST, &triple->object, facets_in);
    if (!lists || !datatype || datatype->sort != RDF_IRI)
        return NULL;
    Terms parts = {0};
    terms_add(graph->context, &parts, owl_name(graph, datatype));
    FOR_ARGUMENTS (list, lists)
        terms_add_all(graph->context, &parts, arguments_of(list));
    return owl_build(graph, OP_FACETS, parts);
}

static Term *connected(OwlGraph *graph, Operator op, const RdfTerm *list) {
    Term *term = owl_list(graph, op, list, op == OP_ONE_OF ? owl_name : owl_concept);
    if (!term || term->count)
        return term;
    return iri(graph, op == OP_INTERSECTION_OF ? TEXT(OWL "Thing") : TEXT(OWL "Nothing"));
}

Term *owl_constructed(OwlGraph *graph, const Triple *triple) {
    Text property = triple->property;
    const RdfTerm *object = &triple->object;
    return or_unreadable(graph,
                         TEXT_IS(property, OWL "intersectionOf")
                             ? connected(graph, OP_INTERSECTION_OF, object)
                         : TEXT_IS(property, OWL "unionOf") ? connected(graph, OP_UNION_OF, object)
                         : TEXT_IS(property, OWL "oneOf")   ? connected(graph, OP_ONE_OF, object)
                         : TEXT_IS(property, OWL "withRestrictions") ? with_facets(graph, triple)
                         : text_ends_with(property, TEXT("omplementOf"))
                             ? BUILD(OP_COMPLEMENT_OF, owl_concept(graph, object))
                             : restriction(graph, triple));
}

// A node with several constructors is read as all of them.
static Term *described(OwlGraph *graph, const OwlNode *node) {
    Terms parts = {0};
    for (size_t i = 0; i < node->triples.count; i++)
        if (is_constructor(node->triples.items[i]->property))
            terms_add(graph->context, &parts, owl_constructed(graph, node->triples.items[i]));
    return parts.count > 1 ? owl_build(graph, OP_INTERSECTION_OF, parts)
           : parts.count   ? parts.items[0]
                           : NULL;
}

Term *owl_concept(OwlGraph *graph, const RdfTerm *term) {
    if (term && term->sort == RDF_IRI)
        return owl_name(graph, term);
    OwlNode *node = owl_node(graph, term);
    if (!node || node->is_open)
        return or_unreadable(graph, NULL);
    if (++graph->depth > graph->context->limits.nesting)
        refuse_nesting(graph->context, graph->span);
    node->is_open = true;
    Term *concept = described(graph, node);
    node->is_open = false;
    graph->depth--;
    return or_unreadable(graph, concept);
}

// Rules

static Term *argument_of(OwlGraph *graph, const RdfTerm *term) {
    OwlNode *node = owl_node(graph, term);
    if (!node || !node->is_variable)
        return owl_name(graph, term);
    if (!node->variable) {
        node->variable = term_new_variable(graph->context, graph->span);
        node->variable->variable->hint = iri_local_name(term->text);
    }
    return node->variable;
}

static Term *built_in_atom(OwlGraph *graph, const RdfTerm *atom, const RdfTerm *function) {
    const Term *arguments = owl_list(graph, OP_LIST, VALUE(atom, SWRL "arguments"), argument_of);
    if (!arguments || arguments->count != 2 || !text_starts_with(function->text, TEXT(SWRLB)))
        return NULL;
    return BUILD(OP_FACT, arguments->arguments[0], owl_name(graph, function),
                 arguments->arguments[1]);
}

Term *owl_rule_atom(OwlGraph *graph, const RdfTerm *term) {
    const OwlNode *node = owl_node(graph, term);
    const RdfTerm *class = VALUE(term, SWRL "classPredicate");
    const RdfTerm *function = VALUE(term, SWRL "builtin");
    Term *first = argument_of(graph, VALUE(term, SWRL "argument1"));
    class = class ? class : VALUE(term, SWRL "dataRange");
    if (function)
        return or_unreadable(graph, built_in_atom(graph, term, function));
    if (class)
        return or_unreadable(
            graph, BUILD(OP_FACT, first, iri(graph, TEXT(RDF "type")), owl_concept(graph, class)));
    Term *role = node && node->relation.length
                     ? iri(graph, node->relation)
                     : owl_role(graph, VALUE(term, SWRL "propertyPredicate"));
    return or_unreadable(
        graph, BUILD(OP_FACT, first, role, argument_of(graph, VALUE(term, SWRL "argument2"))));
}
