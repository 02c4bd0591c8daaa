// Gathers triples, and works out from them the classes, the properties and what each links.
#include "ir/vocabulary/collected.h"

#include "ir/vocabulary/origins.h"
#include "ir/vocabulary/packing.h"

// Two things with n classes each give n * n links, so lists of classes end at this length.
enum { MOST_CLASSES = 64 };

void collector_add_prefix(Collector *collector, Text name, Text iri) {
    Arena *arena = &collector->arena;
    if (!prologue_find(&collector->prefixes, name))
        prologue_declare(arena, &collector->prefixes, text_copy(arena, name),
                         text_copy(arena, iri));
}

static Entity *resource_named(Collector *collector, Text key) {
    Entity *resource = table_get(&collector->resources, key);
    if (resource)
        return resource;
    resource = NEW(&collector->arena, Entity);
    key = text_copy(&collector->arena, key);
    resource->iri = iri_is_well_formed(key) ? key : TEXT("");
    table_set(&collector->arena, &collector->resources, key, resource);
    return resource;
}

// The space makes a blank node's key no IRI.
static Entity *resource_of(Collector *collector, const RdfTerm *term) {
    Entity *resource =
        resource_named(collector, term->sort == RDF_IRI ? term->text
                                                        : text_format(&collector->arena, "%zu %.*s",
                                                                      collector->file_number,
                                                                      TEXT_ARGUMENTS(term->text)));
    resource->is_mentioned = true;
    return resource;
}

Declaration *resource_declare(Collector *collector, Entity *resource, unsigned flags) {
    if (!resource->iri.length)
        return NULL;
    if (!resource->declaration)
        resource->declaration = NEW(&collector->arena, Declaration);
    resource->declaration->flags |= flags;
    return resource->declaration;
}

bool resource_list_include(Collector *collector, ResourceList **list, Entity *resource) {
    for (size_t count = 0; *list; list = &(*list)->rest)
        if ((*list)->first == resource || ++count == MOST_CLASSES)
            return (*list)->first == resource;
    *list = NEW(&collector->arena, ResourceList);
    (*list)->first = resource;
    return true;
}

bool may_be_class(const Entity *resource) {
    return resource->iri.length && !iri_is_built_in(resource->iri);
}

// Unlike the lists of classes this one has no limit, as a verb is read as the union of them all.
static void note_subproperty(Collector *collector, Entity *property, Entity *above) {
    bool is_label = TEXT_IS(above->iri, RDFS "label");
    resource_declare(collector, property, ROLE_PROPERTY | (is_label ? FLAG_IS_LABEL : 0));
    if (iri_is_built_in(above->iri))
        return;
    Declaration *declaration = resource_declare(collector, above, ROLE_PROPERTY);
    ResourceList *list = NEW(&collector->arena, ResourceList);
    *list = (ResourceList){property, declaration->subproperties};
    declaration->subproperties = list;
}

static void note_inverses(Collector *collector, Entity *one, Entity *other) {
    resource_declare(collector, one, ROLE_PROPERTY)->inverse = other;
    resource_declare(collector, other, ROLE_PROPERTY)->inverse = one;
}

static void note_relation(Collector *collector, Entity *subject, Text property, Entity *object) {
    if (TEXT_IS(property, RDF "type") && may_be_class(object)) {
        resource_declare(collector, object, ROLE_CLASS | FLAG_HAS_MEMBERS);
        resource_list_include(collector, &subject->classes, object);
    }
    if (!subject->iri.length || !object->iri.length)
        return;
    bool is_equivalence = TEXT_IS(property, OWL "equivalentProperty");
    if (is_equivalence)
        note_subproperty(collector, object, subject);
    if (is_equivalence || TEXT_IS(property, RDFS "subPropertyOf"))
        note_subproperty(collector, subject, object);
    else if (TEXT_IS(property, OWL "inverseOf"))
        note_inverses(collector, subject, object);
    else if (TEXT_IS(property, RDF "type") && TEXT_IS(object->iri, OWL "SymmetricProperty"))
        note_inverses(collector, subject, subject);
}

void collector_add(Collector *collector, const RdfTerm *subject, Text property,
                   const RdfTerm *object) {
    Arena *arena = &collector->arena;
    Assertion *triple = NEW(arena, Assertion);
    triple->subject = resource_of(collector, subject);
    triple->property = resource_named(collector, property);
    triple->is_literal = object->sort == RDF_LITERAL;
    triple->object = triple->is_literal ? resource_named(collector, object->datatype)
                                        : resource_of(collector, object);
    if (!resource_declare(collector, triple->property, ROLE_PROPERTY | FLAG_IS_USED))
        return;
    if (!triple->is_literal) {
        schema_add(arena, &collector->schema, subject, property, object);
        note_relation(collector, triple->subject, property, triple->object);
    } else if (object->text.length <= LONGEST_WORDING && rdf_kinds(object) & KINDS_TEXT &&
               is_plain_language_tag(object->language)) {
        triple->text = text_copy(arena, object->text);
        triple->language = text_copy(arena, object->language);
    }
    if (triple->is_literal)
        triple->digest =
            (uint32_t)block_checksum(object->text, block_checksum(object->language, 0));
    triple->next = collector->assertions;
    triple->next_of_subject = triple->subject->assertions;
    collector->assertions = triple->subject->assertions = triple;
}

