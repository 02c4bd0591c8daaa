// From triples to axioms: OWL 2's Mapping to RDF Graphs (section 3), as far as ALCOI(D) reaches.
#include "frontends/ldl/notation.h"
#include "ir/reasoner/ontology.h"

enum { MOST_WARNINGS = 30, STEPS_PER_TRIPLE = 32 };

// What the built-in properties say of a node.
typedef struct {
    VECTOR(const Triple *) triples;
    bool is_vocabulary; // a class, a property, an ontology or an axiom
    bool is_annotation, is_role;
    bool is_open; // it is being read as a concept
} Description;

typedef struct {
    Program *program;
    Context *context;
    Terms *axioms;
    Table descriptions;
    size_t triple_count, warning_count, depth;

    const KnowledgeFile *file;
    Span span;             // of the triple being read
    const Triple *culprit; // the part of it that is beyond ALCOI(D), or NULL
} Owl;

#define BUILD(op, ...) build(owl, op, TERMS(__VA_ARGS__))
#define IS(text, literal) text_equal(text, TEXT(literal))

// NULL if any argument is.
static Term *build(Owl *owl, Operator op, Terms arguments) {
    for (size_t i = 0; i < arguments.count; i++)
        if (!arguments.items[i])
            return NULL;
    return term_new(owl->context, op, owl->span, arguments);
}

static Term *node(Owl *owl, const RdfTerm *term) {
    return term ? term_rdf(owl->context, *term, owl->span) : NULL;
}

static Term *iri(Owl *owl, Text text) {
    return term_iri(owl->context, text, owl->span);
}

static Description *description_of(const Owl *owl, const RdfTerm *term) {
    return term->sort == RDF_LITERAL ? NULL : table_get(&owl->descriptions, term->text);
}

static const Triple *triple_of(const Owl *owl, const RdfTerm *subject, Text property) {
    const Description *description = description_of(owl, subject);
    for (size_t i = 0; description && i < description->triples.count; i++)
        if (text_equal(description->triples.items[i]->property, property))
            return description->triples.items[i];
    return NULL;
}

static const RdfTerm *value_of(const Owl *owl, const RdfTerm *subject, Text property) {
    const Triple *triple = triple_of(owl, subject, property);
    return triple ? &triple->object : NULL;
}

// Expressions. Each is NULL if it is malformed or beyond ALCOI(D).

static Term *role_of(Owl *owl, const RdfTerm *term) {
    if (!term || term->sort == RDF_IRI)
        return node(owl, term);
    const RdfTerm *inverse = value_of(owl, term, TEXT(OWL "inverseOf"));
    return inverse && inverse->sort == RDF_IRI ? BUILD(OP_INVERSE, node(owl, inverse)) : NULL;
}

static Term *list_of(Owl *owl, Operator op, const RdfTerm *list,
                     Term *(*read)(Owl *, const RdfTerm *)) {
    Terms items = {0};
    for (; list && !IS(list->text, RDF "nil"); list = value_of(owl, list, TEXT(RDF "rest"))) {
        Term *item = read(owl, value_of(owl, list, TEXT(RDF "first")));
        if (!item || items.count == owl->triple_count)
            return NULL;
        terms_add(owl->context, &items, item);
    }
    if (list && !items.count)
        return iri(owl, op == OP_INTERSECTION_OF ? TEXT(OWL "Thing") : TEXT(OWL "Nothing"));
    return list ? build(owl, op, items) : NULL;
}

static Term *concept_of(Owl *owl, const RdfTerm *term);

// ≥0 R.C is ⊤, ≥1 R.C is ∃R.C, and ≤0 R.C is ¬∃R.C.
static Term *counted(Owl *owl, const Triple *triple, Term *role) {
    const RdfTerm *filler = value_of(owl, &triple->subject, TEXT(OWL "onClass"));
    filler = filler ? filler : value_of(owl, &triple->subject, TEXT(OWL "onDataRange"));
    Term *top = iri(owl, TEXT(OWL "Thing"));
    Term *some = BUILD(OP_SOME, role, filler ? concept_of(owl, filler) : top);
    bool is_minimum = text_starts_with(triple->property, TEXT(OWL "min"));
    if (IS(triple->object.text, "0"))
        return is_minimum ? top : BUILD(OP_COMPLEMENT_OF, some);
    return is_minimum && IS(triple->object.text, "1") ? some : NULL;
}

