// Finds the columns in which Virtuoso's 1 and 0 stand for true and false.
#include "runtime/endpoint/virtuoso.h"

enum { DEEPEST_DEFINITION = 8 };

typedef struct {
    size_t booleans, others;
} BooleanSearch;

static bool holds_boolean(const Term *query, const Variable *variable, size_t depth);

static bool is_boolean(const Term *query, const Term *expression, size_t depth) {
    Operator op = expression->op;
    if (op == OP_VARIABLE)
        return holds_boolean(query, expression->variable, depth + 1);
    if (op == OP_RDF)
        return rdf_kinds(expression->rdf) == KIND_BOOLEAN;
    if (op == OP_CALL)
        return is_iri(expression->arguments[0], TEXT(XSD "boolean"));
    if (!operator_has(op, TRAIT_CHOICE))
        return result_kinds(op) == KIND_BOOLEAN;
    for (size_t i = op == OP_IF; i < expression->count; i++)
        if (!is_boolean(query, expression->arguments[i], depth))
            return false;
    return true;
}

static void count_definitions(const Term *query, const Term *term, const Variable *variable,
                              size_t depth, BooleanSearch *found) {
    bool binds = term->op == OP_AS || term->op == OP_BIND;
    if (binds && term->arguments[1]->variable == variable)
        ++*(is_boolean(query, term->arguments[0], depth) ? &found->booleans : &found->others);
    for (size_t i = 0; term->op == OP_VALUES && i < term->arguments[0]->count; i++)
        for (size_t row = 1; row < term->count; row++) {
            const Term *value = term->arguments[row]->arguments[i];
            if (term->arguments[0]->arguments[i]->variable == variable && value->op == OP_RDF)
                ++*(is_boolean(query, value, depth) ? &found->booleans : &found->others);
        }
    FOR_ARGUMENTS (argument, term)
        count_definitions(query, argument, variable, depth, found);
}

static bool holds_boolean(const Term *query, const Variable *variable, size_t depth) {
    BooleanSearch found = {0};
    if (depth < DEEPEST_DEFINITION)
        count_definitions(query, query, variable, depth, &found);
    return found.booleans && !found.others;
}

bool virtuoso_garbles_boolean(const Term *query, const Variable *variable) {
    return holds_boolean(query, variable, 0);
}
