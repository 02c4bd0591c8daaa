// The superclasses, domains and ranges that RDFS and OWL state outright, with no reasoning. A class
// is within each part of an intersection that it is within, and holds each part of a union that it
// holds. Equivalent classes are within each other.
#include "ir/vocabulary/collected.h"
#include "ir/vocabulary/origins.h"
#include "ir/vocabulary/packing.h"

// Lists and expressions may have cycles, so the work on each axiom is bounded.
enum { MOST_STEPS = 1000, MOST_DEPTH = 16 };

typedef struct {
    Collector *collector;
    Text connective; // owl:intersectionOf or owl:unionOf
    size_t steps;
    VECTOR(Entity *) parts; // the named classes found
} PartSearch;

static Entity *object_of(const Entity *subject, Text property) {
    const Assertion *triple = subject->assertions;
    while (triple && (triple->is_literal || !text_equal(triple->property->iri, property)))
        triple = triple->next_of_subject;
    return triple ? triple->object : NULL;
}

static void search_list(PartSearch *search, const Entity *cell, size_t depth);

static void search_expression(PartSearch *search, Entity *expression, size_t depth) {
    if (may_be_class(expression))
        PUSH(&search->collector->arena, search->parts, expression);
    else if (!expression->iri.length && depth < MOST_DEPTH)
        search_list(search, object_of(expression, search->connective), depth + 1);
}

static void search_list(PartSearch *search, const Entity *cell, size_t depth) {
    for (; cell && search->steps++ < MOST_STEPS; cell = object_of(cell, TEXT(RDF "rest"))) {
        Entity *item = object_of(cell, TEXT(RDF "first"));
        if (item)
            search_expression(search, item, depth);
    }
}

// The class itself if it is named, or else its named parts.
static PartSearch parts_of(Collector *collector, Entity *expression, Text connective) {
    PartSearch search = {collector, .connective = connective};
    search_expression(&search, expression, 0);
    return search;
}

static void add_superclass(Collector *collector, Entity *class, Entity *above) {
    resource_declare(collector, above, ROLE_CLASS);
    if (class != above)
        resource_list_include(collector,
                              &resource_declare(collector, class, ROLE_CLASS)->superclasses, above);
}

static void add_inclusion(Collector *collector, Entity *below, Entity *above) {
    PartSearch lower = parts_of(collector, below, TEXT(OWL "unionOf"));
    PartSearch upper = parts_of(collector, above, TEXT(OWL "intersectionOf"));
    for (size_t i = 0; i < lower.parts.count; i++)
        for (size_t j = 0; j < upper.parts.count; j++)
            add_superclass(collector, lower.parts.items[i], upper.parts.items[j]);
}

// A named class may have the list of its parts directly.
static void add_own_parts(Collector *collector, const Assertion *triple, bool is_union) {
    PartSearch search = {collector, .connective = triple->property->iri};
    search_list(&search, triple->object, 0);
    for (size_t i = 0; i < search.parts.count; i++)
        add_superclass(collector, is_union ? search.parts.items[i] : triple->subject,
                       is_union ? triple->subject : search.parts.items[i]);
}

static void add_ends(Collector *collector, const Assertion *triple, bool is_range) {
    Declaration *property = resource_declare(collector, triple->subject, ROLE_PROPERTY);
    ResourceList **ends = is_range ? &property->ranges : &property->domains;
    PartSearch search = parts_of(collector, triple->object, TEXT(OWL "unionOf"));
    if (is_range && triple->object->iri.length) // it may be a datatype
        resource_list_include(collector, ends, triple->object);
    for (size_t i = 0; i < search.parts.count; i++) {
        resource_declare(collector, search.parts.items[i], ROLE_CLASS);
        resource_list_include(collector, ends, search.parts.items[i]);
    }
}

// Only a reasoner finds the members that such an expression gives to its equivalent class.
static void note_condition(Collector *collector, Entity *class, const Entity *expression) {
    if (may_be_class(class) && (object_of(expression, TEXT(OWL "intersectionOf")) ||
                                object_of(expression, TEXT(OWL "onProperty"))))
        resource_declare(collector, class, ROLE_CLASS | FLAG_HAS_CONDITION);
}

static void add_axiom(Collector *collector, const Assertion *triple) {
    Text property = triple->property->iri;
    bool is_equivalence = TEXT_IS(property, OWL "equivalentClass");
    bool is_union = TEXT_IS(property, OWL "unionOf");
    bool is_range = TEXT_IS(property, RDFS "range");
    if (is_equivalence || TEXT_IS(property, RDFS "subClassOf"))
        add_inclusion(collector, triple->subject, triple->object);
    if (is_equivalence)
        add_inclusion(collector, triple->object, triple->subject);
    if ((is_union || TEXT_IS(property, OWL "intersectionOf")) && may_be_class(triple->subject))
        add_own_parts(collector, triple, is_union);
    if (is_equivalence || TEXT_IS(property, OWL "intersectionOf"))
        note_condition(collector, triple->subject,
                       is_equivalence ? triple->object : triple->subject);
    if ((is_range || TEXT_IS(property, RDFS "domain")) && triple->subject->iri.length)
        add_ends(collector, triple, is_range);
}

void collector_add_told_hierarchy(Collector *collector) {
    for (const Assertion *triple = collector->assertions; triple; triple = triple->next)
        if (!triple->is_literal)
            add_axiom(collector, triple);
}
