// The interface of the C that --emit c generates. Released compilers have written C against it, so
// no name that they use may change. Every operation gives an error if an operand is one.
#ifndef RUNTIME_MACHINE_NATIVE_H
#define RUNTIME_MACHINE_NATIVE_H

#include "runtime/machine/call.h"
#include "runtime/machine/operate.h"

// Tells these headers from those of another version.
#define SQUALL_LAYOUT (sizeof(Machine) << 32 | sizeof(Routine) << 16 | OPERATOR_COUNT)

struct SquallFunctions {
    uint64_t layout;
    uint32_t fingerprint; // of the script
    size_t count;
    NativeFunction *const *functions; // in the order of its definitions
};

#define SQUALL_NATIVE __attribute__((visibility("default")))
#define SQUALL_INLINE static inline __attribute__((always_inline, unused))

SQUALL_NATIVE _Noreturn void squall_refuse_depth(Machine *machine, uint32_t start, uint32_t end);

SQUALL_INLINE Machine *squall_enter(Machine *machine, uint32_t start, uint32_t end) {
    if (!LIKELY(machine->calls_left-- && machine_has_stack(machine)))
        squall_refuse_depth(machine, start, end);
    return machine;
}

SQUALL_INLINE void squall_leave(Machine *const *machine) {
    (*machine)->calls_left++;
}

// Counts the call against --max-depth until the function returns. `start` and `end` are its span.
#define SQUALL_ENTER(machine, start, end)                                                          \
    __attribute__((cleanup(squall_leave), unused)) Machine *const squall_caller =                  \
        squall_enter(machine, start, end)

SQUALL_NATIVE Value squall_iri(Machine *machine, Text iri);
SQUALL_NATIVE Value squall_string(Machine *machine, Text text);
SQUALL_NATIVE Value squall_literal(Machine *machine, Text text, Text datatype, Text language);
// The query with that number in the script.
SQUALL_NATIVE Value squall_query(Machine *machine, size_t number, const Value *parameters);

// The shared library's names for `machine_operate`, `closure_new` and `value_truth`.
SQUALL_NATIVE Value squall_operate(Machine *machine, Operator op, const Value *operands,
                                   size_t count);
SQUALL_NATIVE __attribute__((cold)) Value squall_operate_on_two(Machine *machine, Operator op,
                                                                Value left, Value right);
SQUALL_NATIVE Value squall_closure(Machine *machine, const Routine *routine, const Value *captured,
                                   size_t count);
SQUALL_NATIVE Value squall_effective_truth(Value value);

SQUALL_INLINE Value squall_truth(Value value) {
    return LIKELY(value.tag == VALUE_BOOLEAN) ? value : squall_effective_truth(value);
}

SQUALL_INLINE bool squall_is(Value truth, bool wanted) {
    return !value_is_error(truth) && truth.integer == wanted;
}

SQUALL_INLINE Value squall_not(Value value) {
    return value_not(squall_truth(value));
}

// || if `decisive` is true, otherwise &&, where the operands so far have not decided.
SQUALL_INLINE Value squall_connect(bool decisive, Value so_far, Value value) {
    Value truth = squall_truth(value);
    return value_is_error(so_far) && !squall_is(truth, decisive) ? so_far : truth;
}

#define SQUALL_ARITHMETIC(name, op)                                                                \
    SQUALL_INLINE Value name(Machine *machine, Value left, Value right) {                          \
        int64_t word = 0;                                                                          \
        if (LIKELY(are_integers(left, right) &&                                                    \
                   word_operate(op, left.integer, right.integer, &word)))                          \
            return value_integer(word);                                                            \
        return squall_operate_on_two(machine, op, left, right);                                    \
    }

SQUALL_ARITHMETIC(squall_add, OP_ADD)
SQUALL_ARITHMETIC(squall_subtract, OP_SUBTRACT)
SQUALL_ARITHMETIC(squall_multiply, OP_MULTIPLY)

#define SQUALL_COMPARISON(name, op, sign)                                                          \
    SQUALL_INLINE Value name(Machine *machine, Value left, Value right) {                          \
        if (LIKELY(are_integers(left, right)))                                                     \
            return value_boolean(left.integer sign right.integer);                                 \
        return squall_operate_on_two(machine, op, left, right);                                    \
    }

SQUALL_COMPARISON(squall_equal, OP_EQUAL, ==)
SQUALL_COMPARISON(squall_unequal, OP_UNEQUAL, !=)
SQUALL_COMPARISON(squall_less, OP_LESS, <)
SQUALL_COMPARISON(squall_greater, OP_GREATER, >)
SQUALL_COMPARISON(squall_at_most, OP_AT_MOST, <=)
SQUALL_COMPARISON(squall_at_least, OP_AT_LEAST, >=)

SQUALL_INLINE Value squall_divide(Machine *machine, Value left, Value right) {
    return squall_operate_on_two(machine, OP_DIVIDE, left, right);
}

SQUALL_INLINE Value squall_get(Machine *machine, Value collection, Value key) {
    if (LIKELY(is_index(collection, key)))
        return list_of(collection)->items[key.integer];
    return squall_operate_on_two(machine, OP_GET, collection, key);
}

SQUALL_INLINE Value squall_set(Machine *machine, Value collection, Value key, Value item) {
    if (LIKELY(is_own_index(collection, key) && !value_is_error(item)))
        return list_of(collection)->items[key.integer] = item;
    return squall_operate(machine, OP_SET_ITEM, (Value[]){collection, key, item}, 3);
}

SQUALL_INLINE Value squall_swap(Machine *machine, Value list, Value first, Value second) {
    if (LIKELY(swap_in_place(list, first, second)))
        return list;
    return squall_operate(machine, OP_SWAP, (Value[]){list, first, second}, 3);
}

SQUALL_INLINE Range squall_range(Value source) {
    return *(const Range *)source.object;
}

#endif
