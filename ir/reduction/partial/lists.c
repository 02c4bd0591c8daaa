// The library, over lists whose length is known, or at least bounded: MAPSELECT on data leaves
// items that are there only on a condition.
#include "ir/reduction/partial/evaluate.h"

#include "ir/core/script.h"

enum { HIGHEST_POWER = 16 };

static ValueNode *list_of(Partial *partial, ValueNodes items) {
    return node_new(partial, OP_LIST, NULL, items);
}

static ValueNode *integer(Partial *partial, size_t value) {
    return node_constant(partial, value_integer((int64_t)value));
}

static bool is_integer(const ValueNode *node, int64_t *integer) {
    Value value = is_constant(node) ? value_plain(node->value) : value_error();
    *integer = value.integer;
    return value.tag == VALUE_INTEGER;
}

static bool is_whole(const ValueNode *node, int64_t *whole) {
    return is_constant(node) && value_as_whole(node->value, whole);
}

// An unknown is never a list: a call whose arguments may be objects is not inlined.
ValueNode *as_list(ValueNode *value) {
    return value->op == OP_LIST ? value : NULL;
}

ValueNode *as_whole_list(Partial *partial, ValueNode *value) {
    ValueNode *list = as_list(value);
    for (size_t i = 0; list && i < list->count; i++)
        if (list->arguments[i]->op == OP_OPTION)
            give_up(partial, "takes apart a list whose length the data decide");
    burn(partial, list ? list->count / 8 : 0);
    return list;
}

// Higher-order functions

// The function's value where the condition holds; elsewhere it is not called.
static ValueNode *call_if(Partial *partial, ValueNode *condition, ValueNode *function,
                          ValueNodes arguments, ValueNode *otherwise) {
    Fork fork = {.condition = condition};
    ValueNode *value = NULL;
    if (fork_enter(partial, &fork, true))
        fork_leave(partial, &fork, value = call_function(partial, function, arguments));
    if (fork_enter(partial, &fork, false))
        fork_leave(partial, &fork,
                   otherwise                   ? otherwise
                   : value && value->is_object ? value
                                               : node_boolean(partial, false));
    return fork_join(partial, &fork);
}

// What the MAP family iterates over: the first list, and as many items as the shortest has.
typedef struct {
    ValueNode *function, *list;
    ValueNodes arguments;
    size_t count;
} ListZip;

static ListZip mapping_of(Partial *partial, ValueNodes operands) {
    ListZip mapping = {
        operands.items[0], NULL, {operands.items + 1, operands.count - 1, 0}, SIZE_MAX};
    FOR_NODES (argument, mapping.arguments) {
        if (argument->op != OP_LIST)
            continue;
        if (mapping.list) {
            as_whole_list(partial, mapping.list);
            as_whole_list(partial, argument);
        }
        mapping.list = mapping.list ? mapping.list : argument;
        mapping.count = argument->count < mapping.count ? argument->count : mapping.count;
    }
    return mapping;
}

static ValueNode *map_one(Partial *partial, const ListZip *mapping, size_t index,
                          ValueNode *otherwise) {
    ValueNodes arguments = {0};
    FOR_NODES (argument, mapping->arguments)
        nodes_add(partial->arena, &arguments,
                  argument->op == OP_LIST ? item_value(argument->arguments[index]) : argument);
    ValueNode *condition = item_condition(partial, mapping->list->arguments[index]);
    return call_if(partial, condition, mapping->function, arguments, otherwise);
}

// Rule 9, and MAPLIST.
static ValueNode *map_list(Partial *partial, const ListZip *mapping) {
    ValueNodes results = {0};
    for (size_t i = 0; i < mapping->count; i++) {
        ValueNode *result = require(partial, map_one(partial, mapping, i, NULL));
        if (is_error(result))
            return result;
        ValueNode *condition = item_condition(partial, mapping->list->arguments[i]);
        nodes_add(partial->arena, &results, node_item(partial, condition, result));
    }
    return list_of(partial, results);
}

static ValueNode *map_select(Partial *partial, const ListZip *mapping) {
    ValueNodes kept = {0};
    for (size_t i = 0; i < mapping->count; i++) {
        ValueNode *passes =
            node_truth(partial, map_one(partial, mapping, i, node_boolean(partial, false)));
        if (is_error(require(partial, passes)))
            return passes;
        if (!is_boolean(passes, false))
            nodes_add(partial->arena, &kept,
                      node_item(partial, passes, item_value(mapping->list->arguments[i])));
    }
    return list_of(partial, kept);
}

