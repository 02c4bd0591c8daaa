// Finds a triple of each shape, by Ids alone, and hands those triples to a collector.
#include "runtime/store/examples.h"

#include "ir/vocabulary/origins.h"

// No shape of a term is one of these.
enum { SHAPE_INTEGER = 2, SHAPE_SECOND_VALUE = 4 };
enum { LONGEST_LIST = 1000 }; // one may have a cycle

void examples_free(ExampleSearch *search) {
    arena_free(&search->collector.arena);
    arena_free(&search->scratch);
}

void examples_start(ExampleSearch *search, Quads *quads, jmp_buf *escape) {
    examples_free(search);
    *search = (ExampleSearch){
        quads, {.arena.escape = escape, .omits_names = true}, .scratch.escape = escape};
    search->type = id_of_iri(search->quads, TEXT(RDF "type"));
    search->term_shapes =
        NEW_ARRAY(&search->collector.arena, uint64_t, (size_t)quads->dictionary.last_number + 1);
}

static RdfTerm term_of_id(ExampleSearch *search, Id id) {
    return dictionary_rdf(&search->quads->dictionary, &search->scratch, id);
}

// Stores keep these hashes, so this must not change as `hash_mix` may.
static uint64_t mix(uint64_t state, uint64_t number) {
    state = (state ^ number) * UINT64_C(0x9E3779B97F4A7C15);
    return state ^ state >> 29;
}

static uint64_t find_shape(ExampleSearch *search, Id id) {
    arena_reset(&search->scratch);
    RdfTerm term = term_of_id(search, id);
    uint64_t shape = mix(1, term.sort << 8);
    for (size_t i = 0; i < term.datatype.length; i++)
        shape = mix(shape, (unsigned char)term.datatype.bytes[i]);
    Cursor cursor = {0};
    if (term.sort != RDF_LITERAL)
        cursor_start(search->quads, &cursor, (IdQuad){{id, search->type, ANY, ANY}});
    for (Id previous = 0; cursor_next(search->quads, &cursor); previous = cursor.quad.ids[OBJECT])
        if (cursor.quad.ids[OBJECT] != previous)
            shape = mix(shape, (uint64_t)cursor.quad.ids[OBJECT]);
    return shape | 1;
}

static uint64_t shape_of_term(ExampleSearch *search, Id id) {
    if (id % ID_STRIDE)
        return SHAPE_INTEGER;
    if (id <= 0 || id / ID_STRIDE > search->quads->dictionary.last_number) // the store is damaged
        return find_shape(search, id);
    uint64_t *shape = &search->term_shapes[id / ID_STRIDE];
    return *shape ? *shape : (*shape = find_shape(search, id));
}

static void collect_alone(ExampleSearch *search, IdQuad quad) {
    arena_reset(&search->scratch);
    RdfTerm subject = term_of_id(search, quad.ids[SUBJECT]);
    RdfTerm object = term_of_id(search, quad.ids[OBJECT]);
    collector_add(&search->collector, &subject, term_of_id(search, quad.ids[PREDICATE]).text,
                  &object);
}

static void collect_classes(ExampleSearch *search, Id id) {
    Arena *arena = &search->collector.arena;
    if (table_get(&search->typed, KEY_OF(id)))
        return;
    table_set(arena, &search->typed, text_copy(arena, KEY_OF(id)), search);
    Cursor cursor = {0};
    cursor_start(search->quads, &cursor, (IdQuad){{id, search->type, ANY, ANY}});
    while (cursor_next(search->quads, &cursor))
        collect_alone(search, cursor.quad);
}

static void collect(ExampleSearch *search, IdQuad quad) {
    collect_alone(search, quad);
    collect_classes(search, quad.ids[SUBJECT]);
    collect_classes(search, quad.ids[OBJECT]);
}

// Returns whether the shape was new.
static bool take(ExampleSearch *search, IdQuad quad, uint64_t of_subject, uint64_t of_object) {
    Arena *arena = &search->collector.arena;
    uint64_t hash = mix(mix(mix(0, (uint64_t)quad.ids[PREDICATE]), of_subject), of_object);
    ShapeExample found = {(int64_t)(hash >> 1), quad.ids[SUBJECT], quad.ids[PREDICATE]};
    if (table_get(&search->examples, KEY_OF(found.shape)))
        return false;
    ShapeExample *example = NEW(arena, ShapeExample);
    *example = found;
    table_set(arena, &search->examples, KEY_OF(example->shape), example);
    collect(search, quad);
    return true;
}

