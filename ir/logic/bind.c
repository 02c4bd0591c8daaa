// BoundVariable analysis: makes a normal formula safe for SPARQL's bottom-up evaluation.
//
// SPARQL evaluates a UNION branch, a subquery or a MINUS knowing nothing of the variables around
// it. So each conjunction is put in an order in which every variable is bound before it is read,
// and one that reads an outer variable gets a copy of the conjunct that bound it. The copy changes
// no answer, since the outer conjunct holds anyway and answers are sets. A variable that nothing
// binds ranges over the terms of the default graph.
#include "ir/logic/agenda.h"
#include "ir/logic/supply.h"
#include "ir/passes.h"
#include "ir/types/typer.h"

// How far to look for a conjunct that would only make the query better.
enum { FEW_PARTS = 32 };

static void plan(PlannedGroup *scope, Term *formula, Terms required);

static Term *plan_inside(const PlannedGroup *outer, Term *formula, bool sees_outer,
                         Terms required) {
    PlannedGroup scope = open_scope(outer, sees_outer);
    plan(&scope, formula, required);
    return close_scope(&scope, formula->span);
}

// Terms from the data are compared with sameTerm, and computed values with =.
static void plan_identity_test(PlannedGroup *scope, Term *left, Term *right, Span span) {
    Context *context = scope->context;
    bool by_value = false;
    FOR_TERMS (side, TERMS(left, right))
        by_value |= is_expression(side) || kinds_within(kinds_of(side), KINDS_RESOURCE) ||
                    (is_variable(side) && binding_of(scope, side)->is_computed);
    Term *test = TERM(context, by_value ? OP_EQUAL : OP_SAME_TERM, span, left, right);
    require_all(scope, free_variables(context, test), scope->visible_from);
    emit_part(scope, TERM(context, OP_HOLDS, span, test));
}

// One side is bound.
static void plan_identity(PlannedGroup *scope, Term *left, Term *right, Span span) {
    Context *context = scope->context;
    if (is_bound(scope, left) && is_bound(scope, right)) {
        plan_identity_test(scope, left, right, span);
        return;
    }
    Term *target = is_bound(scope, left) ? right : left;
    Term *value = target == left ? right : left;
    Terms inputs = free_variables(context, value);
    require_all(scope, inputs, scope->depth);
    bool is_computed =
        is_expression(value) || (is_variable(value) && binding_of(scope, value)->is_computed);
    emit_supply(scope,
                (Supply){TERM(context, OP_DEFINE, span, target, value), TERMS(target), inputs},
                is_computed);
    scope->has_definition |= value->op != OP_RDF;
}

// Plans a negation or a disjunction as a filter with EXISTS inside. Engines disagree on subqueries
// and assignments there, so it gives up, and emits nothing, if it would need one.
static bool plan_as_filter(PlannedGroup *scope, Term *formula) {
    Context *context = scope->context;
    Terms variables = free_variables(context, formula);
    require_all(scope, variables, scope->visible_from);
    PlannedGroup filter = *scope;
    filter.in_exists = variables.count > 0;
    Term *test = term_allocate(context, formula->op, formula->span, formula->count);
    for (size_t i = 0; i < formula->count && !scope->state->has_failed; i++)
        test->arguments[i] = plan_inside(&filter, formula->arguments[i], true, (Terms){0});
    if (!scope->state->has_failed) {
        emit_part(scope, TERM(context, OP_TEST, formula->span, test));
        return true;
    }
    // Inside another EXISTS, that one must give up too.
    scope->state->has_failed = scope->in_exists;
    return scope->in_exists;
}

static void plan_negation(PlannedGroup *scope, Term *negation) {
    if (scope->state->has_failed || plan_as_filter(scope, negation))
        return;
    Terms variables = free_variables(scope->context, negation);
    require_all(scope, variables, scope->depth);
    Term *excluded = plan_inside(scope, negation->arguments[0], false, variables);
    emit_part(scope, TERM(scope->context, OP_EXCEPT, negation->span, excluded));
}

static void plan_disjunction(PlannedGroup *scope, const Task *task) {
    Context *context = scope->context;
    Term *formula = task->formula;
    Terms variables = free_variables(context, formula);
    bool is_test = !first_unbound(scope, variables) && !generates_all(context, formula, variables);
    if (scope->state->has_failed && scope->in_exists) {
        require_all(scope, variables, 0);
        return;
    }
    if ((is_test || is_false(formula)) && plan_as_filter(scope, formula))
        return;
    Terms outputs = unbound_among(scope, task->shared);
    Term *planned = term_allocate(context, OP_OR, formula->span, formula->count);
    for (size_t i = 0; i < formula->count; i++)
        planned->arguments[i] = plan_inside(scope, formula->arguments[i], false, outputs);
    terms_add_all(context, &outputs,
                  variables_among(context, variables, generated_by(context, formula)));
    emit_supply(scope, (Supply){.part = planned, .outputs = outputs}, false);
}

