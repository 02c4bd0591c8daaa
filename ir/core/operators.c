// Reading the table of operators.
#include "ir/core/operators.h"

#define LEVEL(level) (level)
#define CONNECTIVE TRAIT_CONNECTIVE
#define PATH TRAIT_PATH
#define EXPRESSION TRAIT_EXPRESSION
#define INFIX (TRAIT_EXPRESSION | TRAIT_INFIX)
#define FUNCTION (TRAIT_EXPRESSION | TRAIT_FUNCTION)
#define AGGREGATOR (TRAIT_EXPRESSION | TRAIT_AGGREGATOR)
#define TOTAL TRAIT_TOTAL
#define LAZY TRAIT_LAZY
#define VOLATILE TRAIT_VOLATILE

const OperatorInfo operators[OPERATOR_COUNT] = {
#define OPERATOR(NAME, name, spelling, type, traits) {name, spelling, type, traits},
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

char operator_argument(Operator op, size_t index) {
    for (const char *type = operators[op].type; *type != ':'; type += type[1] == '?' ? 2 : 1)
        if (type[1] == '*' || index-- == 0)
            return *type;
    return 0;
}

bool operator_takes(Operator op, size_t argument_count) {
    size_t required = 0;
    for (const char *type = operators[op].type; *type != ':'; type++)
        required = *type == '?' || *type == '*' ? required - 1 : required + 1;
    return argument_count >= required &&
           (!argument_count || operator_argument(op, argument_count - 1));
}

char operator_result(Operator op) {
    return strchr(operators[op].type, ':')[1];
}

Kinds letter_kinds(char letter) {
    static const char letters[] = "vrulxsnibdt";
    static const Kinds kinds[] = {
        KINDS_ANY,    KINDS_RESOURCE, KIND_IRI,     KINDS_LITERAL, KINDS_LITERAL | KIND_IRI,
        KINDS_TEXT,   KINDS_NUMBER,   KIND_INTEGER, KIND_BOOLEAN,  KINDS_MOMENT | KIND_OTHER,
        KIND_DURATION};
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? kinds[found - letters] : 0;
}