static void take_declared_roles(Collector *collector) {
    for (size_t i = 0; i < collector->schema.entries.entries.count; i++) {
        TableEntry row = collector->schema.entries.entries.items[i];
        const SchemaEntry *entry = row.value;
        if (entry->is_class || entry->is_property)
            resource_declare(collector, resource_named(collector, row.key),
                             (entry->is_class ? ROLE_CLASS : 0) |
                                 (entry->is_property ? ROLE_PROPERTY : 0));
    }
}

static bool is_word_for_label(Text key) {
    Text word = text_starts_with(key, TEXT("has ")) ? text_slice(key, 4, key.length) : key;
    return TEXT_IS(word, "name") || TEXT_IS(word, "title") || TEXT_IS(word, "label");
}

static bool is_called_label(Arena *arena, Text iri) {
    return is_word_for_label(key_of_iri(arena, iri)) ||
           (text_starts_with(iri, TEXT(SKOS)) && text_ends_with(iri, TEXT("Label")));
}

static bool has_flag(const Entity *resource, unsigned flag) {
    return resource->declaration && resource->declaration->flags & flag;
}

// A property is called name or title by its IRI, or else by a label of its own.
static void find_label_properties(Collector *collector) {
    for (size_t i = 0; i < collector->resources.entries.count; i++) {
        Entity *resource = collector->resources.entries.items[i].value;
        if (has_flag(resource, ROLE_PROPERTY) && is_called_label(&collector->arena, resource->iri))
            resource_declare(collector, resource, FLAG_IS_LABEL);
    }
    for (const Assertion *triple = collector->assertions; triple; triple = triple->next)
        if (has_flag(triple->subject, ROLE_PROPERTY) && has_flag(triple->property, FLAG_IS_LABEL) &&
            is_word_for_label(key_of_string(&collector->arena, triple->text)))
            resource_declare(collector, triple->subject, FLAG_IS_LABEL);
}

static unsigned rank_of(const Assertion *label) {
    return label_rank(label->property->iri, label->language);
}

static void note_label(Collector *collector, const Assertion *triple) {
    Entity *subject = triple->subject;
    if (subject->declaration)
        PUSH(&collector->arena, subject->declaration->labels, triple);
    else if (!subject->label || rank_of(triple) <= rank_of(subject->label))
        subject->label = triple;
}

// Returns whether the set lacked the key.
static bool add_to_set(Collector *collector, Table *set, Text key) {
    if (table_get(set, key))
        return false;
    table_set(&collector->arena, set, text_copy(&collector->arena, key), set);
    return true;
}

static void add_link(Collector *collector, Table *seen, Declaration *property, ResourceLink link) {
    struct {
        const Declaration *property;
        ResourceLink link;
    } key = {property, link};
    if (add_to_set(collector, seen, KEY_OF(key)))
        PUSH(&collector->arena, property->links, link);
}

static void add_seen_links(Collector *collector, Table *seen, const Assertion *triple) {
    static const ResourceList no_class = {0};
    const Entity *object = triple->object;
    ResourceLink link = {.kinds = object->iri.length ? KIND_IRI : KINDS_RESOURCE};
    if (triple->is_literal)
        link = (ResourceLink){.datatype = triple->object, .kinds = datatype_kinds(object->iri)};
    const ResourceList *subjects = triple->subject->shape ? triple->subject->shape : &no_class;
    const ResourceList *objects = object->shape && !triple->is_literal ? object->shape : &no_class;
    const void *shapes[] = {triple->property, subjects, objects, link.datatype};
    if ((subjects->rest || objects->rest) && !add_to_set(collector, seen, KEY_OF(shapes)))
        return;
    for (const ResourceList *from = subjects; from; from = from->rest)
        for (const ResourceList *to = objects; to; to = to->rest) {
            link.subject = from->first;
            link.object = to->first;
            add_link(collector, seen, triple->property->declaration, link);
        }
}

// Adds the link, and its copies for each declared domain.
static void add_for_domains(Collector *collector, Table *seen, Declaration *property,
                            ResourceLink link) {
    if (!property->domains)
        add_link(collector, seen, property, link);
    for (const ResourceList *domain = property->domains; domain; domain = domain->rest) {
        link.subject = domain->first;
        add_link(collector, seen, property, link);
    }
}