// The test of each item, with its error, up to one that is certainly `decisive`.
static ValueNodes tests_of(Partial *partial, const ListZip *mapping, bool decisive) {
    size_t conditions = partial->conditions;
    ValueNodes tests = {0};
    for (size_t i = 0; i < mapping->count; i++) {
        Region region = region_begin(partial);
        ValueNode *result = map_one(partial, mapping, i, node_boolean(partial, !decisive));
        ValueNode *test = catch_end(partial, region, node_truth(partial, result));
        nodes_add(partial->arena, &tests, test);
        if (is_boolean(test, decisive))
            break;
        if (!is_constant(test))
            partial->conditions = conditions + 1;
    }
    partial->conditions = conditions;
    return tests;
}

static ValueNode *map_find(Partial *partial, const ListZip *mapping) {
    ValueNodes tests = tests_of(partial, mapping, true);
    ValueNode *found = node_error(partial);
    for (size_t i = tests.count; i-- > 0;) {
        ValueNode *item = item_value(mapping->list->arguments[i]);
        if (item->is_object && !is_constant(tests.items[i]))
            give_up(partial, "finds a list or a function, as the data decide");
        found = node_if(partial, tests.items[i], item, found);
    }
    return found;
}

static ValueNode *map(Partial *partial, Operator op, ValueNodes operands) {
    ListZip mapping = mapping_of(partial, operands);
    if (!mapping.list)
        return node_error(partial);
    if (mapping.count < mapping.list->count)
        report_warning(partial->context, partial->span, UNEQUAL_LISTS);
    switch (op) {
    case OP_MAP:
        return as_statement(partial, map_list(partial, &mapping));
    case OP_MAP_LIST:
        return map_list(partial, &mapping);
    case OP_MAP_MERGE:
        return call_library(partial, OP_MERGE, NODES(map_list(partial, &mapping)));
    case OP_MAP_SELECT:
        return map_select(partial, &mapping);
    case OP_MAP_FIND:
        return map_find(partial, &mapping);
    default:
        return node_operation(partial, op == OP_MAP_ANY ? OP_EITHER : OP_BOTH,
                              tests_of(partial, &mapping, op == OP_MAP_ANY));
    }
}

// Rules 11 to 13, and REDUCE. `any` says whether an item has been present so far.
static ValueNode *fold(Partial *partial, ValueNode *function, ValueNode *list, bool from_left) {
    ValueNode *any = node_boolean(partial, false);
    ValueNode *total = NULL;
    for (size_t i = 0; i < list->count; i++) {
        ValueNode *item = list->arguments[from_left ? i : list->count - 1 - i];
        ValueNode *value = item_value(item);
        ValueNode *present = item_condition(partial, item);
        if (total) {
            ValueNode *both = node_operation(partial, OP_BOTH, NODES(present, any));
            ValueNode *alone =
                is_boolean(any, true) ? total : node_if(partial, present, value, total);
            value = require(partial,
                            call_if(partial, both, function,
                                    from_left ? NODES(total, value) : NODES(value, total), alone));
        }
        if (is_error(value))
            return value;
        total = value;
        any = node_operation(partial, OP_EITHER, NODES(any, present));
    }
    return call_if(partial, node_operation(partial, OP_IS_FALSE, NODES(any)), function,
                   (ValueNodes){0}, total);
}

static ValueNode *fold_or_spread(Partial *partial, ValueNode *function, ValueNode *list) {
    if (function->op == OP_BLOCK)
        return fold_or_spread(partial, function->arguments[1], list);
    if (function->op == OP_IF) {
        Fork fork = {.condition = node_truth(partial, function->arguments[0])};
        for (size_t i = 1; i <= 2; i++)
            if (fork_enter(partial, &fork, i == 1))
                fork_leave(partial, &fork, fold_or_spread(partial, function->arguments[i], list));
        return fork_join(partial, &fork);
    }
    return function_takes(partial, function, 2)
               ? fold(partial, function, list, false)
               : call_function(partial, function, operands_of(as_whole_list(partial, list)));
}

// Lists

