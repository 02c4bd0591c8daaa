// Rules 9 to 13 of the LDScript paper, and Corese's variants of them. A function that is called
// may change any list, so each item is looked up anew.
#include "runtime/machine/higher.h"

#include "ir/core/script.h"
#include "ir/values/number.h"
#include "runtime/machine/call.h"
#include "runtime/machine/collection.h"
#include "runtime/machine/operate.h"

// Each of these forms holds about as much memory, while it calls, as this many calls.
enum { CALLS_PER_FORM = 9 };

static Value apply(Machine *machine, Value function, const Value *arguments, size_t count) {
    Callee callee = callee_of(machine, function, count);
    return callee_call(machine, &callee, arguments, count);
}

// The calls that a member of the `map` family makes.
typedef struct {
    Callee callee;
    Value *sources; // a list for each collection; any other argument as it is
    Value *arguments;
    size_t count, position;
    const Value *item; // among the arguments; NULL without a collection
} MapWalk;

static MapWalk walk_new(Machine *machine, const Value *operands, size_t count) {
    Value *values = tuple_of(heap_tuple(machine, VALUE_INNER, 2 * count));
    MapWalk walk = {callee_of(machine, operands[0], count), values, values + count, count, 0, NULL};
    for (size_t i = count; i-- > 0;) {
        Value operand = operands[1 + i];
        walk.sources[i] = is_collection(operand) ? collection_list(machine, operand) : operand;
        walk.item = is_collection(operand) ? &walk.arguments[i] : walk.item;
    }
    return walk;
}

static bool walk_next(Machine *machine, MapWalk *walk, Value *result) {
    for (size_t i = 0; i < walk->count; i++)
        if (walk->sources[i].tag != VALUE_LIST)
            walk->arguments[i] = walk->sources[i];
        else if (!source_item(walk->sources[i], walk->position, &walk->arguments[i]))
            return false;
    walk->position++;
    *result = callee_call(machine, &walk->callee, walk->arguments, walk->count);
    return true;
}

// || if `decisive` is true, otherwise &&.
static Value quantify(Machine *machine, MapWalk *walk, bool decisive) {
    Value answer = value_boolean(!decisive);
    for (Value result; walk_next(machine, walk, &result);)
        if (value_connect(&answer, value_truth(result), decisive))
            break;
    return answer;
}

static Value select_items(Machine *machine, MapWalk *walk, bool first_only) {
    Value selected = list_new(machine, 0);
    for (Value result; walk_next(machine, walk, &result);) {
        Value truth = value_truth(result);
        if (value_is_error(truth))
            return truth;
        if (truth.integer && first_only)
            return *walk->item;
        if (truth.integer)
            list_add(machine, list_of(selected), *walk->item);
    }
    return first_only ? value_error() : selected;
}

static Value map_items(Machine *machine, MapWalk *walk, Operator op) {
    Value results = op == OP_MAP ? value_boolean(true) : list_new(machine, 0);
    for (Value result; walk_next(machine, walk, &result);) {
        if (value_is_error(result))
            return result;
        if (op != OP_MAP)
            list_add(machine, list_of(results), result);
    }
    return op == OP_MAP_MERGE ? machine_operate(machine, OP_MERGE, &results, 1) : results;
}

static void check_lengths(Machine *machine, const MapWalk *walk) {
    const List *first = list_of(walk->sources[walk->item - walk->arguments]);
    for (size_t i = 0; i < walk->count; i++)
        if (walk->sources[i].tag == VALUE_LIST && list_of(walk->sources[i])->count < first->count)
            machine_warn(machine, machine->span, UNEQUAL_LISTS);
}

static Value map(Machine *machine, Operator op, const Value *operands, size_t count) {
    MapWalk walk = walk_new(machine, operands, count - 1);
    if (!walk.item)
        return machine_misuse(machine, NO_COLLECTION);
    check_lengths(machine, &walk);
    if (op == OP_MAP_ANY || op == OP_MAP_EVERY)
        return quantify(machine, &walk, op == OP_MAP_ANY);
    if (op == OP_MAP_SELECT || op == OP_MAP_FIND)
        return select_items(machine, &walk, op == OP_MAP_FIND);
    return map_items(machine, &walk, op);
}