// An end that is not declared is as the data shows it. So are literals, where it shows any.
static void add_declared_links(Collector *collector, Table *seen, Entity *resource) {
    Declaration *property = resource->declaration;
    size_t seen_count = property->seen_count = property->links.count;
    Kinds declared = schema_lookup(&collector->schema, resource->iri).range;
    if (!seen_count && !property->ranges && (property->domains || declared))
        add_for_domains(collector, seen, property, (ResourceLink){.kinds = declared});
    for (size_t i = 0; i < seen_count; i++)
        add_for_domains(collector, seen, property, property->links.items[i]);
    for (const ResourceList *range = property->ranges; range; range = range->rest) {
        bool is_class = may_be_class(range->first) && declared & KINDS_RESOURCE;
        ResourceLink link = {.kinds = is_class ? KIND_IRI : declared};
        if (is_class || !(declared & KINDS_RESOURCE))
            *(is_class ? &link.object : &link.datatype) = range->first;
        if (!seen_count)
            add_for_domains(collector, seen, property, link);
        for (size_t i = 0; is_class && i < seen_count; i++) {
            link.subject = property->links.items[i].subject;
            if (property->links.items[i].kinds & KINDS_RESOURCE)
                add_for_domains(collector, seen, property, link);
        }
    }
}

static void note_companions(Collector *collector, const ResourceList *classes) {
    for (const ResourceList *one = classes; one; one = one->rest)
        for (const ResourceList *other = classes; other; other = other->rest)
            if (one != other)
                resource_list_include(collector, &one->first->declaration->companions,
                                      other->first);
}

static bool is_just_below(const Entity *one, const Entity *other) {
    const ResourceList *above = one->declaration->superclasses;
    while (above && above->first != other)
        above = above->rest;
    return above;
}

static bool has_subclass_among(const Entity *class, const ResourceList *classes) {
    for (; classes; classes = classes->rest)
        if (is_just_below(classes->first, class) && !is_just_below(class, classes->first))
            return true;
    return false;
}

// That a person who is also an agent has an age must not suggest that any agent may have one.
static ResourceList *narrowest(Collector *collector, ResourceList *classes) {
    ResourceList *kept = NULL;
    for (const ResourceList *class = classes; class; class = class->rest)
        if (!has_subclass_among(class->first, classes))
            resource_list_include(collector, &kept, class->first);
    return kept ? kept : classes;
}

static void note_properties(Collector *collector, const Assertion *triple) {
    Entity *subject = triple->subject;
    Entity *object = triple->object;
    if (!subject->classes && subject->iri.length)
        subject->has_many_properties |=
            !resource_list_include(collector, &subject->as_subject, triple->property);
    if (!triple->is_literal && !object->classes && object->iri.length)
        object->has_many_properties |=
            !resource_list_include(collector, &object->as_object, triple->property);
}

static void find_shapes(Collector *collector) {
    Table shapes = {0};
    for (size_t i = 0; i < collector->resources.entries.count; i++) {
        Entity *resource = collector->resources.entries.items[i].value;
        const void *classes[MOST_CLASSES];
        size_t count = 0;
        for (const ResourceList *list = resource->classes; list; list = list->rest)
            classes[count++] = list->first;
        Text key = {(const char *)classes, count * sizeof *classes};
        if (!count || (resource->shape = table_get(&shapes, key)))
            continue;
        resource->shape = narrowest(collector, resource->classes);
        table_set(&collector->arena, &shapes, text_copy(&collector->arena, key), resource->shape);
        note_companions(collector, resource->classes);
    }
}

static void note_second_values(const Entity *subject) {
    for (const Assertion *triple = subject->assertions; triple; triple = triple->next_of_subject) {
        Declaration *property = triple->property->declaration;
        const Assertion *other = property->latest;
        if (other && other->subject == subject &&
            (other->object != triple->object || other->digest != triple->digest))
            property->flags |= FLAG_IS_MULTIVALUED;
        property->latest = triple;
    }
}

void collector_summarise(Collector *collector) {
    Table seen = {0};
    take_declared_roles(collector);
    collector_add_told_hierarchy(collector);
    find_label_properties(collector);
    find_shapes(collector);
    for (const Assertion *triple = collector->assertions; triple; triple = triple->next) {
        add_seen_links(collector, &seen, triple);
        note_properties(collector, triple);
        if (triple->text.length && has_flag(triple->property, FLAG_IS_LABEL))
            note_label(collector, triple);
    }
    for (size_t i = 0; i < collector->resources.entries.count; i++) {
        Entity *resource = collector->resources.entries.items[i].value;
        note_second_values(resource);
        if (has_flag(resource, ROLE_PROPERTY))
            add_declared_links(collector, &seen, resource);
    }
}
