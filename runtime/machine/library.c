// LDScript's library of lists, maps and triples. ir/core/operators/script.def gives each meaning.
#include "runtime/machine/library.h"

#include "ir/values/datatype.h"
#include "runtime/machine/call.h"
#include "runtime/machine/map.h"
#include "runtime/machine/operate.h"
#include "runtime/machine/scoped.h"
#include "runtime/machine/value_graph.h"
#include "runtime/machine/value_json.h"

static bool read_index(Value value, size_t count, size_t *index) {
    int64_t integer = 0;
    bool is_valid = value_as_whole(value, &integer) && (uint64_t)integer < count;
    *index = (size_t)integer;
    return is_valid;
}

// The position of the first equal item, or else the count.
static size_t find(Machine *machine, Items items, Value wanted) {
    size_t index = 0;
    for (; index < items.count; index++) {
        Value equal = collection_equal(machine, items.items[index], wanted);
        if (!value_is_error(equal) && equal.integer)
            break;
    }
    return index;
}

// A JSON object's keys are strings.
static Value key_for(Machine *machine, Value map, Value key) {
    return map_of(map)->is_json && key.tag != VALUE_STRING
               ? machine_operate(machine, OP_STR, &key, 1)
               : key;
}

static Value item_at(Machine *machine, Value collection, Value position) {
    Items items = collection_items(machine, collection);
    size_t index = 0;
    return read_index(position, items.count, &index) ? items.items[index] : value_error();
}

static Value get(Machine *machine, Value collection, Value key) {
    if (collection.tag == VALUE_MAP)
        return map_get(machine, map_of(collection), key_for(machine, collection, key));
    if (collection.tag == VALUE_SOLUTION && key.tag == VALUE_STRING)
        key = value_integer((int64_t)column_position(collection, key.term->text));
    return item_at(machine, collection, key);
}

// For a pattern, a triple's graph is its fourth item.
static Value part(Machine *machine, const Value *operands, size_t count) {
    Value whole = operands[0];
    if (whole.tag == VALUE_TRIPLE && operands[1].integer == TRIPLE_GRAPH)
        return tuple_of(whole)[TRIPLE_GRAPH];
    return get(machine, whole, operands[whole.tag == VALUE_SOLUTION ? count - 1 : 1]);
}

static Value entries(Machine *machine, Value solution) {
    const List *names = list_of(tuple_of(solution)[0]);
    Value pairs = list_new(machine, names->count);
    for (size_t i = 0; i < names->count; i++) {
        Arena *scratch = &machine->scratch;
        Value name =
            value_string(scratch, text_join(scratch, TEXT("?"), names->items[i].term->text));
        Value pair[] = {heap_import(machine, name), tuple_of(solution)[1 + i]};
        if (!value_is_error(pair[1]))
            list_add(machine, list_of(pairs), list_from(machine, pair, 2));
    }
    arena_reset(&machine->scratch);
    return pairs;
}

static Value size_of(Machine *machine, Value collection) {
    return value_integer((int64_t)(collection.tag == VALUE_MAP
                                       ? map_of(collection)->count
                                       : collection_items(machine, collection).count));
}

static bool read_range(const Value *operands, size_t count, Range *range) {
    int64_t last = 0;
    *range = (Range){.first = 1, .step = 1};
    if (!value_as_whole(operands[count > 1], &last) ||
        (count > 1 && !value_as_whole(operands[0], &range->first)) ||
        (count > 2 && !value_as_whole(operands[2], &range->step)) || !range->step)
        return false;
    uint64_t distance = (uint64_t)last - (uint64_t)range->first;
    uint64_t step = (uint64_t)range->step;
    uint64_t steps = range->step > 0 ? distance / step : -distance / -step;
    if (range->step > 0 ? range->first <= last : range->first >= last)
        range->count = steps + (steps < UINT64_MAX);
    return true;
}

static Value iota(Machine *machine, Operator op, const Value *operands, size_t count) {
    Range *range = heap_allocate(machine, sizeof *range, 0);
    Value source = {.tag = VALUE_RANGE, .object = range};
    if (!read_range(operands, count, range))
        return machine_misuse(machine, "xt:iota takes whole numbers, and no step of 0");
    if (op == OP_RANGE)
        return source;
    Value list = list_new(machine, range->count);
    Value item;
    for (uint64_t i = 0; source_item(source, i, &item); i++)
        list_add(machine, list_of(list), item);
    return list;
}

