// Expressions over slots. The lazy operators are here; ir/values/value.h applies the others.
#include "runtime/eval/computations.h"

#include "ir/core/variables.h"
#include "runtime/machine/machine.h"

struct Expression {
    Term *term;
    const Slot *slot;
    Expressions operands;
    Value *values; // of the operands, or of a constant
    Node *pattern; // of EXISTS, with the variables that it mentions
    Slots mentioned;
    const Slot *graph; // the active one
};

static Value evaluate(Evaluation *evaluation, Expression *expression);

static Value negated_if(bool negates, Value truth) {
    return negates ? value_not(truth) : truth;
}

static Value connect(Evaluation *evaluation, Expressions operands, bool decisive) {
    Value result = value_boolean(!decisive);
    for (size_t i = 0; i < operands.count; i++)
        if (value_connect(&result, value_truth(evaluate(evaluation, operands.items[i])), decisive))
            break;
    return result;
}

// An IRI equals only itself, so the other term need not be read. An error where Ids do not tell.
static Value compare_ids(const Expression *left, const Expression *right, bool is_by_value) {
    if (!left->slot || !right->slot || !left->slot->id || !right->slot->id ||
        (is_by_value && !is_rdf(left->term, RDF_IRI) && !is_rdf(right->term, RDF_IRI)))
        return value_error();
    return value_boolean(left->slot->id == right->slot->id);
}

static Value is_among(Evaluation *evaluation, Expressions operands) {
    Expression *needle = operands.items[0];
    Value result = value_boolean(false);
    Value value = value_error();
    bool has_value = false;
    for (size_t i = 1; i < operands.count; i++) {
        Value equal = compare_ids(needle, operands.items[i], true);
        if (value_is_error(equal)) {
            value = has_value ? value : evaluate(evaluation, needle);
            has_value = true;
            equal = value_equal(value, evaluate(evaluation, operands.items[i]));
        }
        if (value_connect(&result, equal, true))
            break;
    }
    return result;
}

static Value choose(Evaluation *evaluation, Expressions operands) {
    Value truth = value_truth(evaluate(evaluation, operands.items[0]));
    return value_is_error(truth) ? truth
                                 : evaluate(evaluation, operands.items[truth.integer ? 1 : 2]);
}

static Value coalesce(Evaluation *evaluation, Expressions operands) {
    Value value = value_error();
    for (size_t i = 0; i < operands.count && value_is_error(value); i++)
        value = evaluate(evaluation, operands.items[i]);
    return value;
}

static bool is_bound(Evaluation *evaluation, Expression *operand) {
    return operand->slot ? operand->slot->id != 0 : !value_is_error(evaluate(evaluation, operand));
}

static bool exists(Evaluation *evaluation, const Expression *expression) {
    size_t mark = evaluation->trail.count;
    for (size_t i = 0; i < expression->mentioned.count; i++)
        assign_fixed(evaluation, expression->mentioned.items[i],
                     expression->mentioned.items[i]->id);
    bool has_solution = advance(evaluation, expression->pattern, true);
    rewind_trail(evaluation, mark);
    return has_solution;
}

static Value invoke(Evaluation *evaluation, const Expression *call) {
    CallSite *site = &evaluation->evaluator->site;
    CallSite outer = *site;
    *site = (CallSite){evaluation->dataset.clauses, evaluation->dataset.with,
                       call->graph ? call->graph->id : 0};
    Value result = machine_invoke(evaluation->runtime->machine, call->term->arguments[0],
                                  call->values, call->operands.count);
    *site = outer;
    return result;
}

static Value apply(Evaluation *evaluation, Expression *expression) {
    Runtime *runtime = evaluation->runtime;
    Term *term = expression->term;
    size_t count = expression->operands.count;
    for (size_t i = 0; i < count; i++)
        expression->values[i] = evaluate(evaluation, expression->operands.items[i]);
    if (term->op == OP_INVOKE)
        return evaluation_has_failed(evaluation) ? value_error() : invoke(evaluation, expression);
    Value value = runtime_apply(runtime, &evaluation->scratch, term->op, expression->values, count);
    if (runtime->environment.failure)
        fail(runtime->failure, "%s", runtime->environment.failure);
    return value;
}

static Value evaluate(Evaluation *evaluation, Expression *expression) {
    Operator op = expression->term->op;
    Expressions operands = expression->operands;
    if (expression->slot)
        return op == OP_RDF ? *expression->values
                            : dictionary_value(evaluation->dictionary, expression->slot->id);
    switch (op) {
    case OP_NOTHING:
        return value_error();
    case OP_EITHER:
    case OP_BOTH:
        return connect(evaluation, operands, op == OP_EITHER);
    case OP_IN:
    case OP_NOT_IN:
    case OP_EQUAL:
    case OP_UNEQUAL:
        return negated_if(op == OP_NOT_IN || op == OP_UNEQUAL, is_among(evaluation, operands));
    case OP_SAME_TERM: {
        Value same = compare_ids(operands.items[0], operands.items[1], false);
        return value_is_error(same) ? apply(evaluation, expression) : same;
    }
    case OP_IF:
        return choose(evaluation, operands);
    case OP_COALESCE:
        return coalesce(evaluation, operands);
    case OP_BOUND:
        return value_boolean(is_bound(evaluation, operands.items[0]));
    case OP_MATCHED:
    case OP_UNMATCHED:
        return value_boolean(exists(evaluation, expression) == (op == OP_MATCHED));
    default:
        return apply(evaluation, expression);
    }
}

