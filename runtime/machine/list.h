// Lists: arrays that change in place, whose `cons` and `rest` nevertheless take constant time.
#ifndef RUNTIME_MACHINE_LIST_H
#define RUNTIME_MACHINE_LIST_H

#include "runtime/machine/heap.h"

// No item is an error.
typedef struct {
    Value store; // a tuple that holds the items, with errors where there is room
    Value index; // of a graph; see value_graph.c
    Value *items;
    size_t count;
    bool is_shared;        // another list may see these items
    bool is_copy_of_store; // xt:graph() gave it
} List;

static inline List *list_of(Value list) {
    return list.object;
}

// Empty, with room for `capacity` items.
Value list_new(Machine *machine, size_t capacity);
Value list_from(Machine *machine, const Value *items, size_t count);
// These two give new lists.
Value list_cons(Machine *machine, Value item, List *list);
Value list_rest(Machine *machine, List *list);

// The items, to be changed.
Value *list_own(Machine *machine, List *list);
void list_add(Machine *machine, List *list, Value item);
void list_insert(Machine *machine, List *list, size_t index, Value item);
void list_remove(Machine *machine, List *list, size_t index);

#endif
