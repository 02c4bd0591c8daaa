// The constants of the logical form, as ir/core/operators.def declares them.
#ifndef IR_CORE_OPERATORS_H
#define IR_CORE_OPERATORS_H

#include "ir/core/rdf.h"

typedef enum {
#define OPERATOR(NAME, name, spelling, type, traits) OP_##NAME,
#include "ir/core/operators.def"
#undef OPERATOR
    OPERATOR_COUNT
} Operator;

enum {
    TRAIT_LEVEL = 7, // a mask: how tightly an operator of paths or expressions binds
    TRAIT_CONNECTIVE = 1 << 3,
    TRAIT_PATH = 1 << 4,
    TRAIT_EXPRESSION = 1 << 5,
    TRAIT_INFIX = 1 << 6,
    TRAIT_FUNCTION = 1 << 7,
    TRAIT_AGGREGATOR = 1 << 8,
    TRAIT_TOTAL = 1 << 9,     // has no error unless an argument has
    TRAIT_LAZY = 1 << 10,     // may have a value though an argument has none
    TRAIT_VOLATILE = 1 << 11, // gives another value at each call
};

// Arrays, not pointers: the table then costs nothing when a program starts.
typedef struct {
    char name[16], spelling[16], type[14];
    uint16_t traits;
} OperatorInfo;

extern const OperatorInfo operators[OPERATOR_COUNT];

static inline bool operator_has(Operator op, unsigned traits) {
    return operators[op].traits & traits;
}

// The function or aggregate that SPARQL spells so, in any case; otherwise OP_NOTHING.
Operator operator_named(Text spelling);
bool operator_takes(Operator op, size_t argument_count);
// Letters of the operator's type. An argument that it does not take has the letter 0.
char operator_argument(Operator op, size_t index);
char operator_result(Operator op);
// The kinds of a value's letter; 0 for any other letter.
Kinds letter_kinds(char letter);

#endif
