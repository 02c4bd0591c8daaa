// The conjuncts of a formula, with what can be said of each before any is planned.
#include "ir/logic/agenda.h"

// How far after a count to look for a test of it.
enum { NEARBY = 4 };

Terms generated_by(Context *context, Term *formula) {
    Terms generated = {0};
    if (is_fact(formula))
        return free_variables(context, formula);
    if (formula->op == OP_EXISTS)
        return generated_by(context, last_argument(formula->arguments[0]));
    if (formula->op == OP_RANKED)
        return free_variables(context, formula->arguments[RANKED_VALUES]);
    for (size_t i = 0; i < formula->count && formula->op == OP_AND; i++)
        terms_add_all(context, &generated, generated_by(context, formula->arguments[i]));
    for (size_t i = 0; i < formula->count && formula->op == OP_OR; i++) {
        Terms branch = generated_by(context, formula->arguments[i]);
        generated = i ? variables_among(context, generated, branch) : branch;
    }
    return generated;
}

bool generates_all(Context *context, Term *formula, Terms variables) {
    return !variables_except(context, variables, generated_by(context, formula)).count;
}

Terms correlated_with(Context *context, Term *aggregate) {
    Terms dimensions = free_variables(context, aggregate->arguments[AGGREGATE_DIMENSIONS]);
    return variables_except(context, free_variables(context, aggregate->arguments[AGGREGATE_ITEMS]),
                            dimensions);
}

bool keeps_empty_groups(const Task *task) {
    return has_value_when_empty(task->formula) && !task->excludes_zero;
}

static bool is_count_of(const Term *formula, const Term *result) {
    return formula->op == OP_AGGREGATE && formula->arguments[AGGREGATE_FUNCTION]->op == OP_COUNT &&
           term_equal(formula->arguments[AGGREGATE_RESULT], result);
}

static bool fails_at_zero(const Term *test, const Term *count, Terms nearby) {
    if (test->count != 2 || !term_equal(test->arguments[0], count))
        return false;
    size_t bound = 0;
    if (term_as_count(test->arguments[1], &bound))
        return test->op == OP_GREATER ||
               (bound && (test->op == OP_AT_LEAST || test->op == OP_EQUAL));
    FOR_TERMS (part, nearby)
        if (test->op == OP_GREATER && is_count_of(part, test->arguments[1]))
            return true;
    return false;
}

static bool excludes_zero(Terms parts, size_t index) {
    const Term *formula = parts.items[index];
    if (formula->op != OP_AGGREGATE || formula->arguments[AGGREGATE_FUNCTION]->op != OP_COUNT)
        return false;
    Terms nearby = {parts.items + index,
                    parts.count - index < NEARBY ? parts.count - index : NEARBY, 0};
    FOR_TERMS (part, nearby)
        if (part->op == OP_HOLDS &&
            fails_at_zero(part->arguments[0], formula->arguments[AGGREGATE_RESULT], nearby))
            return true;
    return false;
}

// "At least 1" needs no test, once the count has no empty groups.
static bool only_excludes_zero(const Term *formula, const Term *previous) {
    const Term *test = formula->op == OP_HOLDS ? formula->arguments[0] : formula;
    size_t bound = 0;
    return test->op == OP_AT_LEAST && is_count_of(previous, test->arguments[0]) &&
           term_as_count(test->arguments[1], &bound) && bound == 1;
}

static void find_shared(Context *context, Agenda agenda, Terms parts, Terms required) {
    Terms *variables = NEW_ARRAY(&context->scratch, Terms, parts.count);
    for (size_t i = 0; i < parts.count; i++)
        variables[i] =
            parts.items[i]->op == OP_THING ? (Terms){0} : free_variables(context, parts.items[i]);
    uint32_t mark = mark_variables(context, required);
    FOR_TERMS (variable, required)
        variable->variable->slot = 1;
    for (size_t i = 0; i < parts.count; i++)
        FOR_TERMS (occurrence, variables[i]) {
            Variable *variable = occurrence->variable;
            variable->slot = variable->mark == mark ? variable->slot + 1 : 1;
            variable->mark = mark;
        }
    // `thing` asks a disjunction to bind its variable in every branch.
    FOR_TERMS (part, parts)
        if (part->op == OP_THING)
            part->arguments[0]->variable->slot |= 1U << 31;
    for (size_t i = 0; i < parts.count; i++) {
        Task *task = &agenda.tasks[i];
        uint32_t uses = task->formula->op == OP_OR ? UINT32_MAX : INT32_MAX;
        FOR_TERMS (occurrence, variables[i])
            if (!is_fact(task->formula) && (occurrence->variable->slot & uses) > 1)
                terms_add(context, &task->shared, occurrence);
    }
}

Agenda agenda_of(Context *context, Term *formula, Terms required) {
    Terms parts = conjuncts_of(
        context, formula->op == OP_EXISTS ? last_argument(formula->arguments[0]) : formula);
    Agenda agenda = {NEW_ARRAY(&context->scratch, Task, parts.count), parts.count};
    bool needs_sharing = false;
    for (size_t i = 0; i < parts.count; i++) {
        Term *part = parts.items[i];
        agenda.tasks[i] = (Task){.formula = part,
                                 .excludes_zero = excludes_zero(parts, i),
                                 .is_done = i && only_excludes_zero(part, parts.items[i - 1])};
        needs_sharing |= part->op == OP_OR || part->op == OP_AGGREGATE;
    }
    if (needs_sharing)
        find_shared(context, agenda, parts, required);
    return agenda;
}
