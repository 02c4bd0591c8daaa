// Finding the operator that an IRI names.
#include "ir/core/script.h"

#include "support/arena.h"

// The names that are not an operator's spelling, as that is a sign, or as Corese has two.
static const struct {
    char iri[sizeof RQ "isWellFormed"];
    Operator op;
} aliases[] = {
    {RQ "plus", OP_ADD},
    {RQ "minus", OP_SUBTRACT},
    {RQ "mult", OP_MULTIPLY},
    {RQ "divis", OP_DIVIDE},
    {RQ "divide", OP_DIVIDE},
    {RQ "eq", OP_EQUAL},
    {RQ "equal", OP_EQUAL},
    {RQ "ne", OP_UNEQUAL},
    {RQ "diff", OP_UNEQUAL},
    {RQ "lt", OP_LESS},
    {RQ "le", OP_AT_MOST},
    {RQ "gt", OP_GREATER},
    {RQ "ge", OP_AT_LEAST},
    {RQ "and", OP_BOTH},
    {RQ "or", OP_EITHER},
    {RQ "not", OP_IS_FALSE},
    {RQ "in", OP_IN},
    {RQ "power", OP_POWER},
    {RQ "error", OP_ERROR},
    {RQ "funcall", OP_APPLY},
    {RQ "mapfindlist", OP_MAP_SELECT},
    {RQ "list", OP_LIST},
    {RQ "isList", OP_IS_LIST},
    {RQ "isExtension", OP_IS_EXTENSION},
    {RQ "isWellFormed", OP_IS_WELL_FORMED},
    {XT "list", OP_LIST},
    {XT "iterate", OP_IOTA},
    {XT "property", OP_PREDICATE},
    {CORESE "kgram/display", OP_DISPLAY},
};

static Operator built_in_operator(Text name) {
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_HIGHER_ORDER) &&
            text_equal_ignoring_case(name, text_of(operators[op].spelling)))
            return op;
    Operator op = operator_named(name);
    return operator_has(op, TRAIT_FUNCTION) ? op : OP_NOTHING;
}

static Operator library_operator(Text name) {
    for (Operator op = 0; op < OPERATOR_COUNT; op++)
        if (operator_has(op, TRAIT_LIBRARY) &&
            text_equal_ignoring_case(name, text_of(operators[op].spelling + strlen("xt:"))))
            return op;
    return OP_NOTHING;
}

Operator script_operator(Text iri) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (text_equal_ignoring_case(iri, text_of(aliases[i].iri)))
            return aliases[i].op;
    if (text_starts_with(iri, TEXT(RQ)))
        return built_in_operator(text_slice(iri, strlen(RQ), iri.length));
    if (text_starts_with(iri, TEXT(XT)))
        return library_operator(text_slice(iri, strlen(XT), iri.length));
    return OP_NOTHING;
}

bool script_operator_takes(Operator op, size_t argument_count) {
    if (op == OP_APPLY)
        return argument_count;
    return op == OP_ADD || op == OP_MULTIPLY || operator_takes(op, argument_count);
}
