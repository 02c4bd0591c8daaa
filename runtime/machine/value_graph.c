// The index has a map for each part of a triple, from a term to the triples that have it there. It
// is extended when the list grows, and built anew after any other change.
#include "runtime/machine/value_graph.h"

#include "ir/core/script.h"
#include "runtime/machine/map.h"

// The parts of an index. INDEX_SEEN shares the items that were indexed, so any change but an
// addition moves the graph's own items elsewhere.
enum { INDEX_MAPS, INDEX_DISTINCT = TRIPLE_GRAPH, INDEX_SEEN, INDEX_PARTS };

Value default_graph_name(Machine *machine) {
    RdfTerm name = {.sort = RDF_IRI, .text = TEXT(DEFAULT_GRAPH)};
    if (value_is_error(machine->default_graph))
        machine->default_graph = heap_pin(heap_import_rdf(machine, &name));
    return machine->default_graph;
}

Value triple_new(Machine *machine, const Value *parts, Value graph) {
    Value triple = heap_tuple(machine, VALUE_TRIPLE, TRIPLE_PARTS);
    for (size_t i = 0; i < TRIPLE_GRAPH; i++)
        tuple_of(triple)[i] = heap_import(machine, parts[i]);
    tuple_of(triple)[TRIPLE_GRAPH] = graph;
    return triple;
}

static _Noreturn void refuse_graph(Machine *machine) {
    machine_fail(machine, "query(CONSTRUCT ...) gives one", "a graph must be a list of triples");
}

static Items candidates(Machine *machine, const Value *index, const Value *pattern) {
    const List *fewest = list_of(index[INDEX_DISTINCT]);
    for (size_t i = 0; i < TRIPLE_GRAPH; i++) {
        if (value_is_error(pattern[i]))
            continue;
        Value triples = map_get(machine, map_of(index[INDEX_MAPS + i]), pattern[i]);
        if (value_is_error(triples))
            return (Items){0};
        fewest = list_of(triples)->count < fewest->count ? list_of(triples) : fewest;
    }
    return (Items){fewest->items, fewest->count};
}

static bool has_triple(Machine *machine, const Value *index, const Value *parts) {
    Items triples = candidates(machine, index, parts);
    for (size_t i = 0; i < triples.count; i++) {
        const Value *other = tuple_of(triples.items[i]);
        if (value_same(other[0], parts[0]) && value_same(other[1], parts[1]) &&
            value_same(other[2], parts[2]))
            return true;
    }
    return false;
}

static void index_triple(Machine *machine, const Value *index, Value triple) {
    if (triple.tag != VALUE_TRIPLE)
        refuse_graph(machine);
    if (has_triple(machine, index, tuple_of(triple)))
        return;
    list_add(machine, list_of(index[INDEX_DISTINCT]), triple);
    for (size_t i = 0; i < TRIPLE_GRAPH; i++) {
        Map *map = map_of(index[INDEX_MAPS + i]);
        Value triples = map_get(machine, map, tuple_of(triple)[i]);
        if (value_is_error(triples))
            map_set(machine, map, tuple_of(triple)[i], triples = list_new(machine, 1));
        list_add(machine, list_of(triples), triple);
    }
}

static Value index_new(Machine *machine) {
    Value index = heap_tuple(machine, VALUE_INNER, INDEX_PARTS);
    for (size_t i = 0; i < INDEX_PARTS; i++)
        tuple_of(index)[i] = i < INDEX_DISTINCT ? map_new(machine) : list_new(machine, 0);
    return index;
}

// A list that grows moves now and then.
static bool extends(const List *list, const List *start) {
    return start->count <= list->count &&
           (!start->count || start->items == list->items ||
            memcmp(start->items, list->items, start->count * sizeof(Value)) == 0);
}

static const Value *index_of(Machine *machine, Value graph) {
    if (graph.tag != VALUE_LIST)
        refuse_graph(machine);
    List *list = list_of(graph);
    if (value_is_error(list->index) || !extends(list, list_of(tuple_of(list->index)[INDEX_SEEN])))
        list->index = index_new(machine);
    const Value *index = tuple_of(list->index);
    List *seen = list_of(index[INDEX_SEEN]);
    for (size_t i = seen->count; i < list->count; i++)
        index_triple(machine, index, list->items[i]);
    list->is_shared = true;
    *seen = (List){.store = list->store, .items = list->items, .count = list->count};
    return index;
}

