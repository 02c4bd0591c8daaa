// JSON-LD's expansion (section 5.1) and value expansion (section 5.3).
#include <stdlib.h>

#include "runtime/rdf/jsonld.h"

static const LdKey rdf_type = {{RDF "type", sizeof RDF "type" - 1}, .is_iri = true};

// The active property: where an element stands.
typedef struct {
    Text key;           // null at the top, and under a keyword
    const LdTerm *term; // of the key; may be NULL
    bool is_free;       // at the top or in @graph, where a value has nothing to belong to
    bool is_reverse;    // it is the value of @reverse
    bool is_from_map;
} LdPlace;

// An object while its entries are being expanded.
typedef struct {
    JsonLd *ld;
    LdItem *item;
    LdContext *type_context; // the active context before any that its types bring
    const JsonNode *type;    // its entry for @type
    LdItems set;
} LdObject;

static LdItems expand(JsonLd *ld, LdContext *context, LdPlace place, const JsonNode *element);

// Items

// Items last until their top-level node has been emitted.
static Arena *arena_of(JsonLd *ld) {
    return &ld->reader->node_arena;
}

static LdItem *new_item(JsonLd *ld, const JsonNode *source, unsigned keywords) {
    LdItem *item = NEW(arena_of(ld), LdItem);
    item->source = source;
    item->keywords = keywords;
    return item;
}

static LdItems one(LdItem *item) {
    item->next = NULL;
    return (LdItems){item, item, false};
}

static void append(LdItems *items, LdItems more) {
    if (!more.first)
        return;
    *(items->first ? &items->last->next : &items->first) = more.first;
    items->last = more.last;
}

static bool is_node(const LdItem *item) {
    return !(item->keywords & (AT_VALUE | AT_LIST));
}

static LdItem *list_of(JsonLd *ld, const JsonNode *source, LdItems members) {
    LdItem *list = new_item(ld, source, AT_LIST);
    list->values = members;
    return list;
}

static LdItem *graph_of(JsonLd *ld, LdItem *item) {
    LdItem *graph = new_item(ld, item->source, AT_GRAPH);
    graph->graph = one(item);
    return graph;
}

static LdItem *reference_to(JsonLd *ld, const LdContext *context, const JsonNode *source, Text name,
                            unsigned flags) {
    LdItem *node = new_item(ld, source, AT_ID);
    node->id = ld_expand_iri(ld, arena_of(ld), context, name, flags | LD_RELATIVE_TO_BASE);
    return node;
}

static void add_values(JsonLd *ld, LdItem *node, const LdKey *property, LdItems values,
                       bool is_reverse) {
    for (LdItem *value = values.first; value; value = value->next) {
        value->property = property ? property : value->property;
        value->is_reverse ^= is_reverse;
        if (value->is_reverse && !is_node(value))
            ld_fail(ld, value->source, "invalid reverse property value",
                    "a value or a list cannot be a subject");
    }
    append(&node->values, values);
}

// Section 5.3
static LdItem *expand_value(JsonLd *ld, const LdContext *context, const LdTerm *term,
                            const JsonNode *value) {
    LdKeyword type = term ? ld_keyword(term->type) : NO_KEYWORD;
    if (value->kind == JSON_IS_STRING && type & (AT_ID | AT_VOCAB))
        return reference_to(ld, context, value, value->text,
                            type == AT_VOCAB ? LD_RELATIVE_TO_VOCABULARY : 0);
    LdItem *item = new_item(ld, value, AT_VALUE);
    item->value = value;
    if (term && term->type.bytes && !(type & (AT_ID | AT_VOCAB | AT_NONE)))
        item->type = term->type;
    else if (value->kind == JSON_IS_STRING && !(term && term->language))
        item->language = context->language;
    else if (value->kind == JSON_IS_STRING && term->language->kind == JSON_IS_STRING)
        item->language = term->language->text;
    return item;
}

// Keywords: step 13.4

static Text string_of(JsonLd *ld, const JsonNode *value, const char *error) {
    if (value->kind != JSON_IS_STRING)
        ld_fail(ld, value, error, "this must be a string");
    return value->text;
}