static Value append(Machine *machine, const List *front, Value back) {
    back = collection_list(machine, back);
    if (value_is_error(back))
        return machine_misuse(machine, NO_COLLECTION);
    Value both = list_new(machine, front->count + list_of(back)->count);
    for (size_t i = 0; i < front->count; i++)
        list_add(machine, list_of(both), front->items[i]);
    for (size_t i = 0; i < list_of(back)->count; i++)
        list_add(machine, list_of(both), list_of(back)->items[i]);
    return both;
}

static Value merge(Machine *machine, Items parts) {
    Value merged = list_new(machine, 0);
    Map *seen = map_of(map_new(machine));
    for (size_t i = 0; i < parts.count; i++) {
        const Value *part = &parts.items[i];
        Items items = is_collection(*part) ? collection_items(machine, *part) : (Items){part, 1};
        for (const Value *item = items.items; item < items.items + items.count; item++)
            if (!value_is_error(*item) && map_set(machine, seen, *item, *item))
                list_add(machine, list_of(merged), *item);
    }
    return merged;
}

static Value reverse(Machine *machine, const List *list) {
    Value reversed = list_new(machine, list->count);
    for (size_t i = list->count; i-- > 0;)
        list_add(machine, list_of(reversed), list->items[i]);
    return reversed;
}

static Value add_item(Machine *machine, const Value *operands, size_t count) {
    List *list = list_of(operands[0]);
    size_t index = 0;
    if (count == 2)
        list_add(machine, list, operands[1]);
    else if (read_index(operands[1], list->count + 1, &index))
        list_insert(machine, list, index, operands[2]);
    else
        return value_error();
    return operands[0];
}

static Value set_item(Machine *machine, Value collection, Value key, Value item) {
    size_t index = 0;
    if (collection.tag == VALUE_MAP)
        map_set(machine, map_of(collection), key_for(machine, collection, key), item);
    else if (collection.tag == VALUE_LIST && read_index(key, list_of(collection)->count, &index))
        list_own(machine, list_of(collection))[index] = item;
    else
        return value_error();
    return item;
}

static Value remove_item(Machine *machine, Value collection, Value item) {
    if (collection.tag == VALUE_MAP) {
        map_remove(machine, map_of(collection), key_for(machine, collection, item));
        return collection;
    }
    if (collection.tag != VALUE_LIST)
        return value_error();
    size_t index = find(machine, collection_items(machine, collection), item);
    if (index < list_of(collection)->count)
        list_remove(machine, list_of(collection), index);
    return collection;
}

static Value remove_at(Machine *machine, Value list, Value position) {
    size_t index = 0;
    if (list.tag != VALUE_LIST || !read_index(position, list_of(list)->count, &index))
        return value_error();
    list_remove(machine, list_of(list), index);
    return list;
}

static Value swap(Machine *machine, const Value *operands) {
    int64_t first = 0;
    int64_t second = 0;
    list_own(machine, list_of(operands[0]));
    bool is_done = value_as_whole(operands[1], &first) && value_as_whole(operands[2], &second) &&
                   swap_in_place(operands[0], value_integer(first), value_integer(second));
    return is_done ? operands[0] : value_error();
}

static Value triple_part(Machine *machine, Value triple, size_t position) {
    return triple.tag == VALUE_TRIPLE
               ? tuple_of(triple)[position]
               : machine_misuse(machine, "this needs a triple, and is given something else");
}

static Value apply_to_collection(Machine *machine, Operator op, const Value *operands,
                                 size_t count) {
    Value collection = operands[0];
    switch (op) {
    case OP_SIZE:
        return size_of(machine, collection);
    case OP_GET:
        return get(machine, collection, operands[1]);
    case OP_HAS:
        return value_boolean(!value_is_error(get(machine, collection, operands[1])));
    case OP_FIRST:
        return collection.tag == VALUE_MAP ? map_first(machine, map_of(collection))
                                           : item_at(machine, collection, value_integer(0));
    case OP_PART:
        return part(machine, operands, count);
    case OP_UNPACK:
        return collection.tag == VALUE_MAP ? collection_list(machine, collection) : collection;
    case OP_ITEMS:
    case OP_ENTRIES:
        return op == OP_ENTRIES && collection.tag == VALUE_SOLUTION
                   ? entries(machine, collection)
                   : collection_list(machine, collection);
    case OP_REST:
        return list_rest(machine, list_of(collection_list(machine, collection)));
    case OP_REVERSE:
        return reverse(machine, list_of(collection_list(machine, collection)));
    case OP_APPEND:
        return append(machine, list_of(collection_list(machine, collection)), operands[1]);
    case OP_ADD_ITEM:
        return collection.tag == VALUE_LIST ? add_item(machine, operands, count) : value_error();
    case OP_SWAP:
        return collection.tag == VALUE_LIST ? swap(machine, operands) : value_error();
    case OP_SET_ITEM:
        return set_item(machine, collection, operands[1], operands[2]);
    case OP_REMOVE:
        return remove_item(machine, collection, operands[1]);
    case OP_REMOVE_AT:
        return remove_at(machine, collection, operands[1]);
    default:
        return triple_part(machine, collection,
                           op == OP_SUBJECT     ? TRIPLE_SUBJECT
                           : op == OP_PREDICATE ? TRIPLE_PREDICATE
                           : op == OP_OBJECT    ? TRIPLE_OBJECT
                                                : TRIPLE_GRAPH);
    }
}