void graph_check(Machine *machine, Value graph) {
    index_of(machine, graph);
}

Items graph_candidates(Machine *machine, Value graph, const Value *pattern) {
    return candidates(machine, index_of(machine, graph), pattern);
}

// Updates

static bool is_resource(Value value) {
    return value.tag == VALUE_IRI || value.tag == VALUE_BLANK;
}

// An object is stored as the literal that it is printed as.
static Value as_term(Machine *machine, Value value) {
    if (value_is_rdf(value))
        return value;
    RdfTerm literal = object_literal(machine, &machine->scratch, value);
    return heap_import_rdf(machine, &literal);
}

// From lists of three or four values to triples. SPARQL skips those that RDF does not allow.
static Value legal_triples(Machine *machine, const List *lists) {
    Value triples = list_new(machine, lists->count);
    for (size_t i = 0; i < lists->count; i++) {
        const List *quad = list_of(lists->items[i]);
        const Value *parts = quad->items;
        Value graph = quad->count > TRIPLE_GRAPH ? parts[TRIPLE_GRAPH] : value_error();
        if (is_resource(parts[0]) && parts[1].tag == VALUE_IRI &&
            (value_is_error(graph) || is_resource(graph)))
            list_add(machine, list_of(triples),
                     triple_new(machine, (Value[]){parts[0], parts[1], as_term(machine, parts[2])},
                                graph));
    }
    return triples;
}

static void put_in_default_graph(Machine *machine, const List *triples) {
    for (size_t i = 0; i < triples->count; i++) {
        Value *graph = &tuple_of(triples->items[i])[TRIPLE_GRAPH];
        if (!value_is_error(*graph))
            machine_fail(machine, "leave out GRAPH and WITH, or update outside xt:focus",
                         "a graph that is a value has no named graphs to update");
        *graph = default_graph_name(machine);
    }
}

static void delete_triples(Machine *machine, List *graph, Value deleted) {
    const Value *index = index_of(machine, deleted);
    Value kept = list_new(machine, graph->count);
    for (size_t i = 0; i < graph->count; i++)
        if (!has_triple(machine, index, tuple_of(graph->items[i])))
            list_add(machine, list_of(kept), graph->items[i]);
    if (list_of(kept)->count < graph->count)
        *graph = *list_of(kept);
}

static void update_value(Machine *machine, Value graph, Value deleted, const List *inserted) {
    if (list_of(graph)->is_copy_of_store)
        machine_fail(machine, "update the store without naming a graph, as in xt:insert(s, p, o)",
                     "xt:graph() gives a copy of the store's graph, so this update would be lost");
    graph_check(machine, graph);
    put_in_default_graph(machine, list_of(deleted));
    put_in_default_graph(machine, inserted);
    if (list_of(deleted)->count)
        delete_triples(machine, list_of(graph), deleted);
    for (size_t i = 0; i < inserted->count; i++)
        if (!has_triple(machine, index_of(machine, graph), tuple_of(inserted->items[i])))
            list_add(machine, list_of(graph), inserted->items[i]);
}

static void update_store(Machine *machine, const List *deleted, const List *inserted) {
    if (!machine->callbacks.update(machine->runtime, (Items){deleted->items, deleted->count},
                                   (Items){inserted->items, inserted->count}))
        machine_abandon(machine);
}

Value graph_update(Machine *machine, const List *deleted, const List *inserted) {
    Value old = legal_triples(machine, deleted);
    const List *new = list_of(legal_triples(machine, inserted));
    Value graph = machine->callbacks.active_graph(machine->runtime);
    machine->change_count++;
    if (graph.tag == VALUE_LIST)
        update_value(machine, graph, old, new);
    else
        update_store(machine, list_of(old), new);
    return value_boolean(new->count == inserted->count);
}