static void expand_types(LdObject *object, const JsonNode *entry) {
    JsonLd *ld = object->ld;
    object->type = entry;
    FOR_EACH_VALUE (type, entry) {
        LdItem *class =
            reference_to(ld, object->type_context, type, string_of(ld, type, "invalid type value"),
                         LD_RELATIVE_TO_VOCABULARY);
        object->item->type = class->id;
        add_values(ld, object->item, &rdf_type, one(class), false);
    }
}

static void expand_included(LdObject *object, LdContext *context, const JsonNode *entry) {
    LdItems nodes = expand(object->ld, context, (LdPlace){0}, entry);
    for (const LdItem *node = nodes.first; node; node = node->next)
        if (!is_node(node))
            ld_fail(object->ld, node->source, "invalid @included value", "this must be a node");
    append(&object->item->included, nodes);
}

static void expand_reverse(LdObject *object, LdContext *context, const JsonNode *entry) {
    if (entry->kind != JSON_IS_OBJECT)
        ld_fail(object->ld, entry, "invalid @reverse value", "this must be an object");
    LdItems map = expand(object->ld, context, (LdPlace){.is_reverse = true}, entry);
    if (map.first)
        add_values(object->ld, object->item, NULL, map.first->values, true);
}

static void expand_entries(LdObject *object, LdContext *context, LdPlace place,
                           const JsonNode *map);

static bool has_keyword(JsonLd *ld, LdContext *context, const JsonNode *map, LdKeyword keyword) {
    FOR_CHILDREN (entry, map)
        if (ld_key(ld, context, entry->key)->keyword == keyword)
            return true;
    return false;
}

// Step 14
static void expand_nest(LdObject *object, LdContext *context, const JsonNode *entry) {
    JsonLd *ld = object->ld;
    LdPlace place = {entry->key, .term = ld_key(ld, context, entry->key)->term};
    LdContext *inner = ld_apply_scoped_context(ld, context, place.term, LD_OVERRIDES_PROTECTED);
    FOR_EACH_VALUE (nested, entry) {
        if (nested->kind != JSON_IS_OBJECT || has_keyword(ld, context, nested, AT_VALUE))
            ld_fail(ld, nested, "invalid @nest value", "this must be an object of properties");
        expand_entries(object, inner, place, nested);
    }
}

static void expand_keyword(LdObject *object, LdContext *context, LdPlace place, LdKeyword keyword,
                           const JsonNode *entry) {
    JsonLd *ld = object->ld;
    LdItem *item = object->item;
    switch (keyword) {
    case AT_ID:
        item->id = ld_expand_iri(ld, arena_of(ld), context,
                                 string_of(ld, entry, "invalid @id value"), LD_RELATIVE_TO_BASE);
        break;
    case AT_TYPE:
        expand_types(object, entry);
        break;
    case AT_GRAPH:
        item->graph = expand(ld, context, (LdPlace){.is_free = true}, entry);
        break;
    case AT_INCLUDED:
        expand_included(object, context, entry);
        break;
    case AT_VALUE:
        item->value = entry;
        break;
    case AT_LANGUAGE:
        item->language = string_of(ld, entry, "invalid language-tagged string");
        break;
    case AT_DIRECTION:
        ld_check_direction(ld, entry);
        break;
    case AT_INDEX:
        string_of(ld, entry, "invalid @index value");
        break;
    case AT_LIST:
    case AT_SET:
        object->set = expand(ld, context, place, entry);
        break;
    case AT_REVERSE:
        expand_reverse(object, context, entry);
        break;
    default:
        expand_nest(object, context, entry);
    }
}

static void take_keyword(LdObject *object, LdContext *context, LdPlace place, LdKeyword keyword,
                         const JsonNode *entry) {
    enum {
        REPEATABLE = AT_TYPE | AT_INCLUDED | AT_NEST,
        EXPANDED = REPEATABLE | AT_ID | AT_GRAPH | AT_VALUE | AT_LANGUAGE | AT_DIRECTION |
                   AT_INDEX | AT_LIST | AT_SET | AT_REVERSE,
    };
    JsonLd *ld = object->ld;
    ld->has_seen_keyword = true;
    if (place.is_reverse)
        ld_fail(ld, entry, "invalid reverse property map", "@reverse holds only properties");
    if (object->item->keywords & keyword & ~(unsigned)REPEATABLE)
        ld_fail(ld, entry, "colliding keywords", "'%.*s' repeats an earlier key",
                TEXT_ARGUMENTS(entry->key));
    if (!(keyword & EXPANDED) || (keyword == AT_LIST && place.is_free))
        return;
    object->item->keywords |= keyword & ~(unsigned)AT_NEST;
    expand_keyword(object, context, place, keyword, entry);
}