static ValueNode *size(Partial *partial, ValueNode *list) {
    size_t certain = 0;
    ValueNode *total = NULL;
    FOR_NODES (item, operands_of(list)) {
        certain += item->op != OP_OPTION;
        if (item->op != OP_OPTION)
            continue;
        ValueNode *one =
            node_if(partial, item->arguments[0], integer(partial, 1), integer(partial, 0));
        total = total ? node_operation(partial, OP_ADD, NODES(total, one)) : one;
    }
    burn(partial, list->count / 8);
    if (!total || !certain)
        return total ? total : integer(partial, certain);
    return node_operation(partial, OP_ADD, NODES(total, integer(partial, certain)));
}

static void require_terms(Partial *partial, ValueNode *list, const char *function) {
    FOR_NODES (item, operands_of(list))
        if (item_value(item)->is_object)
            give_up(partial, "applies %s to a list of lists", function);
}

static ValueNode *first(Partial *partial, ValueNode *list) {
    if (list->count && list->arguments[0]->op != OP_OPTION)
        return list->arguments[0];
    require_terms(partial, list, "xt:first");
    ValueNode *found = node_error(partial);
    for (size_t i = list->count; i-- > 0;)
        found = node_if(partial, item_condition(partial, list->arguments[i]),
                        item_value(list->arguments[i]), found);
    return found;
}

static ValueNode *get(Partial *partial, ValueNode *list, ValueNode *index) {
    int64_t at = 0;
    if (is_constant(index) || index->is_object)
        return is_whole(index, &at) && at >= 0 && at < list->count ? list->arguments[at]
                                                                   : node_error(partial);
    require_terms(partial, list, "xt:get");
    ValueNode *found = node_error(partial);
    for (size_t i = list->count; i-- > 0;) {
        ValueNode *is_here = node_operation(partial, OP_EQUAL, NODES(index, integer(partial, i)));
        found = node_if(partial, is_here, list->arguments[i], found);
    }
    return found;
}

// Values that cannot be compared are not equal.
static ValueNode *member(Partial *partial, ValueNode *value, ValueNode *list) {
    ValueNodes tests = {0};
    FOR_NODES (item, operands_of(list)) {
        ValueNode *equal = node_operation(partial, OP_EQUAL, NODES(value, item_value(item)));
        nodes_add(partial->arena, &tests,
                  node_operation(partial, OP_BOTH, NODES(item_condition(partial, item), equal)));
    }
    ValueNode *any = node_operation(partial, OP_EITHER, tests);
    return node_operation(partial, OP_COALESCE, NODES(any, node_boolean(partial, false)));
}

static ValueNode *iota(Partial *partial, ValueNodes bounds) {
    int64_t numbers[] = {1, 0, 1};
    for (size_t i = 0; i < bounds.count; i++) {
        int64_t *number = &numbers[bounds.count == 1 ? 1 : i];
        if (!is_whole(bounds.items[i], number) || *number > INT32_MAX || *number < -INT32_MAX)
            give_up(partial, "makes a list whose length the data decide");
    }
    int64_t step = numbers[2];
    if (!step)
        return node_error(partial);
    int64_t distance = step > 0 ? numbers[1] - numbers[0] : numbers[0] - numbers[1];
    size_t count = distance < 0 ? 0 : (size_t)(distance / (step > 0 ? step : -step)) + 1;
    burn(partial, count * 8);
    ValueNodes items = {0};
    for (size_t i = 0; i < count; i++)
        nodes_add(partial->arena, &items,
                  node_constant(partial, value_integer(numbers[0] + (int64_t)i * step)));
    return list_of(partial, items);
}

static ValueNode *append(Partial *partial, ValueNodes front, ValueNodes back) {
    ValueNodes items = {0};
    FOR_NODES (item, front)
        nodes_add(partial->arena, &items, item);
    FOR_NODES (item, back)
        nodes_add(partial->arena, &items, item);
    burn(partial, items.count);
    return list_of(partial, items);
}

static ValueNode *reverse(Partial *partial, ValueNode *list) {
    ValueNodes items = {0};
    for (size_t i = list->count; i-- > 0;)
        nodes_add(partial->arena, &items, list->arguments[i]);
    burn(partial, items.count);
    return list_of(partial, items);
}

// Each item is there on the condition that no equal one came before.
static ValueNode *merge(Partial *partial, ValueNodes parts) {
    ValueNodes items = {0};
    FOR_NODES (part, parts) {
        if (part->op == OP_OPTION)
            give_up(partial, "merges lists whose number the data decide");
        ValueNodes members = part->op == OP_LIST ? operands_of(part) : NODES(part);
        FOR_NODES (item, members) {
            burn(partial, items.count * 4);
            ValueNode *is_repeat = member(partial, item_value(item), list_of(partial, items));
            ValueNode *is_new = node_operation(partial, OP_IS_FALSE, NODES(is_repeat));
            ValueNode *stays =
                node_operation(partial, OP_BOTH, NODES(item_condition(partial, item), is_new));
            if (!is_boolean(stays, false))
                nodes_add(partial->arena, &items, node_item(partial, stays, item_value(item)));
        }
    }
    return list_of(partial, items);
}