// An option that can add no column says nothing.
static void plan_option(PlannedGroup *scope, Term *option) {
    Context *context = scope->context;
    Terms variables = free_variables(context, option);
    Terms columns = unbound_among(scope, variables);
    if (!columns.count)
        return;
    require_all(scope, variables_except(context, variables, columns), scope->depth);
    PlannedGroup inner = open_scope(scope, false);
    inner.visible_from = scope->depth;
    plan(&inner, option->arguments[0], (Terms){0});
    emit_part(scope, term_with(context, option, 0, close_scope(&inner, option->span)));
}

// Facts about the group keys alone go inside the subquery, where they save it work.
static void adopt_facts(PlannedGroup *outer, PlannedGroup *inner, Terms keys) {
    size_t kept = 0;
    if (outer->planned.count > FEW_PARTS || !keys.count)
        return;
    FOR_TERMS (part, outer->planned) {
        Terms variables = is_fact(part) ? free_variables(outer->context, part) : (Terms){0};
        bool is_adopted =
            variables.count && !variables_except(outer->context, variables, keys).count;
        if (is_adopted)
            emit_fact(inner, part);
        if (!is_adopted || outer->has_definition)
            outer->planned.items[kept++] = part;
    }
    outer->planned.count = kept;
}

// A subquery projects a variable of its own where the value to match is not a new variable.
static Term *output_for(PlannedGroup *scope, Term *value, Terms taken, Terms *pairs) {
    if (!is_bound(scope, value) && !variables_have(taken, value->variable))
        return value;
    Term *fresh = term_new_variable(scope->context, value->span);
    terms_add_all(scope->context, pairs, TERMS(fresh, value));
    return fresh;
}

static void plan_aggregate(PlannedGroup *scope, const Task *task) {
    Context *context = scope->context;
    Term *aggregate = task->formula;
    Term *lambda = aggregate->arguments[AGGREGATE_ITEMS];
    Terms keys = correlated_with(context, aggregate);
    Terms required = {0};
    terms_add_all(context, &required, parameters_of(lambda));
    PlannedGroup inner = open_scope(scope, false);
    inner.in_exists = false;
    adopt_facts(scope, &inner, keys);
    bool is_optional = keys.count && keeps_empty_groups(task);
    terms_add_all(context, &keys,
                  free_variables(context, aggregate->arguments[AGGREGATE_DIMENSIONS]));
    if (is_optional) {
        require_all(&inner, keys, inner.depth);
        Term *items = plan_inside(&inner, last_argument(lambda), true, required);
        emit_part(&inner, TERM(context, OP_OPTION, lambda->span, items));
    } else {
        terms_add_all(context, &required, keys);
        plan(&inner, last_argument(lambda), required);
    }
    Term *items = term_with(context, lambda, lambda->count - 1, close_scope(&inner, lambda->span));

    Terms pair = {0};
    Term *result = output_for(scope, aggregate->arguments[AGGREGATE_RESULT], keys, &pair);
    Term *planned =
        TERM(context, OP_AGGREGATE, aggregate->span, aggregate->arguments[AGGREGATE_FUNCTION],
             result, term_new(context, OP_LIST, aggregate->span, keys), items);
    planned->flags = keeps_empty_groups(task) ? 0 : FLAG_NONEMPTY;
    emit_supply(scope, (Supply){.part = planned, .outputs = keys}, false);
    scope->planned.count--;
    terms_add(context, &keys, result);
    emit_supply(scope, (Supply){.part = planned, .outputs = keys}, true);
    if (pair.count)
        plan_identity_test(scope, pair.items[0], pair.items[1], aggregate->span);
    // A sum of things that are not numbers is unbound.
    else if (task->shared.count && variables_have(task->shared, result->variable) &&
             operator_has(aggregate->arguments[AGGREGATE_FUNCTION]->op, TRAIT_ARITHMETIC))
        emit_part(scope, TERM(context, OP_HOLDS, aggregate->span,
                              TERM(context, OP_BOUND, aggregate->span, result)));
}

