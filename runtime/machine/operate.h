// Applying operators to values: in line where the operands are the usual ones, otherwise by a call.
#ifndef RUNTIME_MACHINE_OPERATE_H
#define RUNTIME_MACHINE_OPERATE_H

#include "runtime/machine/list.h"

// Any operator of SPARQL or of ir/core/operators/script.def that takes the values of its operands.
// An error among them is the result. It may collect, and call functions.
Value machine_operate(Machine *machine, Operator op, const Value *operands, size_t count);
Value machine_operate_on_two(Machine *machine, Operator op, Value left, Value right);

#define LIKELY(condition) __builtin_expect(!!(condition), 1)

static inline bool are_integers(Value left, Value right) {
    return LIKELY(left.tag == VALUE_INTEGER) && LIKELY(right.tag == VALUE_INTEGER);
}

// OP_ADD, OP_SUBTRACT or OP_MULTIPLY; whether the result fits a word.
static inline bool word_operate(Operator op, int64_t left, int64_t right, int64_t *result) {
    return !(op == OP_ADD        ? __builtin_add_overflow(left, right, result)
             : op == OP_SUBTRACT ? __builtin_sub_overflow(left, right, result)
                                 : __builtin_mul_overflow(left, right, result));
}

static inline bool is_index(Value list, Value index) {
    return LIKELY(list.tag == VALUE_LIST) && LIKELY(index.tag == VALUE_INTEGER) &&
           LIKELY((uint64_t)index.integer < list_of(list)->count);
}

// Whether that item may also be changed where it is.
static inline bool is_own_index(Value list, Value index) {
    return is_index(list, index) && LIKELY(!list_of(list)->is_shared);
}

static inline bool swap_in_place(Value list, Value first, Value second) {
    if (!is_own_index(list, first) || !is_index(list, second))
        return false;
    Value *items = list_of(list)->items;
    Value moved = items[first.integer];
    items[first.integer] = items[second.integer];
    items[second.integer] = moved;
    return true;
}

// What a `range` gives.
typedef struct {
    int64_t first, step;
    uint64_t count;
} Range;

static inline Value range_item(Range range, uint64_t position) {
    return value_integer((int64_t)((uint64_t)range.first + position * (uint64_t)range.step));
}

// Takes an item from what `items` or `range` gave, unless the position is past its end.
static inline bool source_item(Value source, uint64_t position, Value *item) {
    if (source.tag == VALUE_RANGE) {
        const Range *range = source.object;
        *item = range_item(*range, position);
        return position < range->count;
    }
    bool is_within = position < list_of(source)->count;
    if (is_within)
        *item = list_of(source)->items[position];
    return is_within;
}

#endif