static ValueNode *power(Partial *partial, ValueNode *base, ValueNode *exponent) {
    int64_t count = 0;
    if (is_constant(base) && is_constant(exponent))
        return node_operation(partial, OP_POWER, NODES(base, exponent));
    if (!is_integer(exponent, &count) || count < 1 || count > HIGHEST_POWER)
        give_up(partial, "takes a power, which SPARQL lacks");
    ValueNode *product = count == 1 ? node_operation(partial, OP_POSITIVE, NODES(base)) : base;
    while (--count)
        product = node_operation(partial, OP_MULTIPLY, NODES(product, base));
    return product;
}

// The operators whose last argument is a list.
static ValueNode *list_operation(Partial *partial, Operator op, ValueNode *front, ValueNode *list) {
    switch (op) {
    case OP_FOLD:
        return fold_or_spread(partial, front, list);
    case OP_REDUCE:
        return fold(partial, front, list, true);
    case OP_SIZE:
        return size(partial, list);
    case OP_FIRST:
        return first(partial, list);
    case OP_REST:
        as_whole_list(partial, list);
        return list->count ? append(partial, (ValueNodes){0},
                                    (ValueNodes){list->arguments + 1, list->count - 1, 0})
                           : list;
    case OP_MEMBER:
        return member(partial, front, list);
    case OP_CONS:
        return append(partial, NODES(front), operands_of(list));
    case OP_APPEND:
        return as_list(front) ? append(partial, operands_of(front), operands_of(list))
                              : node_error(partial);
    default:
        return reverse(partial, list);
    }
}

static const char *obstacle_of(Operator op) {
    if (op == OP_PRINT || op == OP_DISPLAY)
        return "prints with";
    if (operator_has(op, TRAIT_MUTATES))
        return "changes a list or a map with";
    return operator_has(op, TRAIT_READS_STORE) ? "reads the store with" : "calls";
}

ValueNode *call_library(Partial *partial, Operator op, ValueNodes arguments) {
    ValueNode **items = arguments.items;
    ValueNode *list = NULL;
    switch (op) {
    case OP_ERROR:
        return node_error(partial);
    case OP_LIST:
        return list_of(partial, arguments);
    case OP_IS_LIST:
    case OP_IS_EXTENSION:
        return node_boolean(partial,
                            op == OP_IS_LIST ? items[0]->op == OP_LIST : items[0]->is_object);
    case OP_APPLY:
        return call_function(partial, items[0], (ValueNodes){items + 1, arguments.count - 1, 0});
    case OP_VALUE:
    case OP_HAS_EDGE:
        return read_triple(partial, op, arguments);
    case OP_THROW:
        give_up(partial, "may throw an exception");
    case OP_FAIL:
        give_up(partial, "calls a function that is not there");
    case OP_POWER:
        return power(partial, items[0], items[1]);
    case OP_IOTA:
        return iota(partial, arguments);
    case OP_MERGE:
        FOR_NODES (argument, arguments)
            if (!as_list(argument))
                return node_error(partial);
        return merge(partial, arguments.count == 1 ? operands_of(items[0]) : arguments);
    case OP_GET:
        list = as_whole_list(partial, items[0]);
        return list ? get(partial, list, items[1]) : node_error(partial);
    case OP_MAP:
    case OP_MAP_LIST:
    case OP_MAP_MERGE:
    case OP_MAP_SELECT:
    case OP_MAP_FIND:
    case OP_MAP_ANY:
    case OP_MAP_EVERY:
        return map(partial, op, arguments);
    case OP_FOLD:
    case OP_REDUCE:
    case OP_SIZE:
    case OP_FIRST:
    case OP_REST:
    case OP_MEMBER:
    case OP_CONS:
    case OP_APPEND:
    case OP_REVERSE:
        list = as_list(items[arguments.count - 1]);
        return list ? list_operation(partial, op, items[0], list) : node_error(partial);
    default:
        give_up(partial, "%s %s", obstacle_of(op),
                *operators[op].spelling ? operators[op].spelling : operators[op].name);
    }
}
