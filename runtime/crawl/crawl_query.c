// Asks the store, and then applies the parts of a `where` that SPARQL cannot evaluate.
#include "runtime/crawl/crawl_query.h"

#include <math.h>

#include "ir/core/algebra.h"
#include "ir/core/crawl_arguments.h"
#include "runtime/store/workspace.h"

#define EARTH_RADIUS 6371.0 // km

typedef struct {
    Runtime *runtime;
    const Ranges *ranges;
    const Term *step;
    Rows *solutions;
    Terms columns; // of the query
    Environment *environment;
    bool is_done;
} StepAnswering;

static Value evaluate(StepAnswering *asking, const Term *expression);

static Value haversine(StepAnswering *asking, const Value *degrees) {
    double radians[4];
    for (size_t i = 0; i < COUNT_OF(radians); i++) {
        Value factors[] = {degrees[i], value_double(M_PI / 180)};
        Value product = function_apply(asking->environment, OP_MULTIPLY, factors, 2);
        if (product.tag != VALUE_DOUBLE)
            return value_error();
        radians[i] = product.real;
    }
    double north = sin((radians[2] - radians[0]) / 2);
    double east = sin((radians[3] - radians[1]) / 2);
    double square = north * north + cos(radians[0]) * cos(radians[2]) * east * east;
    // Rounding may take it out of [0, 1]. A NaN stays one.
    square = square > 1 ? 1 : square < 0 ? 0 : square;
    return value_double(2 * EARTH_RADIUS * asin(sqrt(square)));
}

static Value admits(const StepAnswering *asking, Value property, Value datatype) {
    if (property.tag != VALUE_IRI)
        return value_error();
    Kinds range = range_of(asking->ranges, property.term->text);
    return value_boolean(!range || kinds_within(type_named(datatype.term->text), range));
}

// || where `decisive` is true, and && where it is false. IN is the || of equalities.
static Value combine(StepAnswering *asking, const Term *expression, bool decisive) {
    bool is_in = expression->op == OP_IN || expression->op == OP_NOT_IN;
    Value sought = is_in ? evaluate(asking, expression->arguments[0]) : value_error();
    Value result = value_boolean(!decisive);
    for (size_t i = is_in; i < expression->count; i++) {
        Value operand = evaluate(asking, expression->arguments[i]);
        Value truth = is_in ? value_equal(sought, operand) : value_truth(operand);
        if (value_connect(&result, truth, decisive))
            break;
    }
    return result;
}

static Value coalesce(StepAnswering *asking, const Term *expression) {
    Value value = value_error();
    for (size_t i = 0; i < expression->count && value_is_error(value); i++)
        value = evaluate(asking, expression->arguments[i]);
    return value;
}

static Value call(StepAnswering *asking, const Term *expression) {
    Value *values = NEW_ARRAY(asking->environment->arena, Value, expression->count + 1);
    for (size_t i = 0; i < expression->count; i++)
        values[i] = evaluate(asking, expression->arguments[i]);
    if (expression->op == OP_HAVERSINE)
        return haversine(asking, values);
    if (expression->op == OP_ADMITS)
        return admits(asking, values[0], values[1]);
    return function_apply(asking->environment, expression->op, values, expression->count);
}

static Value evaluate(StepAnswering *asking, const Term *expression) {
    Value test;
    switch (expression->op) {
    case OP_VARIABLE:
        expression = expression->variable->replacement;
        return expression ? evaluate(asking, expression) : value_error();
    case OP_RDF:
        return value_of_rdf(asking->environment->arena, expression->rdf);
    case OP_BOUND:
        return value_boolean(expression->arguments[0]->variable->replacement);
    case OP_EITHER:
    case OP_BOTH:
    case OP_IN:
        return combine(asking, expression, expression->op != OP_BOTH);
    case OP_NOT_IN:
        return value_not(combine(asking, expression, true));
    case OP_IF:
        test = value_truth(evaluate(asking, expression->arguments[0]));
        return value_is_error(test) ? test
                                    : evaluate(asking, expression->arguments[test.integer ? 1 : 2]);
    case OP_COALESCE:
        return coalesce(asking, expression);
    default:
        return call(asking, expression);
    }
}

// For the current solution. Fails for what has no type: a blank node, or a malformed IRI.
static bool assign(const StepAnswering *asking, const Term *variable, const RdfTerm *value) {
    variable->variable->replacement = NULL;
    if (!value)
        return true;
    Arena *scratch = asking->environment->arena;
    Term *term = variable->variable->replacement = NEW(scratch, Term);
    *term = (Term){.op = OP_RDF, .rdf = memcpy(NEW(scratch, RdfTerm), value, sizeof *value)};
    return value->sort != RDF_BLANK &&
           iri_is_well_formed(value->sort == RDF_IRI ? value->text : value->datatype);
}

static void keep_solution(Rows *solutions) {
    Arena *arena = &solutions->context->arena;
    FOR_TERMS (column, solutions->columns) {
        const RdfTerm *value = column->variable->replacement->rdf;
        RdfTerm copy = {value->sort, text_copy(arena, value->text),
                        text_copy(arena, value->datatype), text_copy(arena, value->language)};
        column->variable->replacement = term_rdf(solutions->context, copy, column->span);
    }
    rows_add(solutions);
}

static bool passes(StepAnswering *asking, const Term *late) {
    Value value = evaluate(asking, late->arguments[0]);
    if (late->op == OP_FILTER)
        return value_same(value_truth(value), value_boolean(true));
    if (value_is_error(value))
        return false;
    RdfTerm term = value_to_rdf(asking->environment->arena, value);
    return assign(asking, late->arguments[1], &term);
}

static bool is_whole(const Rows *solutions) {
    FOR_TERMS (column, solutions->columns)
        if (!column->variable->replacement)
            return false;
    return true;
}

static bool consider_solution(StepAnswering *asking) {
    bool is_taken = true;
    FOR_TERMS (late, late_parts(asking->step))
        is_taken = is_taken && passes(asking, late);
    if (asking->environment->failure)
        return fail(asking->runtime->failure, "%s", asking->environment->failure);
    if (is_taken && !is_whole(asking->solutions))
        return fail(asking->runtime->failure, "the store left a variable of a pattern unbound");
    if (is_taken)
        keep_solution(asking->solutions);
    asking->is_done |= is_taken && asking->step->op == OP_TAKE_ONE;
    return true;
}

static bool on_row(void *state, const RdfTerm *const *cells) {
    StepAnswering *asking = state;
    bool is_wanted = !asking->is_done;
    arena_reset(asking->environment->arena);
    for (size_t i = 0; is_wanted && i < asking->columns.count; i++)
        is_wanted = assign(asking, asking->columns.items[i], cells[i]);
    return !is_wanted || consider_solution(asking);
}

static bool on_truth(void *state, bool truth) {
    return !truth || consider_solution(state);
}

bool crawl_query(Runtime *runtime, const Ranges *ranges, Term *step, Rows *solutions) {
    Term *query = step->arguments[TAKE_QUERY];
    StepAnswering asking = {runtime,
                            ranges,
                            step,
                            solutions,
                            arguments_of(query->arguments[QUERY_FORM]),
                            .environment = &runtime->environment};
    Answers answers = {.row = on_row, .truth = on_truth, .state = &asking};
    bool is_answered = workspace_run(runtime->store, query, &answers);
    FOR_TERMS (column, asking.columns)
        column->variable->replacement = NULL;
    FOR_ARGUMENTS (variable, step->arguments[TAKE_VARIABLES])
        variable->variable->replacement = NULL;
    return is_answered;
}
