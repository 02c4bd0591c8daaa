// Type inference for logic. Each conjunct gives the solver constraints on the variables of its own
// conjunction. Constraints that cannot be met are warned of.
#include "ir/types/infer.h"

#include "ir/core/logic.h"
#include "ir/passes.h"
#include "ir/types/solver.h"
#include "ir/vocabulary/schema.h"
#include "support/diagnostics.h"

typedef struct {
    Program *program;
    Solver certain;  // what holds whatever the data
    Solver expected; // what holds on data that keep to the schema
    uint32_t depth;  // of the conjunction; a variable's is in its `slot`
    bool may_warn;   // there is a test or an identity
    bool reports;    // the constraints are solved, and are now gone through for warnings
} Inference;

Kinds kinds_of(const Term *value) {
    return solved_kinds(value, true);
}

static Kinds expected_of(const Term *value) {
    return solved_kinds(value, false);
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

// The kinds that a value of these kinds can be compared with.
static Kinds comparable_with(Kinds kinds) {
    static const Kinds families[] = {KINDS_NUMBER, KINDS_TEXT, KIND_DATE | KIND_DATE_TIME};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        kinds |= kinds & families[i] ? families[i] : 0;
    // An engine may know a datatype that we do not.
    return kinds | (kinds & KINDS_LITERAL ? KIND_OTHER : 0) |
           (kinds & KIND_OTHER ? KINDS_LITERAL & ~KINDS_TEXT : 0);
}

// The same, but for datatypes that we do not know.
static Kinds alike(Kinds kinds) {
    return comparable_with(kinds) & (kinds | ~(Kinds)KIND_OTHER);
}

static void add(Inference *inference, bool is_certain, const Term *value, Constraint constraint) {
    if (inference->reports || !is_variable(value) || value->variable->slot != inference->depth)
        return;
    constraint.variable = value->variable;
    solver_add(is_certain ? &inference->certain : &inference->expected, constraint);
}

static void expect(Inference *inference, const Term *value, Kinds kinds) {
    add(inference, false, value, (Constraint){.kinds = kinds});
}

static void narrow(Inference *inference, const Term *value, Kinds kinds) {
    add(inference, true, value, (Constraint){.kinds = kinds});
    expect(inference, value, kinds);
}

static Text description_of(const Inference *inference, const Term *value) {
    Context *context = inference->program->context;
    const char *type = kinds_name(expected_of(value));
    if (value->op == OP_RDF)
        return text_format(&context->arena, "%s (%s)", diagnostic_quote(context, value->span).bytes,
                           type);
    Text noun = is_variable(value) ? value->variable->hint : text_of(operators[value->op].name);
    return text_format(&context->arena, "%s%.*s (%s)", noun.length ? "the " : "a value",
                       TEXT_ARGUMENTS(noun), type);
}

// Under a negation, the clause as the user wrote it may always hold.
static const char *consequence(const Inference *inference) {
    return inference->depth ? "" : ", so this never holds";
}

static void compare(const Inference *inference, const Term *comparison) {
    const Term *left = comparison->arguments[0];
    const Term *right = comparison->arguments[1];
    Kinds allowed = operator_has(comparison->op, TRAIT_ORDERING) ? KINDS_LITERAL : KINDS_ANY;
    if (inference->reports && !(comparable_with(expected_of(left)) & expected_of(right) & allowed))
        report_warning(inference->program->context, comparison->span,
                       "%s cannot be compared with %s%s", description_of(inference, left).bytes,
                       description_of(inference, right).bytes, consequence(inference));
}

// An expression that has a value has arguments of the right kinds.
static void constrain_expression(Inference *inference, const Term *value, bool is_needed) {
    if (operator_has(value->op, TRAIT_ORDERING) || value->op == OP_EQUAL)
        compare(inference, value);
    is_needed &= !operator_has(value->op, TRAIT_LAZY);
    for (size_t i = 0; i < value->count && is_expression(value); i++) {
        const Term *argument = value->arguments[i];
        Kinds kinds = argument_kinds(value->op, i);
        if (inference->reports && is_needed && operator_has(value->op, TRAIT_FUNCTION) &&
            !(expected_of(argument) & kinds))
            report_warning(inference->program->context, value->span, "%s takes %s, not %s%s",
                           operators[value->op].name, kinds_name(kinds & ~(Kinds)KIND_OTHER),
                           description_of(inference, argument).bytes, consequence(inference));
        // Engines extend the kinds that their functions take, so these are only expected.
        if (is_needed)
            expect(inference, argument, kinds);
        constrain_expression(inference, argument, is_needed);
    }
}

static void constrain_test(Inference *inference, const Term *test) {
    constrain_expression(inference, test, true);
    Kinds kinds = test->op == OP_IS_IRI       ? KIND_IRI
                  : test->op == OP_IS_BLANK   ? KIND_BLANK
                  : test->op == OP_IS_LITERAL ? KINDS_LITERAL
                  : test->op == OP_IS_NUMERIC ? KINDS_NUMBER
                                              : 0;
    if (kinds)
        narrow(inference, test->arguments[0], kinds);
    for (size_t i = 0; i < 2 && (operator_has(test->op, TRAIT_ORDERING) || test->op == OP_EQUAL);
         i++)
        add(inference, false, test->arguments[i],
            (Constraint){.kinds = KINDS_ANY, test->arguments[!i], alike});
}

static void check_names(const Inference *inference, const Term *path) {
    if (path->op == OP_RDF)
        schema_check_name(inference->program, path, false);
    FOR_ARGUMENTS (step, path)
        check_names(inference, step);
}

static void check_fact(const Inference *inference, const Term *fact, Kinds range) {
    const Term *property = fact->arguments[1];
    const Term *object = fact->arguments[2];
    check_names(inference, property);
    if (is_iri(property, TEXT(RDF "type")))
        schema_check_name(inference->program, object, true);
    if (object->op == OP_RDF && !(comparable_with(range) & kinds_of(object)))
        report_warning(inference->program->context, object->span,
                       "the range of '%s' is %s, which excludes %s",
                       diagnostic_quote(inference->program->context, property->span).bytes,
                       kinds_name(range), description_of(inference, object).bytes);
}

static void constrain_fact(Inference *inference, const Term *fact) {
    const Schema *schema = inference->program->settings->schema;
    const Term *property = fact->arguments[1];
    const Term *object = fact->arguments[2];
    Kinds range = schema_entry(schema, property).range;
    if (!operator_has(property->op, TRAIT_PATH))
        narrow(inference, fact->arguments[0], KINDS_RESOURCE);
    narrow(inference, property, KIND_IRI);
    if (range)
        expect(inference, object, range);
    if (range && is_variable(object) && !object->variable->hint.length)
        object->variable->hint = iri_local_name(property->rdf->text);
    if (inference->reports && schema)
        check_fact(inference, fact, range ? range : KINDS_ANY);
}

static void refuse_subject(const Inference *inference, const Term *value) {
    Context *context = inference->program->context;
    report_error(context, value->span, "%s is a literal, so it cannot be a subject",
                 description_of(inference, value).bytes);
    report_help(context, "say the rest of the thing that it comes from, with 'that' or 'whose'");
}

static void constrain(Inference *inference, const Term *term);

static void constrain_inside(Inference *inference, const Term *term) {
    inference->depth++;
    constrain(inference, term);
    inference->depth--;
}

// Results are matched by value, so a variable that has one may be any kind of number.
static void constrain_result(Inference *inference, const Term *result, const Term *model) {
    add(inference, true, result, (Constraint){.kinds = KINDS_ANY, model, alike});
    add(inference, false, result, (Constraint){.kinds = KINDS_ANY, model});
}

static void constrain_aggregate(Inference *inference, const Term *aggregate) {
    const Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    const Term *function = aggregate->arguments[AGGREGATE_FUNCTION];
    const Term *item = lambda->arguments[lambda->count - 2];
    constrain_inside(inference, lambda);
    const Term *model = operator_has(function->op, TRAIT_CHOICE) ? item : function;
    constrain_result(inference, aggregate->arguments[AGGREGATE_RESULT], model);
}

static void constrain_ranked(Inference *inference, const Term *ranked) {
    const Term *lambda = ranked->arguments[RANKED_CANDIDATES];
    constrain_inside(inference, lambda);
    for (size_t i = 0; i + 1 < lambda->count; i++)
        constrain_result(inference, ranked->arguments[RANKED_VALUES]->arguments[i],
                         lambda->arguments[i]);
}

static void constrain(Inference *inference, const Term *term) {
    switch (term->op) {
    case OP_LAMBDA:
        FOR_TERMS (parameter, parameters_of(term))
            parameter->variable->slot = inference->depth;
        constrain(inference, last_argument(term));
        break;
    case OP_FACT:
        constrain_fact(inference, term);
        break;
    case OP_HOLDS:
        inference->may_warn = true;
        constrain_test(inference, term->arguments[0]);
        break;
    case OP_SAME:
        inference->may_warn = true;
        if (inference->reports && !inference->depth &&
            kinds_within(kinds_of(term->arguments[1]), KINDS_LITERAL) &&
            is_expression(term->arguments[1]) &&
            kinds_within(term->arguments[0]->variable->expected, KINDS_RESOURCE) &&
            !term->arguments[0]->variable->kinds)
            refuse_subject(inference, term->arguments[1]);
        else
            compare(inference, term);
        constrain_expression(inference, term->arguments[1], true);
        for (size_t i = 0; i < 2; i++)
            constrain_result(inference, term->arguments[i], term->arguments[!i]);
        break;
    case OP_AGGREGATE:
        constrain_aggregate(inference, term);
        break;
    case OP_RANKED:
        constrain_ranked(inference, term);
        break;
    default:
        if (term->op == OP_IN_GRAPH) {
            narrow(inference, term->arguments[0], KINDS_RESOURCE);
            expect(inference, term->arguments[0], KIND_IRI);
        }
        // What a template inserts is no constraint on the data.
        bool is_apart =
            term->op == OP_NOT || term->op == OP_OR || term->op == OP_OPTION || term->op == OP_LIST;
        FOR_ARGUMENTS (argument, term)
            (is_apart ? constrain_inside : constrain)(inference, argument);
    }
}

void infer(Program *program) {
    Context *context = program->context;
    Inference inference = {
        program, {context, .is_certain = true}, .expected = {.context = context}};
    constrain(&inference, program->term);
    inference.reports = true;
    if (inference.may_warn || program->settings->schema)
        constrain(&inference, program->term);
    arena_reset(&context->scratch);
}
