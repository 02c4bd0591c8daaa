// Type inference with subtyping. A type is a set of kinds; each conjunct is a constraint that
// narrows the variables of its own conjunction. Constraints that cannot be met are warned of.
#include "ir/infer.h"

#include "ir/logic.h"
#include "ir/passes.h"
#include "ir/schema.h"
#include "support/diagnostics.h"

// A chain of definitions longer than this keeps wider types, which is safe.
enum { ROUNDS = 2 };

typedef struct {
    Program *program;
    uint32_t depth; // of the conjunction; a variable's is in its `slot`
    bool reports;
} Solver;

// With `expected`, the kinds on data that keep to the schema.
static Kinds kinds_with(const Term *value, bool expected) {
    if (is_variable(value))
        return expected ? value->variable->expected : value->variable->kinds;
    if (value->op == OP_RDF)
        return rdf_kinds(value->rdf);
    if (value->op == OP_CALL && is_rdf(value->arguments[0], RDF_IRI) &&
        text_starts_with(value->arguments[0]->rdf->text, TEXT(XSD)))
        return datatype_kinds(value->arguments[0]->rdf->text);
    if (value->op == OP_ADD || value->op == OP_SUBTRACT || value->op == OP_MULTIPLY) {
        Kinds left = kinds_with(value->arguments[0], expected);
        Kinds right = kinds_with(value->arguments[1], expected);
        if (kinds_within(left | right, KINDS_NUMBER))
            return left | right | KIND_INTEGER;
    }
    Kinds kinds = letter_kinds(operator_result(value->op));
    return kinds ? kinds : KINDS_ANY;
}

Kinds kinds_of(const Term *value) {
    return kinds_with(value, false);
}

static bool is_ordering(Operator op) {
    return op == OP_LESS || op == OP_GREATER || op == OP_AT_MOST || op == OP_AT_LEAST;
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
           ((is_equality || is_ordering(value->op)) &&
            (kinds_within(all, KINDS_NUMBER) || all == KIND_STRING));
}

// The kinds that a value of these kinds can be compared with.
static Kinds comparable_with(Kinds kinds) {
    static const Kinds families[] = {KINDS_NUMBER, KINDS_TEXT, KIND_DATE | KIND_DATE_TIME};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        kinds |= kinds & families[i] ? families[i] : 0;
    // An engine may know a datatype that we do not.
    return kinds | (kinds & KINDS_LITERAL ? KIND_OTHER : 0) |
           (kinds & KIND_OTHER ? KINDS_LITERAL & ~KINDS_TEXT : 0);
}

// A constraint that contradicts what is expected is reported, and leaves the expectation alone.
static void narrow(const Solver *solver, const Term *value, Kinds kinds, Kinds expected) {
    if (!is_variable(value) || value->variable->slot != solver->depth)
        return;
    Variable *variable = value->variable;
    variable->kinds &= kinds;
    if (variable->expected & kinds & expected)
        variable->expected &= kinds & expected;
}

static Text description_of(const Solver *solver, const Term *value) {
    Context *context = solver->program->context;
    const char *type = kinds_name(kinds_with(value, true));
    if (value->op == OP_RDF)
        return text_format(&context->arena, "%s (%s)", diagnostic_quote(context, value->span).bytes,
                           type);
    Text noun = is_variable(value) ? value->variable->hint : text_of(operators[value->op].name);
    return text_format(&context->arena, "%s%.*s (%s)", noun.length ? "the " : "a value",
                       TEXT_ARGUMENTS(noun), type);
}

static void compare(const Solver *solver, const Term *comparison) {
    const Term *left = comparison->arguments[0];
    const Term *right = comparison->arguments[1];
    Kinds allowed = is_ordering(comparison->op) ? KINDS_LITERAL : KINDS_ANY;
    if (solver->reports &&
        !(comparable_with(kinds_with(left, true)) & kinds_with(right, true) & allowed))
        report_warning(solver->program->context, comparison->span,
                       "%s cannot be compared with %s, so this never holds",
                       description_of(solver, left).bytes, description_of(solver, right).bytes);
}

// An expression that has a value has arguments of the right kinds.
static void constrain_expression(const Solver *solver, const Term *value, bool is_needed) {
    if (is_ordering(value->op) || value->op == OP_EQUAL)
        compare(solver, value);
    is_needed &= !operator_has(value->op, TRAIT_LAZY);
    for (size_t i = 0; i < value->count && is_expression(value); i++) {
        const Term *argument = value->arguments[i];
        Kinds kinds = letter_kinds(operator_argument(value->op, i));
        if (solver->reports && is_needed && operator_has(value->op, TRAIT_FUNCTION) &&
            !(kinds_with(argument, true) & kinds))
            report_warning(solver->program->context, value->span,
                           "%s takes %s, not %s, so this never holds", operators[value->op].name,
                           kinds_name(kinds & ~(Kinds)KIND_OTHER),
                           description_of(solver, argument).bytes);
        // Engines extend the kinds that their functions take, so these are only expected.
        if (is_needed)
            narrow(solver, argument, KINDS_ANY, kinds);
        constrain_expression(solver, argument, is_needed);
    }
}

static void constrain_test(const Solver *solver, const Term *test) {
    constrain_expression(solver, test, true);
    Kinds kinds = test->op == OP_IS_IRI       ? KIND_IRI
                  : test->op == OP_IS_BLANK   ? KIND_BLANK
                  : test->op == OP_IS_LITERAL ? KINDS_LITERAL
                  : test->op == OP_IS_NUMERIC ? KINDS_NUMBER
                                              : 0;
    if (kinds)
        narrow(solver, test->arguments[0], kinds, kinds);
    for (size_t i = 0; i < 2 && (is_ordering(test->op) || test->op == OP_EQUAL); i++) {
        Kinds other = kinds_with(test->arguments[!i], true);
        narrow(solver, test->arguments[i], KINDS_ANY,
               comparable_with(other) & (other | ~(Kinds)KIND_OTHER));
    }
}

