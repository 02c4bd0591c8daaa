// Reading the table of operators.
#include "ir/core/operators.h"

#include "ir/core/operators/type_notation.h"

#define SPREAD(...) __VA_ARGS__

const OperatorInfo operators[OPERATOR_COUNT] = {
#define OPERATOR(NAME, name, spelling, arguments, result, traits)                                  \
    {name, spelling, traits, {result, SPREAD arguments}},
#include "ir/core/operators.def"
#undef OPERATOR
};

Operator operator_named(Text spelling) {
    if (text_equal_ignoring_case(spelling, TEXT("URI")))
        return OP_IRI;
    if (text_equal_ignoring_case(spelling, TEXT("isURI")))
        return OP_IS_IRI;
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_FUNCTION | TRAIT_AGGREGATOR) &&
            text_equal_ignoring_case(spelling, text_of(operators[op].spelling)))
            return op;
    return OP_NOTHING;
}

TermType argument_type(Operator op, size_t index) {
    const TermType *type = &operators[op].types[1];
    for (; index && *type && !(*type & TYPE_MANY); index--)
        type++;
    return *type;
}

bool operator_takes(Operator op, size_t argument_count) {
    TermType next = argument_type(op, argument_count);
    return (!next || next & (TYPE_OPTIONAL | TYPE_MANY)) &&
           (!argument_count || argument_type(op, argument_count - 1));
}
