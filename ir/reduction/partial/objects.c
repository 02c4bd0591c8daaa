// Follows objects through a query's variables. To SPARQL's operators an object is an error.
#include "ir/reduction/partial/objects.h"

#include "ir/reduction/partial/partial.h"

bool may_be_object(const Objects *objects, const Term *expression) {
    if (is_variable(expression))
        return set_has(&objects->variables, expression);
    if (expression->op == OP_INVOKE || expression->op == OP_COLLECT)
        return true;
    if (result_kinds(expression->op) == KINDS_ANY)
        FOR_ARGUMENTS (argument, expression)
            if (may_be_object(objects, argument))
                return true;
    return false;
}

Term *noting_objects(Objects *objects, Term *clause) {
    if (may_be_object(objects, clause->arguments[0]))
        for (size_t i = 1; i < clause->count; i++)
            if (is_variable(clause->arguments[i]))
                set_add(objects->context, &objects->variables, clause->arguments[i]);
    return clause;
}

// A query's pattern comes before its columns.
static void note_all(Objects *objects, Term *term) {
    for (size_t i = 0; i < term->count; i++)
        note_all(objects, term->arguments[term->op == OP_QUERY ? (i + 1) % term->count : i]);
    if (term->op == OP_BIND || term->op == OP_AS || term->op == OP_UNNEST)
        noting_objects(objects, term);
}

static bool handles_object(const Objects *objects, const Term *term) {
    static const Operator takers[] = {OP_EQUAL,  OP_UNEQUAL,  OP_IN,         OP_NOT_IN,
                                      OP_STR,    OP_DATATYPE, OP_LANG,       OP_SAME_TERM,
                                      OP_IS_IRI, OP_IS_BLANK, OP_IS_LITERAL, OP_IS_NUMERIC};
    for (size_t i = 0; i < COUNT_OF(takers); i++)
        if (term->op == takers[i])
            FOR_ARGUMENTS (argument, term)
                if (may_be_object(objects, argument))
                    return true;
    return false;
}

static Term *as_invoke(Context *context, const Term *term) {
    Terms parameters = {0};
    Terms parts = {0};
    FOR_ARGUMENTS (argument, term)
        terms_add(context, &parameters, term_new_variable(context, argument->span));
    terms_add(
        context, &parts,
        term_lambda(context, parameters, term_new(context, term->op, term->span, parameters)));
    terms_add_all(context, &parts, arguments_of(term));
    return term_new(context, OP_INVOKE, term->span, parts);
}

static Term *defer_in_function(void *state, Term *term);

static Term *defer_in_query(void *state, Term *term) {
    Objects *objects = state;
    bool is_deferred = handles_object(objects, term);
    term = term_map(objects->context, term,
                    term->op == OP_LAMBDA ? defer_in_function : defer_in_query, objects);
    return is_deferred ? as_invoke(objects->context, term) : term;
}

static Term *defer_in_function(void *state, Term *term) {
    Objects *objects = state;
    bool is_sparql = term->op == OP_QUERY || term->op == OP_GROUP;
    return term_map(objects->context, term, is_sparql ? defer_in_query : defer_in_function,
                    objects);
}

Term *defer_objects(Context *context, Term *script) {
    Objects objects = {.context = context};
    note_all(&objects, script);
    return defer_in_function(&objects, script);
}