static void check_names(const Solver *solver, const Term *path) {
    if (path->op == OP_RDF)
        schema_check_name(solver->program, path, false);
    FOR_ARGUMENTS (step, path)
        check_names(solver, step);
}

static void check_fact(const Solver *solver, const Term *fact, Kinds range) {
    const Term *property = fact->arguments[1];
    const Term *object = fact->arguments[2];
    check_names(solver, property);
    if (is_iri(property, TEXT(RDF "type")))
        schema_check_name(solver->program, object, true);
    if (object->op == OP_RDF && !(comparable_with(range) & kinds_of(object)))
        report_warning(solver->program->context, object->span,
                       "the range of '%s' is %s, which excludes %s",
                       diagnostic_quote(solver->program->context, property->span).bytes,
                       kinds_name(range), description_of(solver, object).bytes);
}

static void constrain_fact(const Solver *solver, const Term *fact) {
    const Schema *schema = solver->program->settings->schema;
    const Term *property = fact->arguments[1];
    const Term *object = fact->arguments[2];
    Kinds range = schema_entry(schema, property).range;
    if (!operator_has(property->op, TRAIT_PATH))
        narrow(solver, fact->arguments[0], KINDS_RESOURCE, KINDS_RESOURCE);
    narrow(solver, property, KIND_IRI, KIND_IRI);
    narrow(solver, object, KINDS_ANY, range ? range : KINDS_ANY);
    if (range && is_variable(object) && !object->variable->hint.length)
        object->variable->hint = iri_local_name(property->rdf->text);
    if (solver->reports && schema)
        check_fact(solver, fact, range ? range : KINDS_ANY);
}

static void refuse_subject(const Solver *solver, const Term *value) {
    Context *context = solver->program->context;
    report_error(context, value->span, "%s is a literal, so it cannot be a subject",
                 description_of(solver, value).bytes);
    report_help(context, "say the rest of the thing that it comes from, with 'that' or 'whose'");
}

static void constrain(Solver *solver, const Term *term);

static void constrain_inside(Solver *solver, const Term *term) {
    solver->depth++;
    constrain(solver, term);
    solver->depth--;
}

// Results are matched by value, so a variable that has one may be any kind of number.
static void constrain_result(const Solver *solver, const Term *result, Kinds kinds,
                             Kinds expected) {
    narrow(solver, result, comparable_with(kinds) & (kinds | ~(Kinds)KIND_OTHER), expected);
}

static void constrain_aggregate(Solver *solver, const Term *aggregate) {
    const Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    const Term *function = aggregate->arguments[AGGREGATE_FUNCTION];
    const Term *item = lambda->arguments[lambda->count - 2];
    constrain_inside(solver, lambda);
    const Term *model = operator_result(function->op) == 'v' ? item : function;
    constrain_result(solver, aggregate->arguments[AGGREGATE_RESULT], kinds_of(model),
                     kinds_with(model, true));
}

static void constrain_ranked(Solver *solver, const Term *ranked) {
    const Term *lambda = ranked->arguments[RANKED_CANDIDATES];
    constrain_inside(solver, lambda);
    for (size_t i = 0; i + 1 < lambda->count; i++)
        constrain_result(solver, ranked->arguments[RANKED_VALUES]->arguments[i],
                         kinds_of(lambda->arguments[i]), kinds_with(lambda->arguments[i], true));
}

static void constrain(Solver *solver, const Term *term) {
    switch (term->op) {
    case OP_LAMBDA:
        FOR_TERMS (parameter, parameters_of(term))
            parameter->variable->slot = solver->depth;
        constrain(solver, last_argument(term));
        break;
    case OP_FACT:
        constrain_fact(solver, term);
        break;
    case OP_HOLDS:
        constrain_test(solver, term->arguments[0]);
        break;
    case OP_SAME:
        if (solver->reports && !solver->depth &&
            kinds_within(kinds_of(term->arguments[1]), KINDS_LITERAL) &&
            is_expression(term->arguments[1]) &&
            kinds_within(term->arguments[0]->variable->expected, KINDS_RESOURCE) &&
            !term->arguments[0]->variable->kinds)
            refuse_subject(solver, term->arguments[1]);
        else
            compare(solver, term);
        constrain_expression(solver, term->arguments[1], true);
        for (size_t i = 0; i < 2; i++)
            constrain_result(solver, term->arguments[i], kinds_of(term->arguments[!i]),
                             kinds_with(term->arguments[!i], true));
        break;
    case OP_AGGREGATE:
        constrain_aggregate(solver, term);
        break;
    case OP_RANKED:
        constrain_ranked(solver, term);
        break;
    default:
        if (term->op == OP_IN_GRAPH)
            narrow(solver, term->arguments[0], KINDS_RESOURCE, KIND_IRI);
        // What a template inserts is no constraint on the data.
        bool is_apart =
            term->op == OP_NOT || term->op == OP_OR || term->op == OP_OPTION || term->op == OP_LIST;
        FOR_ARGUMENTS (argument, term)
            (is_apart ? constrain_inside : constrain)(solver, argument);
    }
}

static void forget(const Term *term) {
    if (is_variable(term))
        term->variable->kinds = term->variable->expected = KINDS_ANY;
    FOR_ARGUMENTS (argument, term)
        forget(argument);
}

void infer(Program *program) {
    Solver solver = {.program = program};
    forget(program->term);
    for (int round = 1; round <= ROUNDS; round++) {
        solver.reports = round == ROUNDS;
        constrain(&solver, program->term);
    }
}