// A subject's second value of a property is a shape of its own.
void examples_take(ExampleSearch *search, Id subject, Id property, Id object) {
    Cursor cursor = {0};
    cursor_start(search->quads, &cursor, (IdQuad){{subject, property, object, ANY}});
    for (IdQuad previous = {0}; cursor_next(search->quads, &cursor); previous = cursor.quad) {
        const Id *ids = cursor.quad.ids;
        take(search, cursor.quad, shape_of_term(search, ids[SUBJECT]),
             shape_of_term(search, ids[OBJECT]));
        if (ids[SUBJECT] == previous.ids[SUBJECT] && ids[PREDICATE] == previous.ids[PREDICATE] &&
            ids[OBJECT] != previous.ids[OBJECT] && take(search, cursor.quad, SHAPE_SECOND_VALUE, 0))
            collect(search, previous);
    }
}

static void collect_all(ExampleSearch *search, Id subject, Id property, Id object) {
    Cursor cursor = {0};
    cursor_start(search->quads, &cursor, (IdQuad){{subject, property, object, ANY}});
    while (cursor_next(search->quads, &cursor))
        collect(search, cursor.quad);
}

// An item may be a class that nothing else declares, and have labels.
static void collect_cell(ExampleSearch *search, Id cell) {
    Cursor cursor = {0};
    cursor_start(search->quads, &cursor, (IdQuad){{cell, ANY, ANY, ANY}});
    while (cursor_next(search->quads, &cursor)) {
        collect(search, cursor.quad);
        collect_all(search, cursor.quad.ids[OBJECT], ANY, ANY);
    }
}

// The triples with this property, and the lists that are their objects.
static void collect_lists(ExampleSearch *search, Text iri) {
    Id property = id_of_iri(search->quads, iri);
    Id rest = id_of_iri(search->quads, TEXT(RDF "rest"));
    Cursor heads = {0};
    Cursor next = {0};
    cursor_start(search->quads, &heads, (IdQuad){{ANY, property, ANY, ANY}});
    while (cursor_next(search->quads, &heads)) {
        collect(search, heads.quad);
        Id cell = heads.quad.ids[OBJECT];
        for (size_t count = 0; cell && count < LONGEST_LIST; count++) {
            collect_cell(search, cell);
            cursor_start(search->quads, &next, (IdQuad){{cell, rest, ANY, ANY}});
            cell = cursor_next(search->quads, &next) ? next.quad.ids[OBJECT] : 0;
        }
    }
    cursor_stop(search->quads, &next);
}

static void collect_declarations(ExampleSearch *search) {
    static const char properties[][56] = {RDFS "domain",         RDFS "range",
                                          RDFS "subClassOf",     RDFS "subPropertyOf",
                                          OWL "equivalentClass", OWL "equivalentProperty",
                                          OWL "inverseOf"};
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        collect_all(search, ANY, id_of_iri(search->quads, text_of(properties[i])), ANY);
    collect_lists(search, TEXT(OWL "intersectionOf"));
    collect_lists(search, TEXT(OWL "unionOf"));
    const Table *met = &search->collector.resources;
    for (size_t i = 0; i < met->entries.count; i++) {
        Text iri = met->entries.items[i].key;
        if (iri_is_built_in(iri) &&
            (text_ends_with(iri, TEXT("Class")) || text_ends_with(iri, TEXT("Property"))))
            collect_all(search, ANY, search->type, id_of_iri(search->quads, iri));
    }
}

// Which properties are labels is not known yet, so this takes all that is said of each term.
static void collect_labels(ExampleSearch *search) {
    const Table *declared = &search->collector.schema.entries;
    for (size_t i = 0, count = declared->entries.count; i < count; i++)
        collect_all(search, id_of_iri(search->quads, declared->entries.items[i].key), ANY, ANY);
    Table done = {0};
    for (size_t i = 0; i < search->examples.entries.count; i++) {
        ShapeExample *example = search->examples.entries.items[i].value;
        if (!table_get(&done, KEY_OF(example->property)))
            collect_all(search, example->property, ANY, ANY);
        table_set(&search->collector.arena, &done, KEY_OF(example->property), example);
    }
}

Text examples_summarise(ExampleSearch *search, Arena *arena) {
    collect_declarations(search);
    collect_labels(search);
    return collector_finish(&search->collector, arena);
}