// Properties: steps 13.5 to 13.14

// Step 13.7
static LdItems expand_language_map(JsonLd *ld, LdContext *context, const JsonNode *map) {
    LdItems items = {.is_array = true};
    FOR_CHILDREN (entry, map)
        FOR_EACH_VALUE (value, entry) {
            if (value->kind == JSON_IS_NULL)
                continue;
            string_of(ld, value, "invalid language map value");
            LdItem *item = new_item(ld, value, AT_VALUE);
            item->value = value;
            if (ld_key(ld, context, entry->key)->keyword != AT_NONE)
                item->language = entry->key;
            append(&items, one(item));
        }
    return items;
}

// Step 13.8.3.7.2
static void add_index_property(JsonLd *ld, LdContext *context, const LdTerm *term,
                               const JsonNode *entry, LdItem *item) {
    if (!is_node(item))
        ld_fail(ld, item->source, "invalid value object",
                "a value cannot have the index's property");
    const LdKey *property = ld_key(ld, context, term->index);
    JsonNode *index = NEW(arena_of(ld), JsonNode);
    *index = (JsonNode){JSON_IS_STRING, .text = entry->key, .at = entry->at};
    add_values(ld, item, property, one(expand_value(ld, context, property->term, index)), false);
}

// Steps 13.8.3.7.2 to 13.8.3.7.5
static void apply_index(JsonLd *ld, LdContext *context, const LdTerm *term, const JsonNode *entry,
                        LdItem *item) {
    if (term->index.bytes) {
        add_index_property(ld, context, term, entry, item);
    } else if (term->container & AT_ID && !(item->keywords & AT_ID)) {
        item->id = ld_expand_iri(ld, arena_of(ld), context, entry->key, LD_RELATIVE_TO_BASE);
        item->keywords |= AT_ID;
    } else if (term->container & AT_TYPE && is_node(item)) {
        LdItem *class = reference_to(ld, context, entry, entry->key, LD_RELATIVE_TO_VOCABULARY);
        add_values(ld, item, &rdf_type, one(class), false);
    }
}

static bool is_graph_object(const LdItem *item) {
    return (item->keywords & ~(unsigned)(AT_ID | AT_INDEX)) == AT_GRAPH && !item->has_properties;
}

static LdItems in_graphs(JsonLd *ld, LdItems items, bool keeps_graphs) {
    LdItems graphs = {.is_array = true};
    for (LdItem *item = items.first, *next = NULL; item; item = next) {
        next = item->next;
        append(&graphs, one(keeps_graphs && is_graph_object(item) ? item : graph_of(ld, item)));
    }
    return graphs;
}

// Step 13.8: a map by index, by @id or by @type.
static LdItems expand_index_map(JsonLd *ld, LdContext *context, LdPlace place,
                                const JsonNode *map) {
    unsigned container = place.term->container;
    LdContext *outer =
        container & (AT_ID | AT_TYPE) && context->previous ? context->previous : context;
    LdItems all = {.is_array = true};
    place.is_from_map = true;
    FOR_CHILDREN (entry, map) {
        const LdTerm *type = container & AT_TYPE ? ld_term(outer, entry->key) : NULL;
        LdItems items = expand(ld, ld_apply_scoped_context(ld, outer, type, 0), place, entry);
        items = container & AT_GRAPH ? in_graphs(ld, items, true) : items;
        bool is_none = ld_keyword(ld_expand_iri(ld, arena_of(ld), context, entry->key,
                                                LD_RELATIVE_TO_VOCABULARY)) == AT_NONE;
        for (LdItem *item = items.first; item && !is_none; item = item->next)
            apply_index(ld, context, place.term, entry, item);
        append(&all, items);
    }
    return all;
}

// Steps 13.6 to 13.9
static LdItems expand_values(JsonLd *ld, LdContext *context, const LdTerm *term,
                             const JsonNode *entry) {
    LdPlace place = {entry->key, .term = term};
    if (term && ld_keyword(term->type) == AT_JSON)
        return one(expand_value(ld, context, term, entry));
    unsigned container = term && entry->kind == JSON_IS_OBJECT ? term->container : 0;
    return container & AT_LANGUAGE                    ? expand_language_map(ld, context, entry)
           : container & (AT_INDEX | AT_TYPE | AT_ID) ? expand_index_map(ld, context, place, entry)
                                                      : expand(ld, context, place, entry);
}