static bool is_counting(Text property) {
    return text_starts_with(property, TEXT(OWL)) && text_ends_with(property, TEXT("ardinality"));
}

static bool is_constructor(Text property) {
    static const char names[][24] = {
        "intersectionOf", "unionOf",       "oneOf",    "complementOf", "datatypeComplementOf",
        "someValuesFrom", "allValuesFrom", "hasValue", "hasSelf",      "withRestrictions",
    };
    for (size_t i = 0; i < COUNT_OF(names) && text_starts_with(property, TEXT(OWL)); i++)
        if (text_equal(iri_local_name(property), text_of(names[i])))
            return true;
    return is_counting(property);
}

static Term *restriction(Owl *owl, const Triple *triple) {
    Text property = triple->property;
    Term *role = role_of(owl, value_of(owl, &triple->subject, TEXT(OWL "onProperty")));
    if (IS(property, OWL "someValuesFrom"))
        return BUILD(OP_SOME, role, concept_of(owl, &triple->object));
    if (IS(property, OWL "allValuesFrom"))
        return BUILD(OP_ONLY, role, concept_of(owl, &triple->object));
    if (IS(property, OWL "hasValue"))
        return BUILD(OP_SOME, role, BUILD(OP_ONE_OF, node(owl, &triple->object)));
    return is_counting(property) ? counted(owl, triple, role) : NULL;
}

static Term *constructed(Owl *owl, const Triple *triple) {
    Text property = triple->property;
    const RdfTerm *object = &triple->object;
    Term *concept = IS(property, OWL "intersectionOf")
                        ? list_of(owl, OP_INTERSECTION_OF, object, concept_of)
                    : IS(property, OWL "unionOf") ? list_of(owl, OP_UNION_OF, object, concept_of)
                    : IS(property, OWL "oneOf")   ? list_of(owl, OP_ONE_OF, object, node)
                    : text_ends_with(property, TEXT("omplementOf"))
                        ? BUILD(OP_COMPLEMENT_OF, concept_of(owl, object))
                        : restriction(owl, triple);
    if (!concept && !owl->culprit)
        owl->culprit = triple;
    return concept;
}

// A node with several constructors is read as all of them.
static Term *described(Owl *owl, const Description *description) {
    Terms parts = {0};
    for (size_t i = 0; i < description->triples.count; i++) {
        if (!is_constructor(description->triples.items[i]->property))
            continue;
        Term *part = constructed(owl, description->triples.items[i]);
        if (!part)
            return NULL;
        terms_add(owl->context, &parts, part);
    }
    return parts.count > 1 ? build(owl, OP_INTERSECTION_OF, parts)
           : parts.count   ? parts.items[0]
                           : NULL;
}

static Term *concept_of(Owl *owl, const RdfTerm *term) {
    if (!term || term->sort == RDF_IRI)
        return node(owl, term);
    Description *description = description_of(owl, term);
    if (!description || description->is_open)
        return NULL;
    if (++owl->depth > owl->context->limits.nesting)
        refuse_nesting(owl->context, owl->span);
    description->is_open = true;
    Term *concept = described(owl, description);
    description->is_open = false;
    owl->depth--;
    return concept;
}

// Axioms. Each function tells whether the axiom is within ALCOI(D).

static bool state(Owl *owl, Term *axiom) {
    if (axiom)
        terms_add(owl->context, owl->axioms, axiom);
    return axiom;
}

static Term *union_of(Owl *owl, Term **concepts, size_t count) {
    return count == 1 ? *concepts : build(owl, OP_UNION_OF, (Terms){concepts, count, 0});
}

