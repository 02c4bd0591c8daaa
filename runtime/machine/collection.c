// Reading, comparing and writing collections. One may contain itself, so each descent is counted.
#include "runtime/machine/collection.h"

#include <math.h>

#include "backends/writer.h"
#include "ir/core/script.h"
#include "ir/values/number.h"
#include "runtime/machine/map.h"

Items collection_items(Machine *machine, Value collection) {
    if (collection.tag == VALUE_TRIPLE)
        return (Items){tuple_of(collection), TRIPLE_GRAPH};
    if (collection.tag == VALUE_SOLUTION)
        return (Items){tuple_of(collection) + 1, tuple_size(collection) - 1};
    if (collection.tag == VALUE_MAP)
        collection = map_entries(machine, map_of(collection));
    return (Items){list_of(collection)->items, list_of(collection)->count};
}

Value collection_list(Machine *machine, Value value) {
    if (value.tag == VALUE_LIST || !is_collection(value))
        return value.tag == VALUE_LIST ? value : value_error();
    if (value.tag == VALUE_MAP)
        return map_entries(machine, map_of(value));
    Items items = collection_items(machine, value);
    return list_from(machine, items.items, items.count);
}

size_t column_position(Value solution, Text name) {
    const List *names = list_of(tuple_of(solution)[0]);
    if (text_starts_with(name, TEXT("?")))
        name = text_slice(name, 1, name.length);
    size_t position = 0;
    while (position < names->count && !text_equal(names->items[position].term->text, name))
        position++;
    return position;
}

static void descend(Machine *machine) {
    if (!machine->calls_left || !machine_has_stack(machine))
        machine_fail(machine, "see that it is not added to itself, or raise --max-depth",
                     "a collection contains itself, or nests too deeply");
    machine->calls_left--;
}

static Value items_equal(Machine *machine, Items left, Items right) {
    Value equal = value_boolean(left.count == right.count);
    descend(machine);
    for (size_t i = 0; i < left.count && !value_is_error(equal) && equal.integer; i++)
        equal = value_is_error(left.items[i]) || value_is_error(right.items[i])
                    ? value_boolean(left.items[i].tag == right.items[i].tag)
                    : collection_equal(machine, left.items[i], right.items[i]);
    machine->calls_left++;
    return equal;
}

Value collection_equal(Machine *machine, Value left, Value right) {
    if (left.tag < VALUE_OBJECT && right.tag < VALUE_OBJECT)
        return value_equal(left, right);
    if (left.tag != right.tag || left.object == right.object || !is_collection(left))
        return value_boolean(value_same(left, right));
    return items_equal(machine, collection_items(machine, left), collection_items(machine, right));
}

static int items_order(Machine *machine, Items left, Items right) {
    int order = 0;
    descend(machine);
    for (size_t i = 0; !order && i < left.count && i < right.count; i++)
        order = collection_order(machine, left.items[i], right.items[i]);
    machine->calls_left++;
    return order ? order : ORDER_OF(left.count, right.count);
}

int collection_order(Machine *machine, Value left, Value right) {
    if (left.tag < VALUE_OBJECT || right.tag < VALUE_OBJECT)
        return value_order(left, right);
    if (left.tag != right.tag)
        return ORDER_OF(left.tag, right.tag);
    if (left.object == right.object || !is_collection(left))
        return ORDER_OF((uintptr_t)left.object, (uintptr_t)right.object);
    return items_order(machine, collection_items(machine, left), collection_items(machine, right));
}

typedef void ValueWriter(Machine *machine, Writer *writer, Value value);

// `marks` are the opening one, the separator and the closing one.
static void write_items(Machine *machine, Writer *writer, Items items, const char marks[3],
                        ValueWriter *write) {
    size_t limit = machine->context->limits.output_size;
    descend(machine);
    buffer_add_byte(&writer->out, marks[0]);
    for (size_t i = 0; i < items.count; i++) {
        if (writer->out.length > limit / 2)
            machine_fail(machine, "take it apart with unnest, or raise --max-output",
                         "a collection is too large to write within the limit of %zu bytes", limit);
        if (i)
            buffer_add_byte(&writer->out, marks[1]);
        write(machine, writer, items.items[i]);
    }
    buffer_add_byte(&writer->out, marks[2]);
    machine->calls_left++;
}

static bool is_json(Value value) {
    return value.tag == VALUE_MAP && map_of(value)->is_json;
}

static Text lexical_form(Machine *machine, Arena *arena, Value value) {
    return (value_is_rdf(value) ? value_to_rdf(arena, value)
                                : object_literal(machine, arena, value))
        .text;
}

static void write_as_json(Machine *machine, Writer *writer, Value value);

static void write_member(Machine *machine, Writer *writer, Value entry) {
    write_string(writer, lexical_form(machine, writer->out.arena, list_of(entry)->items[0]));
    write_text(writer, ":");
    write_as_json(machine, writer, list_of(entry)->items[1]);
}

static void write_as_json(Machine *machine, Writer *writer, Value value) {
    Value plain = value_plain(value);
    bool is_real = plain.tag == VALUE_FLOAT || plain.tag == VALUE_DOUBLE;
    if (value.tag == VALUE_MAP)
        write_items(machine, writer, collection_items(machine, value), "{,}", write_member);
    else if (is_collection(value))
        write_items(machine, writer, collection_items(machine, value), "[,]", write_as_json);
    else if (value_is_error(value) ||
             (value.tag == VALUE_IRI && TEXT_IS(value.term->text, XT "null")))
        write_text(writer, "null");
    else if (is_real ? isfinite(plain.real) : plain.tag < VALUE_WRITTEN)
        buffer_add(&writer->out, lexical_form(machine, writer->out.arena, plain));
    else
        write_string(writer, lexical_form(machine, writer->out.arena, value));
}

static void write_value(Machine *machine, Writer *writer, Value value) {
    if (is_json(value)) {
        write_as_json(machine, writer, value);
    } else if (is_collection(value)) {
        write_items(machine, writer, collection_items(machine, value), "( )", write_value);
    } else if (value_is_rdf(value)) {
        RdfTerm term = value_to_rdf(writer->out.arena, value);
        write_rdf(writer, &term);
    } else {
        write_text(writer, value_is_error(value) ? "UNDEF" : "function");
    }
}

void collection_write(Machine *machine, Buffer *out, const Prologue *prologue, Value value) {
    Prologue none = {0};
    prologue = prologue ? prologue : &none;
    Writer writer = {.context = machine->context,
                     .prologue = prologue,
                     .prefix_used = NEW_ARRAY(out->arena, bool, prologue->prefixes.count),
                     .span = machine->span,
                     .out = *out};
    write_value(machine, &writer, value);
    *out = writer.out;
}

Text object_datatype(Value object) {
    static const char iris[][sizeof DT "function"] = {DT "list", DT "map", DT "triple",
                                                      DT "mapping", DT "function"};
    return is_json(object) ? TEXT(DT "json") : text_of(iris[object.tag - VALUE_OBJECT]);
}

RdfTerm object_literal(Machine *machine, Arena *arena, Value object) {
    Buffer text = {.arena = arena};
    collection_write(machine, &text, NULL, object);
    return (RdfTerm){
        .sort = RDF_LITERAL, .text = buffer_text(&text), .datatype = object_datatype(object)};
}
