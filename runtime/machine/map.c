// A map is a treap: a search tree by key, and a heap by a hash of each node's address.
#include "runtime/machine/map.h"

#include "runtime/machine/collection.h"

// A tree is a VALUE_INNER that points to one of these, or an error if it is empty.
typedef struct {
    Value key, item;
    Value children[2]; // lesser, greater
} TreapNode;

static TreapNode *node_of(Value tree) {
    return value_is_error(tree) ? NULL : tree.object;
}

static uint64_t priority(Value tree) {
    return value_is_error(tree) ? 0 : value_hash(tree) * UINT64_C(0x9E3779B97F4A7C15) | 1;
}

Value map_new(Machine *machine) {
    return (Value){.tag = VALUE_MAP, .object = heap_allocate(machine, sizeof(Map), 1)};
}

Value map_get(Machine *machine, const Map *map, Value key) {
    for (const TreapNode *node = node_of(map->root); node;) {
        int order = collection_order(machine, key, node->key);
        if (!order)
            return node->item;
        node = node_of(node->children[order > 0]);
    }
    return value_error();
}

// Lifts a child to the root.
static void rotate(Value *tree, bool side) {
    TreapNode *root = tree->object;
    Value lifted = root->children[side];
    TreapNode *child = lifted.object;
    root->children[side] = child->children[!side];
    child->children[!side] = *tree;
    *tree = lifted;
}

static bool insert(Machine *machine, Value *tree, Value key, Value item) {
    TreapNode *node = node_of(*tree);
    if (!node) {
        *tree = heap_tuple(machine, VALUE_INNER, sizeof(TreapNode) / sizeof(Value));
        *(TreapNode *)tree->object = (TreapNode){.key = key, .item = item};
        return true;
    }
    int order = collection_order(machine, key, node->key);
    if (!order) {
        node->item = item;
        return false;
    }
    bool is_new = insert(machine, &node->children[order > 0], key, item);
    if (is_new && priority(node->children[order > 0]) > priority(*tree))
        rotate(tree, order > 0);
    return is_new;
}

bool map_set(Machine *machine, Map *map, Value key, Value item) {
    bool is_new = insert(machine, &map->root, key, item);
    map->count += is_new;
    return is_new;
}

// Sinks the root until it is a leaf, and drops it.
static void remove_root(Value *tree) {
    const Value *children = ((TreapNode *)tree->object)->children;
    while (!value_is_error(children[0]) || !value_is_error(children[1])) {
        bool side = priority(children[1]) > priority(children[0]);
        rotate(tree, side);
        tree = &((TreapNode *)tree->object)->children[!side];
    }
    *tree = value_error();
}

void map_remove(Machine *machine, Map *map, Value key) {
    Value *tree = &map->root;
    for (TreapNode *node; (node = node_of(*tree));) {
        int order = collection_order(machine, key, node->key);
        if (!order) {
            remove_root(tree);
            map->count--;
            return;
        }
        tree = &node->children[order > 0];
    }
}

static Value entry_of(Machine *machine, const TreapNode *node) {
    return list_from(machine, (Value[]){node->key, node->item}, 2);
}

Value map_first(Machine *machine, const Map *map) {
    const TreapNode *node = node_of(map->root);
    while (node && node_of(node->children[0]))
        node = node_of(node->children[0]);
    return node ? entry_of(machine, node) : value_error();
}

static void add_entries(Machine *machine, List *entries, Value tree) {
    for (const TreapNode *node = node_of(tree); node; node = node_of(node->children[1])) {
        add_entries(machine, entries, node->children[0]);
        list_add(machine, entries, entry_of(machine, node));
    }
}

Value map_entries(Machine *machine, const Map *map) {
    Value entries = list_new(machine, map->count);
    add_entries(machine, list_of(entries), map->root);
    return entries;
}
