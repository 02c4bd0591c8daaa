// The constants of the logical form, as ir/core/operators.def declares them.
#ifndef IR_CORE_OPERATORS_H
#define IR_CORE_OPERATORS_H

#include "ir/core/rdf.h"

typedef enum {
#define OPERATOR(NAME, ...) OP_##NAME,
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
    TRAIT_TOTAL = 1 << 9,         // has no error unless an argument has
    TRAIT_LAZY = 1 << 10,         // may have a value though an argument has none
    TRAIT_VOLATILE = 1 << 11,     // has an effect, or gives another value at each call
    TRAIT_COMPARISON = 1 << 12,   // =, != and the orderings
    TRAIT_ORDERING = 1 << 13,     // <, >, <= and >=
    TRAIT_ARITHMETIC = 1 << 14,   // of numbers, gives a number of the type that they promote to
    TRAIT_CHOICE = 1 << 15,       // gives one of its arguments
    TRAIT_HIGHER_ORDER = 1 << 16, // calls its first argument with the items of a collection
    TRAIT_LIBRARY = 1 << 17,      // LDScript has it in xt:
    TRAIT_MUTATES = 1 << 18,      // changes a list or a map in place
    TRAIT_READS_STORE = 1 << 19,
};

// The type of an argument or a result: a set of sorts, the Kinds of a value, and the flags below.
// ir/core/operators/type_notation.h has the other sorts.
typedef uint64_t TermType;

#define SORT(number) ((TermType)1 << (28 + (number)))
#define SORTS_ALL (~(SORT(0) - 1))
#define SORT_CONSTANT SORT(0)
#define SORT_VARIABLE SORT(1)
#define SORT_EXPRESSION SORT(2) // one of SPARQL's
#define SORT_SCRIPT SORT(3)     // an expression that only a script has, such as a lambda
#define SORT_BINDER SORT(4)
#define SORT_FORMULA SORT(5)
#define SORTS_VALUE (SORT_CONSTANT | SORT_VARIABLE | SORT_EXPRESSION)
#define SORTS_SCRIPT (SORTS_VALUE | SORT_SCRIPT | TYPE_NESTS)

enum {
    TYPE_OPTIONAL = 1 << 20,
    TYPE_MANY = 1 << 21,
    TYPE_LIST = 1 << 22,   // a `list` of such terms
    TYPE_NESTS = 1 << 23,  // such a term, or a `list` of them to any depth
    TYPE_LAMBDA = 1 << 24, // a `lambda` with such a body
    TYPE_VARIABLE = 1 << 25,
    TYPE_PROPERTY = 1 << 26, // an IRI here names a property
    TYPE_CLASS = 1 << 27,    // or a class
};

// Arrays, not pointers: the table then needs no relocation when a program starts.
typedef struct {
    char name[16], spelling[16];
    uint32_t traits;
    TermType types[11]; // the result's, each argument's, and then 0
} OperatorInfo;

extern const OperatorInfo operators[OPERATOR_COUNT];

static inline bool operator_has(Operator op, unsigned traits) {
    return operators[op].traits & traits;
}

// The function or aggregate that SPARQL spells so, in any case; otherwise OP_NOTHING.
Operator operator_named(Text spelling);
bool operator_takes(Operator op, size_t argument_count);
// 0 for an argument that it does not take.
TermType argument_type(Operator op, size_t index);

// These two are 0 for what is no value.
static inline Kinds argument_kinds(Operator op, size_t index) {
    return argument_type(op, index) & KINDS_ALL;
}

static inline Kinds result_kinds(Operator op) {
    return operators[op].types[0] & KINDS_ALL;
}

#endif
