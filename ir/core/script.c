// Finding the operator that an IRI names.
#include "ir/core/script.h"

#include "support/arena.h"

// SPARQL's operators have signs, not names.
static const struct {
    char name[sizeof "divide"];
    Operator op;
} signs[] = {
    {"plus", OP_ADD},      {"minus", OP_SUBTRACT}, {"mult", OP_MULTIPLY}, {"divis", OP_DIVIDE},
    {"divide", OP_DIVIDE}, {"eq", OP_EQUAL},       {"ne", OP_UNEQUAL},    {"lt", OP_LESS},
    {"le", OP_AT_MOST},    {"gt", OP_GREATER},     {"ge", OP_AT_LEAST},   {"and", OP_BOTH},
    {"or", OP_EITHER},     {"not", OP_IS_FALSE},   {"in", OP_IN},         {"power", OP_POWER},
    {"error", OP_ERROR},
};

static Operator sparql_operator(Text name) {
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_equal_ignoring_case(name, text_of(signs[i].name)))
            return signs[i].op;
    if (text_equal_ignoring_case(name, TEXT("isExtension")))
        return OP_IS_EXTENSION;
    Operator op = operator_named(name);
    return operator_has(op, TRAIT_FUNCTION) ? op : OP_NOTHING;
}

static Operator library_operator(Text name) {
    if (text_equal_ignoring_case(name, TEXT("list")))
        return OP_LIST;
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_LIBRARY) &&
            text_equal_ignoring_case(name, text_of(operators[op].spelling + strlen("xt:"))))
            return op;
    return OP_NOTHING;
}

Operator script_operator(Text iri) {
    if (text_starts_with(iri, TEXT(RQ)))
        return sparql_operator(text_slice(iri, strlen(RQ), iri.length));
    if (text_starts_with(iri, TEXT(XT)))
        return library_operator(text_slice(iri, strlen(XT), iri.length));
    return OP_NOTHING;
}

bool script_operator_takes(Operator op, size_t argument_count) {
    return op == OP_ADD || op == OP_MULTIPLY || operator_takes(op, argument_count);
}