static void expand_property(LdObject *object, LdContext *context, const LdKey *key,
                            const JsonNode *entry) {
    JsonLd *ld = object->ld;
    LdItems values = expand_values(ld, context, key->term, entry);
    unsigned container = key->term ? key->term->container : 0;
    if (!values.first && !values.is_array)
        return;
    if (container & AT_LIST && (values.is_array || !(values.first->keywords & AT_LIST)))
        values = one(list_of(ld, entry, values));
    if (container & AT_GRAPH && !(container & (AT_ID | AT_INDEX)))
        values = in_graphs(ld, values, false);
    object->item->has_properties = true;
    add_values(ld, object->item, key, values, key->term && key->term->is_reverse);
}

// Step 13. A key that the context maps to null is meant to be ignored.
static void expand_entries(LdObject *object, LdContext *context, LdPlace place,
                           const JsonNode *map) {
    FOR_CHILDREN (entry, map) {
        const LdKey *key = ld_key(object->ld, context, entry->key);
        if (key->keyword == AT_CONTEXT)
            continue;
        if (key->keyword)
            take_keyword(object, context, place, key->keyword, entry);
        else if (key->is_iri || text_has(key->iri, ':'))
            expand_property(object, context, key, entry);
        else if (key->iri.bytes && entry->kind != JSON_IS_NULL)
            ld_omit(object->ld, entry, entry->key, "is a key that the context does not define");
    }
}

// Objects

static int order_texts(const void *left, const void *right) {
    return text_compare(*(const Text *)left, *(const Text *)right);
}

// Step 11. The contexts of several types apply in the order of their names.
static LdContext *apply_type_contexts(JsonLd *ld, LdContext *context, const JsonNode *map) {
    VECTOR(Text) names = {0};
    FOR_CHILDREN (entry, map)
        if (ld_key(ld, context, entry->key)->keyword == AT_TYPE)
            FOR_EACH_VALUE (type, entry) {
                const LdTerm *term =
                    type->kind == JSON_IS_STRING ? ld_term(context, type->text) : NULL;
                if (term && term->context)
                    PUSH(arena_of(ld), names, type->text);
            }
    if (names.count > 1)
        qsort(names.items, names.count, sizeof(Text), order_texts);
    LdContext *result = context;
    for (size_t i = 0; i < names.count; i++)
        result = ld_apply_scoped_context(ld, result, ld_term(context, names.items[i]),
                                         LD_DOES_NOT_PROPAGATE);
    return result;
}

// Steps 7 to 9
static LdContext *context_of_object(JsonLd *ld, LdContext *context, LdPlace place,
                                    const JsonNode *map) {
    if (context->previous && !place.is_from_map && !has_keyword(ld, context, map, AT_VALUE) &&
        !(map->first && !map->first->next && has_keyword(ld, context, map, AT_ID)))
        context = context->previous;
    context = ld_apply_scoped_context(ld, context, place.term, LD_OVERRIDES_PROTECTED);
    const JsonNode *own = json_member(map, TEXT("@context"));
    return own ? ld_apply_context(ld, context, own) : context;
}

// Step 15. Returns whether there is a value.
static bool check_value_object(const LdObject *object) {
    JsonLd *ld = object->ld;
    const LdItem *item = object->item;
    const JsonNode *value = item->value;
    unsigned allowed = AT_VALUE | AT_INDEX | (object->type ? AT_TYPE : AT_LANGUAGE | AT_DIRECTION);
    bool is_json = ld_keyword(item->type) == AT_JSON;
    if (value->kind >= JSON_IS_ARRAY && !is_json)
        ld_fail(ld, value, "invalid value object value",
                "this must be a string, number or boolean");
    if (item->keywords & ~allowed || item->has_properties)
        ld_fail(ld, item->source, "invalid value object",
                "beside @value there can be only @index, and either @type or @language");
    if (is_json || value->kind == JSON_IS_NULL)
        return is_json;
    if (value->kind != JSON_IS_STRING && item->keywords & AT_LANGUAGE)
        ld_fail(ld, value, "invalid language-tagged value", "only a string can have a language");
    if (object->type && (object->type->kind != JSON_IS_STRING || !is_usable_iri(item->type)))
        ld_fail(ld, object->type, "invalid typed value", "the type of a value must be one IRI");
    return true;
}