// Half against half, so that n concepts take n log n words and not n².
static bool state_disjoint(Owl *owl, Term **concepts, size_t count) {
    size_t half = count / 2;
    return !half ||
           (state(owl,
                  BUILD(OP_INCLUSION, union_of(owl, concepts, half),
                        BUILD(OP_COMPLEMENT_OF, union_of(owl, concepts + half, count - half)))) &&
            state_disjoint(owl, concepts, half) &&
            state_disjoint(owl, concepts + half, count - half));
}

static Term *nominal_of(Owl *owl, const RdfTerm *term) {
    return BUILD(OP_ONE_OF, node(owl, term));
}

static bool state_all_disjoint(Owl *owl, const RdfTerm *axiom,
                               Term *(*read)(Owl *, const RdfTerm *)) {
    const RdfTerm *members = value_of(owl, axiom, TEXT(OWL "members"));
    members = members ? members : value_of(owl, axiom, TEXT(OWL "distinctMembers"));
    Term *all = list_of(owl, OP_UNION_OF, members, read);
    return all && state_disjoint(owl, all->arguments, all->count);
}

static bool state_denial(Owl *owl, const RdfTerm *axiom) {
    const RdfTerm *target = value_of(owl, axiom, TEXT(OWL "targetIndividual"));
    target = target ? target : value_of(owl, axiom, TEXT(OWL "targetValue"));
    Term *role = role_of(owl, value_of(owl, axiom, TEXT(OWL "assertionProperty")));
    Term *source = nominal_of(owl, value_of(owl, axiom, TEXT(OWL "sourceIndividual")));
    return state(owl,
                 BUILD(OP_INCLUSION, source,
                       BUILD(OP_COMPLEMENT_OF, BUILD(OP_SOME, role, nominal_of(owl, target)))));
}

static bool state_fact(Owl *owl, const Triple *triple) {
    return state(owl, BUILD(OP_FACT, node(owl, &triple->subject), iri(owl, triple->property),
                            node(owl, &triple->object)));
}

static bool state_range(Owl *owl, const RdfTerm *property, Term *range) {
    return state(owl, BUILD(OP_INCLUSION, iri(owl, TEXT(OWL "Thing")),
                            BUILD(OP_ONLY, role_of(owl, property), range)));
}

static bool is_characteristic(Text class) {
    return text_ends_with(class, TEXT("FunctionalProperty")) ||
           text_ends_with(class, TEXT("ymmetricProperty")) ||
           text_ends_with(class, TEXT("eflexiveProperty")) || IS(class, OWL "TransitiveProperty");
}

static bool read_type(Owl *owl, const Triple *triple) {
    const RdfTerm *subject = &triple->subject;
    Text class = triple->object.text;
    if (triple->object.sort != RDF_IRI)
        return state(
            owl, BUILD(OP_INCLUSION, nominal_of(owl, subject), concept_of(owl, &triple->object)));
    if (IS(class, OWL "AllDisjointClasses"))
        return state_all_disjoint(owl, subject, concept_of);
    if (IS(class, OWL "AllDifferent"))
        return state_all_disjoint(owl, subject, nominal_of);
    if (IS(class, OWL "NegativePropertyAssertion"))
        return state_denial(owl, subject);
    if (IS(class, OWL "AllDisjointProperties") || IS(class, "http://www.w3.org/2003/11/swrl#Imp"))
        return false;
    return !(is_built_in(class) && is_characteristic(class)) && state_fact(owl, triple);
}

static bool read_class_axiom(Owl *owl, const Triple *triple) {
    Term *class = concept_of(owl, &triple->subject);
    if (IS(triple->property, OWL "disjointUnionOf")) {
        Term *all = list_of(owl, OP_UNION_OF, &triple->object, concept_of);
        return state(owl, BUILD(OP_EQUIVALENCE, class, all)) &&
               state_disjoint(owl, all->arguments, all->count);
    }
    Term *other = concept_of(owl, &triple->object);
    if (IS(triple->property, OWL "disjointWith"))
        other = BUILD(OP_COMPLEMENT_OF, other);
    bool is_equivalence = IS(triple->property, OWL "equivalentClass");
    return state(owl, BUILD(is_equivalence ? OP_EQUIVALENCE : OP_INCLUSION, class, other));
}