static Value call_on_two(Machine *machine, const Callee *callee, Value left, Value right) {
    if (!callee->routine && callee->op != OP_NOTHING)
        return machine_operate_on_two(machine, callee->op, left, right);
    return callee_call(machine, callee, (Value[]){left, right}, 2);
}

// The items as they are now, whatever happens to the collection.
static List *snapshot(Machine *machine, Value collection) {
    Items items = collection_items(machine, collection);
    return list_of(list_from(machine, items.items, items.count));
}

static Value fold(Machine *machine, Value function, const List *list, bool from_right) {
    Callee callee = callee_of(machine, function, 2);
    const Value *items = list->items;
    size_t count = list->count;
    // Joining strings two at a time would take quadratic time.
    bool is_joined = !callee.routine && callee.op == OP_CONCAT && count > 1;
    if (!count || is_joined || (from_right && !callee_exists(&callee)))
        return apply(machine, function, items, count);
    Value result = items[from_right ? count - 1 : 0];
    for (size_t i = 1; i < count && !value_is_error(result); i++)
        result = from_right ? call_on_two(machine, &callee, items[count - 1 - i], result)
                            : call_on_two(machine, &callee, result, items[i]);
    return result;
}

typedef struct {
    Machine *machine;
    const Callee *comparison; // NULL for ORDER BY's
    bool has_error;
} Sorter;

static bool is_before(Sorter *sorter, Value left, Value right) {
    if (!sorter->comparison)
        return are_integers(left, right) ? left.integer < right.integer
                                         : collection_order(sorter->machine, left, right) < 0;
    if (sorter->has_error)
        return false;
    Value sign = value_plain(call_on_two(sorter->machine, sorter->comparison, left, right));
    sorter->has_error = !is_number(sign);
    return is_number(sign) && number_compare(sign, value_integer(0)) == ORDER_LESS;
}

// Both arrays start with the same items.
static void merge_sort(Sorter *sorter, Value *sorted, Value *spare, size_t count) {
    if (count < 2)
        return;
    size_t half = count / 2;
    merge_sort(sorter, spare, sorted, half);
    merge_sort(sorter, spare + half, sorted + half, count - half);
    for (size_t left = 0, right = half, i = 0; i < count; i++) {
        bool takes_right =
            left == half || (right < count && is_before(sorter, spare[right], spare[left]));
        sorted[i] = spare[takes_right ? right : left];
        right += takes_right;
        left += !takes_right;
    }
}

static Value sort(Machine *machine, const Value *operands, size_t count) {
    Value list = collection_list(machine, operands[0]);
    if (value_is_error(list))
        return machine_misuse(machine, NO_COLLECTION);
    Callee comparison = callee_of(machine, operands[count - 1], 2);
    Sorter sorter = {machine, count > 1 ? &comparison : NULL, false};
    List *sorted = snapshot(machine, list);
    merge_sort(&sorter, sorted->items, snapshot(machine, list)->items, sorted->count);
    if (sorter.has_error)
        return value_error();
    *list_of(list) = *sorted;
    return list;
}

static Value apply_form(Machine *machine, Operator op, const Value *operands, size_t count) {
    if (op == OP_APPLY)
        return apply(machine, operands[0], operands + 1, count - 1);
    if (op == OP_SORT)
        return sort(machine, operands, count);
    if (op != OP_FOLD && op != OP_REDUCE)
        return map(machine, op, operands, count);
    if (!is_collection(operands[1]))
        return machine_misuse(machine, NO_COLLECTION);
    return fold(machine, operands[0], snapshot(machine, operands[1]), op == OP_FOLD);
}

Value higher_apply(Machine *machine, Operator op, const Value *operands, size_t count) {
    machine_descend(machine, CALLS_PER_FORM);
    Value result = apply_form(machine, op, operands, count);
    machine->calls_left += CALLS_PER_FORM;
    return result;
}