// Steps 15 to 19
static LdItems result_of(const LdObject *object, LdPlace place) {
    LdItem *item = object->item;
    unsigned collection = item->keywords & AT_LIST ? AT_LIST : item->keywords & AT_SET;
    if (item->keywords & AT_VALUE)
        return check_value_object(object) && !place.is_free ? one(item) : (LdItems){0};
    if (collection && (item->keywords & ~(collection | AT_INDEX) || item->has_properties))
        ld_fail(object->ld, item->source, "invalid set or list object",
                "beside @list or @set there can be only @index");
    if (collection == AT_SET)
        return object->set;
    if (collection)
        item->values = object->set;
    return item->keywords == AT_LANGUAGE && !item->has_properties ? (LdItems){0} : one(item);
}

static LdItems expand_object(JsonLd *ld, LdContext *context, LdPlace place, const JsonNode *map) {
    LdObject object = {ld, new_item(ld, map, 0),
                       .type_context = context_of_object(ld, context, place, map)};
    context = apply_type_contexts(ld, object.type_context, map);
    // For the items of @list and @set, the key has the meaning that it has inside the object.
    place = (LdPlace){place.key, place.term ? ld_term(context, place.key) : NULL, place.is_free,
                      place.is_reverse, false};
    expand_entries(&object, context, place, map);
    return result_of(&object, place);
}

// Step 5
static LdItems expand_array(JsonLd *ld, LdContext *context, LdPlace place, const JsonNode *array) {
    LdItems all = {.is_array = true};
    bool is_list = place.term && place.term->container & AT_LIST;
    FOR_CHILDREN (element, array) {
        LdItems items = expand(ld, context, place, element);
        append(&all, is_list && items.is_array ? one(list_of(ld, element, items)) : items);
    }
    return all;
}

static LdItems expand(JsonLd *ld, LdContext *context, LdPlace place, const JsonNode *element) {
    if (place.is_from_map && place.key.bytes)
        place.term = ld_term(context, place.key);
    if (element->kind >= JSON_IS_ARRAY)
        return (element->kind == JSON_IS_ARRAY ? expand_array : expand_object)(ld, context, place,
                                                                               element);
    if (element->kind == JSON_IS_NULL || place.is_free)
        return (LdItems){0};
    LdContext *inner = ld_apply_scoped_context(ld, context, place.term, LD_OVERRIDES_PROTECTED);
    return one(expand_value(ld, inner, inner == context ? place.term : ld_term(inner, place.key),
                            element));
}

// The document

// Its entry for @graph, if it has no other that gives a triple or a name for the graph.
static const JsonNode *default_graph_of(JsonLd *ld, LdContext *context, const JsonNode *map) {
    const JsonNode *graph = NULL;
    FOR_CHILDREN (entry, map) {
        const LdKey *key = ld_key(ld, context, entry->key);
        if (key->keyword == AT_GRAPH && !graph)
            graph = entry;
        else if (key->keyword != AT_CONTEXT)
            return NULL;
    }
    return graph;
}

static void emit_each(JsonLd *ld, LdContext *context, const JsonNode *elements, bool is_document) {
    FOR_EACH_VALUE (element, elements) {
        LdItems items = expand(ld, context, (LdPlace){.is_free = true}, element);
        bool is_wrapper = is_document && element == elements && items.first && !items.is_array &&
                          items.first->keywords == AT_GRAPH && !items.first->has_properties;
        ld_emit(ld, is_wrapper ? items.first->graph : items);
        arena_reset(arena_of(ld));
        if (ld->reader->has_stopped)
            return;
    }
}

void ld_expand_document(JsonLd *ld, LdContext *initial, const JsonNode *document) {
    bool is_object = document->kind == JSON_IS_OBJECT;
    LdContext *context = is_object ? context_of_object(ld, initial, (LdPlace){0}, document) : NULL;
    const JsonNode *graph = context ? default_graph_of(ld, context, document) : NULL;
    ld->has_seen_keyword |= graph != NULL;
    emit_each(ld, graph ? context : initial, graph ? graph : document, !graph);
}