// `cons` and `member`
static Value apply_to_item(Machine *machine, Operator op, Value item, Value collection) {
    Value list = collection_list(machine, collection);
    if (value_is_error(list))
        return machine_misuse(machine, NO_COLLECTION);
    if (op == OP_CONS)
        return list_cons(machine, item, list_of(list));
    Items items = collection_items(machine, list);
    return value_boolean(find(machine, items, item) < items.count);
}

static Value print(Machine *machine, Operator op, const Value *operands, size_t count) {
    Runtime *runtime = machine->runtime;
    Buffer line = {.arena = &machine->scratch};
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(&line, i ? " " : "");
        if (op == OP_PRINT && value_is_rdf(operands[i]))
            buffer_add(&line, value_to_rdf(line.arena, operands[i]).text);
        else
            collection_write(machine, &line, &runtime->program->prologue, operands[i]);
    }
    runtime->print(runtime->print_state, buffer_text(&line));
    arena_reset(line.arena);
    return value_boolean(true);
}

static Value turtle(Machine *machine, Value value) {
    Buffer text = {.arena = &machine->scratch};
    collection_write(machine, &text, NULL, value);
    value = heap_import(machine, value_string(text.arena, buffer_text(&text)));
    arena_reset(text.arena);
    return value;
}

static Value box(Machine *machine, Value value) {
    Value box = heap_tuple(machine, VALUE_INNER, 1);
    *tuple_of(box) = value;
    return box;
}

static Value is_function(Machine *machine, Value function, Value arity) {
    size_t count = 0;
    if (!read_index(arity, SIZE_MAX, &count))
        return value_error();
    Callee callee = callee_of(machine, function, count);
    return value_boolean(callee_exists(&callee));
}

Value library_apply(Machine *machine, Operator op, const Value *operands, size_t count) {
    switch (op) {
    case OP_ERROR:
        return value_error();
    case OP_FAIL:
        machine_fail(machine, NULL, "%.*s", TEXT_ARGUMENTS(operands[0].term->text));
    case OP_LIST:
        return list_from(machine, operands, count);
    case OP_NEW_MAP:
        return map_new(machine);
    case OP_IOTA:
    case OP_RANGE:
        return iota(machine, op, operands, count);
    case OP_IS_EXTENSION:
        return value_boolean(operands[0].tag >= VALUE_OBJECT);
    case OP_IS_LIST:
        return value_boolean(operands[0].tag == VALUE_LIST);
    case OP_IS_WELL_FORMED:
        return value_boolean(operands[0].tag != VALUE_OTHER ||
                             !datatype_named(operands[0].term->datatype));
    case OP_IS_FUNCTION:
        return is_function(machine, operands[0], operands[1]);
    case OP_JSON:
        return json_read_value(machine, count ? operands[0] : value_error());
    case OP_UPDATE:
        return graph_update(machine, list_of(operands[0]), list_of(operands[1]));
    case OP_THROW:
    case OP_CATCH:
    case OP_GLOBAL:
    case OP_SET_GLOBAL:
    case OP_DYNAMIC:
    case OP_FOCUS:
        return scoped_apply(machine, op, operands, count);
    case OP_CONS:
    case OP_MEMBER:
        return apply_to_item(machine, op, operands[0], operands[1]);
    case OP_MERGE:
        return merge(machine, count == 1 && is_collection(operands[0])
                                  ? collection_items(machine, operands[0])
                                  : (Items){operands, count});
    case OP_PRINT:
    case OP_DISPLAY:
        return print(machine, op, operands, count);
    case OP_TURTLE:
        return turtle(machine, operands[0]);
    case OP_BOX:
        return box(machine, operands[0]);
    case OP_UNBOX:
        return *tuple_of(operands[0]);
    case OP_REBOX:
        return *tuple_of(operands[0]) = operands[1];
    default:
        return is_collection(operands[0]) ? apply_to_collection(machine, op, operands, count)
                                          : machine_misuse(machine, NO_COLLECTION);
    }
}