// The candidates read no outer variable, so the subquery is closed.
static void plan_ranked(PlannedGroup *scope, Term *ranked, Terms *pairs) {
    Context *context = scope->context;
    Terms outputs = {0};
    FOR_ARGUMENTS (value, ranked->arguments[RANKED_VALUES]) {
        Term *output = output_for(scope, value, outputs, pairs);
        terms_add(context, &outputs, output);
    }
    PlannedGroup inner = open_scope(scope, false);
    inner.in_exists = false;
    plan(&inner, term_instantiate(context, ranked->arguments[RANKED_CANDIDATES], outputs),
         (Terms){0});
    Term *candidates = term_lambda(context, outputs, close_scope(&inner, ranked->span));
    Term *planned = TERM(context, OP_RANKED, ranked->span, ranked->arguments[RANKED_FIRST],
                         ranked->arguments[RANKED_LAST],
                         term_new(context, OP_LIST, ranked->span, outputs), candidates);
    emit_supply(scope, (Supply){.part = planned, .outputs = outputs}, false);
}

// What an identity or an aggregate must read before it can give its value.
static Terms inputs_of(const PlannedGroup *scope, const Task *task) {
    Context *context = scope->context;
    Term *formula = task->formula;
    if (formula->op == OP_SAME) {
        bool is_backwards =
            is_variable(formula->arguments[1]) && is_bound(scope, formula->arguments[0]);
        return free_variables(context, formula->arguments[!is_backwards]);
    }
    Terms inputs = correlated_with(context, formula);
    if (!keeps_empty_groups(task))
        inputs = variables_except(context, inputs,
                                  generated_by(context, last_argument(last_argument(formula))));
    Term *result = formula->arguments[AGGREGATE_RESULT];
    if (!is_variable(result))
        terms_add_all(context, &inputs, free_variables(context, result));
    return inputs;
}

static bool is_producer(const Task *task) {
    return !task->is_done && (task->formula->op == OP_SAME || task->formula->op == OP_AGGREGATE);
}

// The unbound variables that an identity or an aggregate is still to give a value.
static Terms promised_in(const PlannedGroup *scope, Agenda agenda) {
    Terms promised = {0};
    for (size_t i = 0; i < agenda.count; i++) {
        const Term *formula = agenda.tasks[i].formula;
        if (!is_producer(&agenda.tasks[i]) ||
            (formula->op == OP_SAME && is_variable(formula->arguments[1])))
            continue;
        Term *target = formula->arguments[formula->op == OP_SAME ? 0 : AGGREGATE_RESULT];
        if (!is_bound(scope, target))
            terms_add(scope->context, &promised, target);
        if (formula->op == OP_AGGREGATE)
            terms_add_all(
                scope->context, &promised,
                unbound_among(scope, free_variables(scope->context,
                                                    formula->arguments[AGGREGATE_DIMENSIONS])));
    }
    return promised;
}

static bool run_ready_producers(PlannedGroup *scope, Agenda agenda) {
    bool has_run = false;
    for (Task *task = agenda.tasks; task < agenda.tasks + agenda.count; task++) {
        Term *formula = task->formula;
        if (!is_producer(task) || first_unbound(scope, inputs_of(scope, task)))
            continue;
        has_run = task->is_done = true;
        if (formula->op == OP_SAME) {
            plan_identity(scope, formula->arguments[0], formula->arguments[1], formula->span);
        } else {
            scope->state->has_failed |= scope->in_exists;
            plan_aggregate(scope, task);
        }
    }
    return has_run;
}

// Runs the first disjunction that has variables to bind, and that no producer is to bind instead.
// With `is_choosy`, one that binds some of them by facts in every branch.
static bool run_disjunction(PlannedGroup *scope, Agenda agenda, bool is_choosy) {
    Context *context = scope->context;
    Terms promised = promised_in(scope, agenda);
    for (Task *task = agenda.tasks; task < agenda.tasks + agenda.count; task++) {
        if (task->is_done || task->formula->op != OP_OR)
            continue;
        Terms unbound = unbound_among(scope, free_variables(context, task->formula));
        if (!unbound.count || variables_among(context, unbound, promised).count ||
            (is_choosy &&
             !variables_among(context, unbound, generated_by(context, task->formula)).count))
            continue;
        task->is_done = true;
        plan_disjunction(scope, task);
        return true;
    }
    return false;
}

// When nothing else can run, an input of a producer ranges over the whole graph.
static bool run_domain(PlannedGroup *scope, Agenda agenda) {
    Terms promised = promised_in(scope, agenda);
    Term *chosen = NULL;
    for (const Task *task = agenda.tasks; task < agenda.tasks + agenda.count; task++) {
        if (!is_producer(task))
            continue;
        Terms inputs = unbound_among(scope, inputs_of(scope, task));
        Terms unpromised = variables_except(scope->context, inputs, promised);
        if (unpromised.count) {
            chosen = unpromised.items[0];
            break;
        }
        if (!chosen && inputs.count)
            chosen = inputs.items[0];
    }
    if (chosen)
        require_all(scope, TERMS(chosen), 0);
    return chosen;
}