static bool read_property_axiom(Owl *owl, const Triple *triple) {
    Text property = triple->property;
    const RdfTerm *object = &triple->object;
    Term *role = role_of(owl, &triple->subject);
    if (description_of(owl, &triple->subject)->is_annotation)
        return true;
    if (IS(property, RDFS "domain"))
        return state(owl, BUILD(OP_INCLUSION, BUILD(OP_SOME, role, iri(owl, TEXT(OWL "Thing"))),
                                concept_of(owl, object)));
    if (IS(property, RDFS "range"))
        return state_range(owl, &triple->subject, concept_of(owl, object));
    if (IS(property, OWL "equivalentProperty"))
        return state(owl, BUILD(OP_SAME_ROLE, role, role_of(owl, object)));
    if (IS(property, OWL "inverseOf"))
        return triple->subject.sort == RDF_BLANK ||
               state(owl, BUILD(OP_SAME_ROLE, role, BUILD(OP_INVERSE, role_of(owl, object))));
    return IS(property, RDFS "subPropertyOf") &&
           (text_starts_with(object->text, TEXT(OWL "top")) || rdf_equal(object, &triple->subject));
}

// What is said of the vocabulary itself is annotation, unless it is said with a declared role.
static bool read_assertion(Owl *owl, const Triple *triple) {
    const Description *subject = description_of(owl, &triple->subject);
    const Description *property = table_get(&owl->descriptions, triple->property);
    return (subject && subject->is_vocabulary && !(property && property->is_role)) ||
           state_fact(owl, triple);
}

static bool refuse(Owl *owl, const Triple *triple) {
    (void)owl, (void)triple;
    return false;
}

static bool read_triple(Owl *owl, const Triple *triple) {
    static const struct {
        char property[sizeof OWL "propertyDisjointWith"];
        bool (*read)(Owl *, const Triple *);
    } readers[] = {
        {RDF "type", read_type},
        {RDFS "subClassOf", read_class_axiom},
        {OWL "equivalentClass", read_class_axiom},
        {OWL "disjointWith", read_class_axiom},
        {OWL "disjointUnionOf", read_class_axiom},
        {RDFS "domain", read_property_axiom},
        {RDFS "range", read_property_axiom},
        {RDFS "subPropertyOf", read_property_axiom},
        {OWL "equivalentProperty", read_property_axiom},
        {OWL "inverseOf", read_property_axiom},
        {OWL "propertyChainAxiom", refuse},
        {OWL "propertyDisjointWith", refuse},
        {OWL "hasKey", refuse},
        {OWL "imports", refuse},
    };
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (text_equal(triple->property, text_of(readers[i].property)))
            return readers[i].read(owl, triple);
    if (is_constructor(triple->property) && triple->subject.sort == RDF_IRI)
        return state(owl,
                     BUILD(OP_EQUIVALENCE, node(owl, &triple->subject), constructed(owl, triple)));
    return read_assertion(owl, triple);
}

// Warnings

static const char *name_of(Owl *owl, Text text) {
    return IS(text, RDF "type") ? "a"
                                : notation_of_name(owl->program, &(RdfTerm){RDF_IRI, .text = text});
}

static const char *part_of(Owl *owl, const RdfTerm *term) {
    const Triple *culprit = owl->culprit;
    if (term->sort != RDF_BLANK || !culprit)
        return notation_of_name(owl->program, term);
    const RdfTerm *role = value_of(owl, &culprit->subject, TEXT(OWL "onProperty"));
    return text_format(&owl->context->arena, "[ %s%s%s %s ]",
                       role ? notation_of_name(owl->program, role) : "", role ? " " : "",
                       name_of(owl, culprit->property),
                       notation_of_name(owl->program, &culprit->object))
        .bytes;
}

