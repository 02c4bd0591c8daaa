// Types an expression by the table of operators, and by SPARQL's promotion of numbers.
#include "ir/types/typer.h"

#include "ir/core/logic.h"

// xsd:integer is a subtype of xsd:decimal.
static Kinds promoted(Kinds kinds) {
    return (kinds & KINDS_NUMBER) | (kinds & KIND_FRACTION ? KIND_INTEGER : 0);
}

// Dates and durations can be added too. The sum and the average of nothing are 0.
static Kinds arithmetic_kinds(Operator op, Kinds all, bool has_number) {
    if (result_kinds(op) == KINDS_LITERAL && !has_number)
        return KINDS_LITERAL;
    if (op == OP_DIVIDE || op == OP_AVG)
        return promoted(all | KIND_FRACTION);
    return promoted(op == OP_SUM ? all | KIND_INTEGER : all);
}

// The IRI of the datatype that a cast or STRDT gives, or NULL.
static const Term *datatype_given(const Term *value) {
    const Term *name = value->op == OP_CALL                         ? value->arguments[0]
                       : value->op == OP_STRDT && value->count == 2 ? value->arguments[1]
                                                                    : NULL;
    return name && is_rdf(name, RDF_IRI) && text_starts_with(name->rdf->text, TEXT(XSD)) ? name
                                                                                         : NULL;
}

Kinds expression_kinds(const Term *value, LeafKinds *leaf_kinds, void *state) {
    if (is_variable(value) || value->op == OP_RDF || value->op == OP_INVOKE)
        return leaf_kinds(state, value);
    const Term *datatype = datatype_given(value);
    if (!follows_arguments(value->op) || !value->count)
        return datatype ? datatype_kinds(datatype->rdf->text) : result_kinds(value->op);
    Kinds all = 0;
    bool has_number = false;
    for (size_t i = value->op == OP_IF; i < value->count; i++) {
        Kinds kinds = expression_kinds(value->arguments[i], leaf_kinds, state);
        all |= kinds;
        has_number |= kinds_within(kinds, KINDS_NUMBER);
    }
    return operator_has(value->op, TRAIT_CHOICE) ? all
                                                 : arithmetic_kinds(value->op, all, has_number);
}

// To SPARQL's operators, a script's object is a literal of another datatype.
Kinds comparable_with(Kinds kinds) {
    static const Kinds families[] = {KINDS_NUMBER, KINDS_TEXT, KIND_DATE | KIND_DATE_TIME,
                                     KINDS_OBJECT | KIND_OTHER};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        kinds |= kinds & families[i] ? families[i] : 0;
    return kinds | (kinds & KINDS_LITERAL ? KIND_OTHER : 0) |
           (kinds & KIND_OTHER ? KINDS_LITERAL & ~KINDS_TEXT : 0);
}

Kinds alike(Kinds kinds) {
    return comparable_with(kinds) & (kinds | ~(Kinds)(KIND_OTHER | KINDS_OBJECT));
}

void check_argument_count(Context *context, const Term *call, Text name) {
    if (operator_takes(call->op, call->count))
        return;
    size_t least = 0;
    while (!operator_takes(call->op, least))
        least++;
    const char *more = operator_takes(call->op, least + 2) ? " or more"
                       : operator_takes(call->op, least + 1)
                           ? text_format(&context->arena, " or %zu", least + 1).bytes
                           : "";
    report_error(context, call->span, "%.*s takes %zu%s argument%s, not %u", TEXT_ARGUMENTS(name),
                 least, more, least == 1 && !*more ? "" : "s", call->count);
}

static Kinds certain_kinds(void *unused, const Term *leaf) {
    (void)unused;
    return is_variable(leaf) ? leaf->variable->kinds : rdf_kinds(leaf->rdf);
}

Kinds kinds_of(const Term *value) {
    return expression_kinds(value, certain_kinds, NULL);
}

bool is_total(const Term *value) {
    if (value->op == OP_MATCHED || value->op == OP_UNMATCHED)
        return true;
    if (value->op == OP_COALESCE && value->count)
        return is_total(last_argument(value));
    FOR_ARGUMENTS (argument, value)
        if (!is_total(argument))
            return false;
    if (!is_expression(value) || operator_has(value->op, TRAIT_TOTAL) ||
        (value->op == OP_BNODE && !value->count))
        return true;
    Kinds all = 0;
    bool has_resource = false;
    FOR_ARGUMENTS (argument, value) {
        all |= kinds_of(argument);
        has_resource |= kinds_within(kinds_of(argument), KINDS_RESOURCE);
    }
    if (value->op == OP_EITHER || value->op == OP_BOTH || value->op == OP_IS_FALSE)
        return all == KIND_BOOLEAN;
    bool is_equality = value->op == OP_EQUAL || value->op == OP_UNEQUAL;
    return (is_equality && has_resource) ||
           ((is_equality || operator_has(value->op, TRAIT_ORDERING)) &&
            (kinds_within(all, KINDS_NUMBER) || all == KIND_STRING));
}