static bool may_bind_more(Agenda agenda) {
    for (const Task *task = agenda.tasks; task < agenda.tasks + agenda.count; task++)
        if (is_producer(task) || (!task->is_done && task->formula->op == OP_OR))
            return true;
    return false;
}

static void run_generators(PlannedGroup *scope, Agenda agenda, Terms *pairs) {
    Context *context = scope->context;
    Task *end = agenda.tasks + agenda.count;
    for (Task *task = agenda.tasks; task < end; task++) {
        Term *formula = task->formula;
        if (formula->op == OP_RANKED) {
            scope->state->has_failed |= scope->in_exists;
            plan_ranked(scope, formula, pairs);
            task->is_done = true;
        } else if (formula->op == OP_SAME && formula->arguments[1]->op == OP_RDF &&
                   is_rdf(formula->arguments[1], RDF_IRI) &&
                   !is_bound(scope, formula->arguments[0])) {
            plan_identity(scope, formula->arguments[0], formula->arguments[1], formula->span);
            task->is_done = true;
        }
    }
    for (Task *task = agenda.tasks; task < end; task++) {
        Term *formula = task->formula;
        if (is_fact(formula))
            emit_fact(scope, formula);
        task->is_done |= is_fact(formula);
    }
    for (Task *task = agenda.tasks; task < end; task++) {
        Term *formula = task->formula;
        if (formula->op == OP_OR &&
            generates_all(context, formula, free_variables(context, formula))) {
            plan_disjunction(scope, task);
            task->is_done = true;
        }
    }
}

// Whether the formula is a sort key that only an option binds, and so may stay unbound.
static bool is_optional_key(const PlannedGroup *scope, Agenda agenda, Term *formula) {
    const Term *key = formula->op == OP_BY ? formula->arguments[0]->arguments[0] : formula;
    for (size_t i = 0; is_variable(key) && i < agenda.count; i++)
        if (agenda.tasks[i].formula->op == OP_OPTION &&
            variables_have(free_variables(scope->context, agenda.tasks[i].formula), key->variable))
            return true;
    return false;
}

static void run_test(PlannedGroup *scope, Agenda agenda, const Task *task) {
    Term *formula = task->formula;
    Terms variables = free_variables(scope->context, formula);
    if (formula->op == OP_NOT) {
        plan_negation(scope, formula);
    } else if (formula->op == OP_OR) {
        plan_disjunction(scope, task);
    } else if (formula->op == OP_THING) {
        require_all(scope, variables, 0);
    } else if (is_optional_key(scope, agenda, formula)) {
        emit_part(scope, formula);
    } else if (formula->op != OP_OPTION) {
        require_all(scope, variables, scope->visible_from);
        emit_part(scope, formula);
    }
}

// Facts come first, then what computes a value, then tests, and options last. The scope then
// binds each of `required` itself.
static void plan(PlannedGroup *scope, Term *formula, Terms required) {
    Context *context = scope->context;
    Agenda agenda = agenda_of(context, formula, required);
    Terms pairs = {0};
    run_generators(scope, agenda, &pairs);
    do
        spend(context, agenda.count, formula->span);
    while (may_bind_more(agenda) &&
           (run_ready_producers(scope, agenda) || run_disjunction(scope, agenda, true) ||
            run_disjunction(scope, agenda, false) || run_domain(scope, agenda)));
    for (size_t i = 0; i < pairs.count; i += 2)
        plan_identity_test(scope, pairs.items[i], pairs.items[i + 1], formula->span);
    for (size_t i = 0; i < agenda.count; i++)
        if (!agenda.tasks[i].is_done)
            run_test(scope, agenda, &agenda.tasks[i]);
    require_all(scope, required, scope->depth);
    for (size_t i = 0; i < agenda.count; i++)
        if (agenda.tasks[i].formula->op == OP_OPTION)
            plan_option(scope, agenda.tasks[i].formula);
}

static Term *plan_program(void *group, Term *term) {
    PlannedGroup *outermost = group;
    Context *context = outermost->context;
    if (term->op != OP_LAMBDA)
        return term_map(context, term, plan_program, outermost);
    Term *body = last_argument(term);
    Term *planned = plan_inside(outermost, body->op == OP_CHANGE ? last_argument(body) : body,
                                false, (Terms){0});
    return term_with(context, term, term->count - 1,
                     body->op == OP_CHANGE ? term_with(context, body, 2, planned) : planned);
}

void bind_variables(Program *program) {
    BindingState state = {.context = program->context};
    PlannedGroup outermost = {.state = &state, .context = program->context};
    if (is_logic(program->term))
        program->term = plan_program(&outermost, program->term);
    arena_reset(&program->context->scratch);
}