// An expression around an EXISTS still needs its operands while those inside are evaluated.
Value expression_value(Evaluation *evaluation, Expression *expression) {
    if (!evaluation->scratch_users++)
        arena_reset(&evaluation->scratch);
    Value value = evaluate(evaluation, expression);
    evaluation->scratch_users--;
    return value;
}

Id expression_id(Evaluation *evaluation, Expression *expression) {
    return expression->slot
               ? expression->slot->id
               : dictionary_id(evaluation->dictionary, expression_value(evaluation, expression));
}

const Slot *expression_slot(const Expression *expression) {
    return expression->slot;
}

static void plan_exists(NodePlanner *planner, Expression *expression, Term *group) {
    size_t assumed = planner->assumed.count;
    expression->mentioned = slots_of(planner, free_variables(planner->evaluation->context, group));
    expression->pattern = plan_group(planner, group);
    forget_assumptions(planner, assumed);
}

static void warn_of_unknown_function(Evaluator *evaluator, Text iri) {
    Runtime *runtime = evaluator->runtime;
    Arena *arena = &runtime->program->context->arena;
    bool *is_known = table_object(arena, &evaluator->unknown_functions, iri, 1);
    if (!*is_known)
        runtime->print(runtime->print_state,
                       text_format(arena,
                                   "squallc: warning: the runtime does not know the function "
                                   "<%.*s>, so its calls have no value",
                                   TEXT_ARGUMENTS(iri)));
    *is_known = true;
}

Expression *plan_expression(NodePlanner *planner, Term *term) {
    Arena *arena = planner->evaluation->arena;
    Expression *expression = NEW(arena, Expression);
    expression->term = term;
    expression->graph = planner->graph;
    expression->values = NEW_ARRAY(arena, Value, term->count + 1);
    if (term->op == OP_CALL && !function_is_cast(term->arguments[0]->rdf->text))
        warn_of_unknown_function(planner->evaluation->evaluator, term->arguments[0]->rdf->text);
    if (term->op == OP_RDF)
        *expression->values = value_of_rdf(&planner->evaluation->dictionary->arena, term->rdf);
    if (term->op == OP_RDF || is_variable(term))
        expression->slot = slot_of(planner, term);
    else if (operator_has(term->op, TRAIT_AGGREGATOR))
        expression->slot = grouping_add(planner, term);
    else if (term->op == OP_MATCHED || term->op == OP_UNMATCHED)
        plan_exists(planner, expression, term->arguments[0]);
    else
        for (size_t i = term->op == OP_INVOKE; i < term->count; i++) {
            Expression *operand = plan_expression(planner, term->arguments[i]);
            PUSH(arena, expression->operands, operand);
        }
    return expression;
}

typedef struct {
    Node node;
    Expression *expression;
    Slots targets;
    Terms variables;    // of the targets
    Value *parts;       // one for each
    const Value *items; // what `unnest` has left
    size_t item_count;
} Computation;

static Node *plan_computation(NodePlanner *planner, NextSolution *next, Term *expression,
                              Terms targets) {
    return NEW_NODE(planner->evaluation, Computation, {.next = next},
                    plan_expression(planner, expression), slots_of(planner, targets), targets,
                    .parts = NEW_ARRAY(planner->evaluation->arena, Value, targets.count));
}

static Terms targets_of(Term *term) {
    return (Terms){term->arguments + 1, term->count - 1, 0};
}

static bool next_filtered(Evaluation *evaluation, Node *node, bool is_first) {
    return is_first &&
           value_truth(expression_value(evaluation, ((Computation *)node)->expression)).integer;
}

Node *plan_filter(NodePlanner *planner, Term *condition) {
    return plan_computation(planner, next_filtered, condition, (Terms){0});
}

static bool next_bound(Evaluation *evaluation, Node *node, bool is_first) {
    const Computation *bind = (Computation *)node;
    return is_first &&
           unify(evaluation, bind->targets.items[0], expression_id(evaluation, bind->expression));
}

Node *plan_bind(NodePlanner *planner, Term *bind) {
    return plan_computation(planner, next_bound, bind->arguments[0], targets_of(bind));
}

static bool spread(Evaluation *evaluation, const Computation *unnest, Value item) {
    Slots targets = unnest->targets;
    const Value *parts = unnest->parts;
    machine_spread(evaluation->runtime->machine, item, unnest->variables, unnest->parts);
    for (size_t i = 0; i < targets.count; i++)
        if (!unify(evaluation, targets.items[i], dictionary_id(evaluation->dictionary, parts[i])))
            return false;
    return true;
}

static bool next_item(Evaluation *evaluation, Node *node, bool is_first) {
    Computation *unnest = (Computation *)node;
    if (is_first && !machine_items(evaluation->runtime->machine,
                                   expression_value(evaluation, unnest->expression), &unnest->items,
                                   &unnest->item_count))
        return false;
    while (unnest->item_count) {
        unnest->item_count--;
        retry(evaluation, node);
        if (spread(evaluation, unnest, *unnest->items++))
            return true;
    }
    return false;
}

Node *plan_unnest(NodePlanner *planner, Term *unnest) {
    return plan_computation(planner, next_item, unnest->arguments[0], targets_of(unnest));
}
