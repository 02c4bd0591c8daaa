// XSD's numbers. Integers and decimals are exact at any size. Arguments must have been through
// `value_plain`.
#ifndef IR_VALUES_NUMBER_H
#define IR_VALUES_NUMBER_H

#include "ir/values/value.h"

typedef enum { NUMBER_INTEGER, NUMBER_DECIMAL, NUMBER_FLOAT, NUMBER_DOUBLE } NumberType;
typedef enum { ORDER_LESS = -1, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE } Order;

#define ORDER_OF(left, right) ((Order)(((left) > (right)) - ((left) < (right))))

static inline bool is_number(Value value) {
    return value.tag >= VALUE_INTEGER && value.tag <= VALUE_DOUBLE;
}

static inline double reals_operate(Operator op, double left, double right) {
    return op == OP_ADD        ? left + right
           : op == OP_SUBTRACT ? left - right
           : op == OP_MULTIPLY ? left * right
                               : left / right;
}

NumberType number_type(Value number);
// An error unless the text is a lexical form of the type.
Value number_parse(Arena *arena, NumberType type, Text text);
// The canonical form, which is also what XPath's cast to a string gives.
Text number_text(Arena *arena, Value number);
Value number_convert(Arena *arena, Value number, NumberType type);
double number_to_double(Value number);
// As `value_footprint` and `value_place`.
size_t number_footprint(Value number);
Value number_place(void *memory, Value number);
// About how many digits an exact number has, written out.
size_t number_size(Value number);
// A big number's coefficient modulo a prime, for hashing.
uint64_t number_residue(Value big);

// ORDER_NONE if either is NaN.
Order number_compare(Value left, Value right);
// OP_ADD, OP_SUBTRACT, OP_MULTIPLY or OP_DIVIDE
Value number_operate(Arena *arena, Operator op, Value left, Value right);
// Exact if the base is, and the exponent is a VALUE_INTEGER; otherwise a double.
Value number_power(Arena *arena, Value base, Value exponent);
// An estimate of the number of digits in that power.
double number_power_size(Value base, Value exponent);
// OP_POSITIVE, OP_NEGATIVE, OP_ABS, OP_ROUND, OP_CEIL or OP_FLOOR
Value number_adjust(Arena *arena, Operator op, Value number);

#endif
