// What a Collector holds between collector.c, which gathers it, and packing.c, which writes it.
#ifndef IR_VOCABULARY_COLLECTED_H
#define IR_VOCABULARY_COLLECTED_H

#include "ir/vocabulary/collector.h"

typedef struct Entity Entity;

typedef struct ResourceList {
    Entity *first;
    struct ResourceList *rest;
} ResourceList;

// One triple. The lists of them run from the latest to the earliest.
typedef struct Assertion {
    const struct Assertion *next, *next_of_subject;
    Entity *subject, *property;
    Entity *object;      // or the datatype of a literal
    Text text, language; // only of a string that is short enough to be looked up
    uint32_t digest;     // of a literal, to tell it from another
    bool is_literal;
} Assertion;

typedef struct {
    Entity *subject, *object, *datatype;
    size_t kinds;
} ResourceLink;

// What a class or a property has beyond a name.
typedef struct {
    size_t number; // in the index, from 1
    unsigned flags;
    ResourceList *superclasses, *companions, *domains, *ranges, *subproperties;
    Entity *inverse;
    VECTOR(ResourceLink) links;
    size_t seen_count; // the links that the data shows come first
    VECTOR(const Assertion *) labels;
    const Assertion *latest; // with this property, of the subject that is being examined
} Declaration;

struct Entity {
    Text iri; // empty for a blank node, and for an IRI that no query could spell
    ResourceList *classes;
    ResourceList *shape; // the narrowest of them; resources with the same classes share the list
    ResourceList *as_subject, *as_object; // its properties, if it has no class
    bool has_many_properties;             // more than those lists hold
    const Assertion *assertions, *label;
    Declaration *declaration; // NULL for a name
    bool is_mentioned;        // as a subject or an object, and not just as a datatype
};

// Makes it a class or a property, with these flags too. Gives NULL if it has no IRI.
Declaration *resource_declare(Collector *collector, Entity *resource, unsigned flags);
// Leaves out what the list has already. Returns false if the list is full.
bool resource_list_include(Collector *collector, ResourceList **list, Entity *resource);
// Built-in classes are left out: that something is an owl:Thing tells nothing.
bool may_be_class(const Entity *resource);

void collector_add_told_hierarchy(Collector *collector);
// Once every triple is in: finds the classes and properties, their links, and the labels.
void collector_summarise(Collector *collector);

#endif
