// A variable has the kinds that all the elements of a group allow, in any of the groups that bind
// it. The outermost group has the last word.
#include "frontends/sparql/kinds.h"

#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/vocabulary/schema.h"

typedef struct {
    Program *program;
    InvokeKinds *invoke_kinds;
    void *state;
    Kinds *within;  // by variable number: within the group at hand
    bool *is_bound; // likewise: by a group so far
} Finder;

static Kinds union_of(const Kinds *kinds, size_t first, size_t count) {
    Kinds all = 0;
    for (size_t i = first; i < count; i++)
        all |= kinds[i];
    return all;
}

// The least type of number to which both promote.
static Kinds promoted(Kinds kinds) {
    kinds &= KINDS_NUMBER;
    return kinds & KIND_FRACTION ? kinds | KIND_INTEGER : kinds;
}

Kinds operation_kinds(const Term *operation, const Kinds *arguments) {
    Kinds all = union_of(arguments, operation->op == OP_IF, operation->count);
    switch (operation->op) {
    case OP_IF:
    case OP_COALESCE:
    case OP_MIN:
    case OP_MAX:
    case OP_SAMPLE:
        return all;
    case OP_ADD:
    case OP_SUBTRACT:
        return kinds_within(arguments[0], KINDS_NUMBER) || kinds_within(arguments[1], KINDS_NUMBER)
                   ? promoted(all)
                   : KINDS_LITERAL;
    case OP_MULTIPLY:
    case OP_NEGATIVE:
    case OP_POSITIVE:
    case OP_ABS:
    case OP_SUM:
        return promoted(all) | (operation->op == OP_SUM ? KIND_INTEGER : 0);
    case OP_DIVIDE:
    case OP_AVG:
        return promoted(all | KIND_FRACTION);
    case OP_STR:
    case OP_LANG:
        return KIND_STRING;
    case OP_CALL:
        if (text_starts_with(operation->arguments[0]->rdf->text, TEXT(XSD)))
            return datatype_kinds(operation->arguments[0]->rdf->text);
        return KINDS_ANY;
    default:
        return result_kinds(operation->op);
    }
}

static Kinds variable_kinds(const Finder *finder, const Variable *variable, uint32_t mark) {
    return variable->mark == mark ? finder->within[variable->number] : variable->expected;
}

static Kinds expression_kinds(const Finder *finder, Term *term, uint32_t mark) {
    if (is_variable(term))
        return variable_kinds(finder, term->variable, mark);
    if (term->op == OP_RDF)
        return rdf_kinds(term->rdf);
    if (term->op == OP_INVOKE || term->op == OP_COLLECT)
        return finder->invoke_kinds(finder->state, term);
    if (!operator_has(term->op, TRAIT_EXPRESSION))
        return 0;
    Kinds *arguments = NEW_ARRAY(&finder->program->context->scratch, Kinds, term->count + 1);
    for (size_t i = 0; i < term->count; i++)
        arguments[i] = expression_kinds(finder, term->arguments[i], mark);
    return operation_kinds(term, arguments);
}

// The variables that one group binds.
typedef struct {
    const Finder *finder;
    Scope scope;
} Bindings;

static void narrow(Bindings *bindings, Term *term, Kinds kinds) {
    if (!is_variable(term))
        return;
    Kinds *within = &bindings->finder->within[term->variable->number];
    *within = scope_has(&bindings->scope, term) ? *within & kinds : kinds;
    scope_add(&bindings->scope, term);
}

static void bind_triple(Bindings *bindings, Term *const *parts) {
    Kinds range = schema_entry(bindings->finder->program->settings->schema, parts[1]).range;
    narrow(bindings, parts[0], operator_has(parts[1]->op, TRAIT_PATH) ? KINDS_ANY : KINDS_RESOURCE);
    narrow(bindings, parts[1], KIND_IRI);
    narrow(bindings, parts[2], range ? range : KINDS_ANY);
}

// UNDEF leaves a variable to the other elements.
static void bind_values(Bindings *bindings, const Term *values) {
    for (size_t column = 0; column < values->arguments[0]->count; column++) {
        Kinds kinds = 0;
        for (size_t row = 1; row < values->count; row++) {
            const Term *cell = values->arguments[row]->arguments[column];
            kinds |= cell->op == OP_RDF ? rdf_kinds(cell->rdf) : KINDS_ANY;
        }
        narrow(bindings, values->arguments[0]->arguments[column], kinds);
    }
}

static void bind_element(Bindings *bindings, const Term *element) {
    Term *const *parts = element->arguments;
    if (element->op == OP_TRIPLE)
        bind_triple(bindings, parts);
    else if (element->op == OP_VALUES)
        bind_values(bindings, element);
    else if (element->op == OP_GRAPH)
        narrow(bindings, parts[0], KINDS_RESOURCE);
    else if (element->op == OP_BIND || element->op == OP_AS)
        narrow(bindings, parts[1],
               expression_kinds(bindings->finder, parts[0], bindings->scope.mark));
}

static void apply_test(Bindings *bindings, const Term *test) {
    Kinds kinds = test->op == OP_IS_IRI       ? KIND_IRI
                  : test->op == OP_IS_BLANK   ? KIND_BLANK
                  : test->op == OP_IS_LITERAL ? KINDS_LITERAL
                  : test->op == OP_IS_NUMERIC ? KINDS_NUMBER
                                              : 0;
    if (kinds && is_variable(test->arguments[0]) && scope_has(&bindings->scope, test->arguments[0]))
        narrow(bindings, test->arguments[0], kinds);
    if (test->op == OP_FILTER || test->op == OP_BOTH)
        FOR_ARGUMENTS (part, test)
            apply_test(bindings, part);
}

static void bind_all(const Finder *finder, const Term *group, bool is_outermost) {
    Bindings bindings = {finder, scope_new(finder->program->context)};
    FOR_ARGUMENTS (element, group)
        bind_element(&bindings, element);
    FOR_ARGUMENTS (element, group)
        apply_test(&bindings, element);
    FOR_TERMS (occurrence, bindings.scope.found) {
        Variable *variable = occurrence->variable;
        Kinds others = finder->is_bound[variable->number] && !is_outermost ? variable->expected : 0;
        variable->expected = others | finder->within[variable->number];
        finder->is_bound[variable->number] = true;
    }
}

static void find(const Finder *finder, Term *term, bool is_outermost) {
    if (term->op == OP_QUERY) {
        find(finder, term->arguments[QUERY_WHERE], is_outermost);
        bind_all(finder, term, false);
        bind_all(finder, term->arguments[QUERY_GROUP_BY], false);
        if (term->arguments[QUERY_FORM]->op == OP_SELECT)
            bind_all(finder, term->arguments[QUERY_FORM], is_outermost);
    } else if (term->op == OP_MODIFY) {
        find(finder, term->arguments[MODIFY_WHERE], false);
    } else if (term->op != OP_LAMBDA) {
        FOR_ARGUMENTS (argument, term)
            find(finder, argument, false);
        if (term->op == OP_GROUP)
            bind_all(finder, term, is_outermost);
    }
}

void sparql_infer(Program *program) {
    sparql_find_kinds(program, program->term, NULL, NULL);
}

void sparql_find_kinds(Program *program, Term *sparql, InvokeKinds *invoke_kinds, void *state) {
    Context *context = program->context;
    Finder finder = {program, invoke_kinds, state,
                     NEW_ARRAY(&context->scratch, Kinds, context->variable_count + 1),
                     NEW_ARRAY(&context->scratch, bool, context->variable_count + 1)};
    find(&finder, sparql, true);
    arena_reset(&context->scratch);
}