static void warn(Owl *owl, const Triple *triple) {
    Context *context = owl->context;
    const char *file = owl->span.start ? "" : owl->file->input.name;
    if (owl->warning_count++ >= MOST_WARNINGS)
        return;
    if (IS(triple->property, OWL "imports")) {
        report_warning(context, owl->span, "%s%sthe import of %s is not followed", file,
                       *file ? ": " : "", part_of(owl, &triple->object));
        report_help(context, "give its file with another --kb");
        return;
    }
    report_warning(context, owl->span,
                   "%s%sthis axiom is outside ALCOI(D), and is ignored: %s %s %s", file,
                   *file ? ": " : "", part_of(owl, &triple->subject),
                   name_of(owl, triple->property), part_of(owl, &triple->object));
}

// A declaration is an axiom that says nothing, and so puts a name in the signature.
static void declare(Owl *owl, const Triple *triple, Description *description) {
    Text class = triple->object.text;
    Term *top = iri(owl, TEXT(OWL "Thing"));
    description->is_vocabulary |= !IS(class, OWL "NamedIndividual") && !IS(class, OWL "Thing");
    description->is_annotation |= IS(class, OWL "AnnotationProperty");
    description->is_role |= IS(class, OWL "DatatypeProperty") || IS(class, OWL "ObjectProperty");
    if (triple->subject.sort != RDF_IRI || is_datatype(triple->subject.text))
        return;
    if (IS(class, OWL "Class") || IS(class, RDFS "Class"))
        state(owl, BUILD(OP_INCLUSION, node(owl, &triple->subject), top));
    else if (IS(class, OWL "DatatypeProperty"))
        state_range(owl, &triple->subject, iri(owl, TEXT(RDFS "Literal")));
    else if (IS(class, OWL "ObjectProperty"))
        state_range(owl, &triple->subject, BUILD(OP_INTERSECTION_OF, top));
    else if (IS(class, RDF "Property"))
        state_range(owl, &triple->subject, top);
}

static void describe(Owl *owl, const Triple *triple) {
    Arena *arena = &owl->context->arena;
    bool is_type = IS(triple->property, RDF "type");
    owl->triple_count++;
    owl->context->fuel += STEPS_PER_TRIPLE;
    if (!is_built_in(is_type ? triple->object.text : triple->property))
        return;
    Description *description = description_of(owl, &triple->subject);
    if (!description) {
        description = NEW(arena, Description);
        table_set(arena, &owl->descriptions, triple->subject.text, description);
    }
    description->is_vocabulary |= IS(triple->property, RDFS "subClassOf") ||
                                  IS(triple->property, RDFS "domain") ||
                                  IS(triple->property, RDFS "range");
    if (is_type)
        declare(owl, triple, description);
    else
        PUSH(arena, description->triples, triple);
}

static void read_file(Owl *owl, const KnowledgeFile *file) {
    const Source *source = file->input.bytes.length ? source_add(owl->context, file->input) : NULL;
    owl->file = file;
    for (size_t i = 0; i < file->triples.count; i++) {
        const Triple *triple = file->triples.items[i];
        const char *end = source ? source->text.bytes + triple->place : NULL;
        owl->span = source ? source_span(source, end, end) : (Span){0};
        owl->culprit = NULL;
        if (!read_triple(owl, triple))
            warn(owl, triple);
    }
}

void ldl_read_owl(Program *program, const KnowledgeBase *base, Terms *axioms) {
    Owl owl = {.program = program, .context = program->context, .axioms = axioms};
    for (size_t i = 0; i < base->files.count; i++)
        for (size_t j = 0; j < base->files.items[i]->triples.count; j++)
            describe(&owl, base->files.items[i]->triples.items[j]);
    for (size_t i = 0; i < base->files.count; i++)
        if (base->files.items[i]->is_rdf)
            read_file(&owl, base->files.items[i]);
    if (owl.warning_count > MOST_WARNINGS)
        report_warning(owl.context, owl.span, "%zu more axioms are outside ALCOI(D), and ignored",
                       owl.warning_count - MOST_WARNINGS);
}
