// A list is a slice of a store. Several lists may share one: each copies its slice before it
// changes an item. A list may grow into a free place next to its slice without copying.
#include "runtime/machine/list.h"

static Value list_like(Machine *machine, List model) {
    List *list = heap_allocate(machine, sizeof *list, 2);
    *list = model;
    return (Value){.tag = VALUE_LIST, .object = list};
}

// Gives the list a store of its own, with this much room around the items.
static void move(Machine *machine, List *list, size_t before, size_t after) {
    Value store = heap_tuple(machine, VALUE_INNER, before + list->count + after);
    Value *items = tuple_of(store) + before;
    if (list->count)
        memcpy(items, list->items, list->count * sizeof *items);
    list->store = store;
    list->items = items;
    list->is_shared = false;
}

Value list_new(Machine *machine, size_t capacity) {
    List list = {0};
    move(machine, &list, 0, capacity);
    return list_like(machine, list);
}

Value list_from(Machine *machine, const Value *items, size_t count) {
    Value list = list_new(machine, count);
    for (size_t i = 0; i < count; i++)
        if (!value_is_error(items[i]))
            list_add(machine, list_of(list), items[i]);
    return list;
}

Value list_cons(Machine *machine, Value item, List *list) {
    List longer = {list->store, .items = list->items, .count = list->count};
    if (list->items > tuple_of(list->store) && value_is_error(list->items[-1]))
        longer.is_shared = list->is_shared = true;
    else
        move(machine, &longer, list->count + 2, 0);
    *--longer.items = item;
    longer.count++;
    return list_like(machine, longer);
}

Value list_rest(Machine *machine, List *list) {
    if (list->count <= 1)
        return list_new(machine, 0);
    list->is_shared = true;
    return list_like(machine, (List){list->store, .items = list->items + 1,
                                     .count = list->count - 1, .is_shared = true});
}

Value *list_own(Machine *machine, List *list) {
    if (list->is_shared)
        move(machine, list, 0, 0);
    return list->items;
}

void list_add(Machine *machine, List *list, Value item) {
    const Value *end = list->items + list->count;
    if (end == tuple_of(list->store) + tuple_size(list->store) || !value_is_error(*end))
        move(machine, list, 0, list->count + 4);
    list->items[list->count++] = item;
}

void list_insert(Machine *machine, List *list, size_t index, Value item) {
    list_own(machine, list);
    list_add(machine, list, item);
    memmove(list->items + index + 1, list->items + index, (list->count - 1 - index) * sizeof item);
    list->items[index] = item;
}

// The first item goes in constant time, as from a queue.
void list_remove(Machine *machine, List *list, size_t index) {
    Value *items = list_own(machine, list);
    list->count--;
    if (index) {
        memmove(items + index, items + index + 1, (list->count - index) * sizeof *items);
        items[list->count] = value_error();
    } else {
        *list->items++ = value_error();
    }
}
