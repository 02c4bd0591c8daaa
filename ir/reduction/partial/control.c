// Conditions that depend on the data. Both branches are evaluated, and the code after them only
// once: each variable that a branch sets becomes an IF, and so does the function's value.
#include "ir/reduction/partial/evaluate.h"

static const ControlStep *step_new(Partial *partial, ControlStep step) {
    const ControlStep *parts[] = {step.previous, step.then, step.otherwise};
    step.returns = step.kind == STEP_RETURN;
    step.returns_object = step.returns && step.node->is_object;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        step.returns |= parts[i] && parts[i]->returns;
        step.returns_object |= parts[i] && parts[i]->returns_object;
    }
    ControlStep *copy = NEW(partial->arena, ControlStep);
    *copy = step;
    return copy;
}

static void add_step(Partial *partial, ControlStep step) {
    step.previous = partial->steps;
    partial->steps = step_new(partial, step);
}

ValueNode *require(Partial *partial, ValueNode *value) {
    if (!value->is_total)
        add_step(partial, (ControlStep){.kind = STEP_CHECK, .node = value});
    return value;
}

ValueNode *as_statement(Partial *partial, ValueNode *value) {
    return is_error(require(partial, value)) ? value : node_boolean(partial, true);
}

ValueNode *leave_function(Partial *partial, ValueNode *value) {
    add_step(partial, (ControlStep){.kind = STEP_RETURN, .node = value});
    return node_error(partial);
}

void set_cell(Partial *partial, LocalCell *cell, ValueNode *value) {
    PUSH(partial->arena, partial->changes, ((Change){cell, *cell}));
    cell->value = value;
    cell->is_bound = true;
}

static ValueNode *as_check(Partial *partial, ValueNode *value) {
    return value->is_object ? node_boolean(partial, true) : value;
}

// The steps and then `rest`, as one expression. An object counts as true.
static ValueNode *run_steps(Partial *partial, const ControlStep *step, ValueNode *rest) {
    for (rest = as_check(partial, rest); step; step = step->previous) {
        burn(partial, 1);
        if (step->kind == STEP_CHECK)
            rest = node_after(partial, step->node, rest);
        else if (step->kind == STEP_RETURN)
            rest = as_check(partial, step->node);
        else
            rest = node_if(partial, step->node, run_steps(partial, step->then, rest),
                           run_steps(partial, step->otherwise, rest));
    }
    return rest;
}

// The value that the steps return, or else `rest`, assuming that no step fails.
static ValueNode *returned_value(Partial *partial, const ControlStep *step, ValueNode *rest) {
    for (; step && step->returns; step = step->previous) {
        if (step->kind == STEP_RETURN)
            rest = step->node;
        else if (step->kind == STEP_BRANCH)
            rest = node_if(partial, step->node, returned_value(partial, step->then, rest),
                           returned_value(partial, step->otherwise, rest));
    }
    return rest;
}

Region region_begin(Partial *partial) {
    Region region = {partial->steps, partial->changes.count, partial->cell_count};
    partial->steps = NULL;
    return region;
}

// Forgets the assignments to the region's own variables, and tells whether there were others.
static bool changes_outside(Partial *partial, Region region) {
    size_t kept = region.change_count;
    for (size_t i = kept; i < partial->changes.count; i++)
        if (partial->changes.items[i].cell->number <= region.cell_count)
            partial->changes.items[kept++] = partial->changes.items[i];
    burn(partial, kept - region.change_count);
    partial->changes.count = kept;
    return kept > region.change_count;
}

static const ControlStep *region_end(Partial *partial, Region region) {
    const ControlStep *steps = partial->steps;
    partial->steps = region.steps;
    return steps;
}

Result function_end(Partial *partial, Region region, ValueNode *value) {
    const ControlStep *steps = region_end(partial, region);
    if (changes_outside(partial, region) && steps && steps->returns)
        give_up(partial, "uses both RETURN and SET in a lambda");
    ValueNode *whole = run_steps(partial, steps, value);
    if (is_error(whole) || !(value->is_object || (steps && steps->returns_object)))
        return (Result){node_boolean(partial, true), whole};
    return (Result){whole, returned_value(partial, steps, value)};
}

ValueNode *catch_end(Partial *partial, Region region, ValueNode *value) {
    const ControlStep *steps = region_end(partial, region);
    if (changes_outside(partial, region) || (steps && steps->returns))
        give_up(partial, "uses RETURN or SET where an error is caught");
    ValueNode *whole = run_steps(partial, steps, value);
    if (value->is_object && !whole->is_total && !is_error(whole))
        give_up(partial, "catches the error of a list or a function");
    return value->is_object && whole->is_total ? value : whole;
}

bool fork_enter(Partial *partial, Fork *fork, bool way) {
    fork->way = way;
    if (is_constant(fork->condition) || is_error(fork->condition))
        return is_boolean(fork->condition, way);
    fork->region = region_begin(partial);
    partial->conditions++;
    return true;
}

// Takes the branch's assignments back, and keeps the last state of each cell.
static void undo_changes(Partial *partial, Region region, struct Arm *arm) {
    changes_outside(partial, region);
    for (size_t i = region.change_count; i < partial->changes.count; i++) {
        LocalCell *cell = partial->changes.items[i].cell;
        size_t known = 0;
        while (known < arm->changes.count && arm->changes.items[known].cell != cell)
            known++;
        if (known == arm->changes.count)
            PUSH(partial->arena, arm->changes, ((Change){cell, *cell}));
    }
    while (partial->changes.count > region.change_count) {
        Change change = partial->changes.items[--partial->changes.count];
        *change.cell = change.old;
    }
}

void fork_leave(Partial *partial, Fork *fork, ValueNode *value) {
    struct Arm *arm = &fork->arms[fork->way];
    arm->value = value;
    if (is_constant(fork->condition))
        return;
    partial->conditions--;
    if (is_error(value))
        require(partial, value);
    arm->steps = region_end(partial, fork->region);
    undo_changes(partial, fork->region, arm);
}

static LocalCell state_after(const struct Arm *arm, const LocalCell *cell) {
    for (size_t i = 0; i < arm->changes.count; i++)
        if (arm->changes.items[i].cell == cell)
            return arm->changes.items[i].old;
    return *cell;
}

// Chooses between a value from each branch. A branch that ends in an error needs no value.
static ValueNode *merged(Partial *partial, const Fork *fork, ValueNode *then,
                         ValueNode *otherwise) {
    if (then == otherwise || is_error(fork->arms[false].value))
        return then;
    if (is_error(fork->arms[true].value))
        return otherwise;
    if (then->is_object != otherwise->is_object && (is_error(then) || is_error(otherwise)))
        give_up(partial, "binds a list or a function on a condition");
    return node_if(partial, fork->condition, then, otherwise);
}

static void merge_changes(Partial *partial, const Fork *fork) {
    VECTOR(Change) results = {0};
    for (size_t way = 0; way < 2; way++) {
        for (size_t i = 0; i < fork->arms[way].changes.count; i++) {
            LocalCell *cell = fork->arms[way].changes.items[i].cell;
            LocalCell then = state_after(&fork->arms[true], cell);
            LocalCell otherwise = state_after(&fork->arms[false], cell);
            then.value = merged(partial, fork, then.value, otherwise.value);
            then.is_bound &= otherwise.is_bound;
            PUSH(partial->arena, results, ((Change){cell, then}));
        }
    }
    for (size_t i = 0; i < results.count; i++) {
        set_cell(partial, results.items[i].cell, results.items[i].old.value);
        results.items[i].cell->is_bound = results.items[i].old.is_bound;
    }
}

// Whether the branch can be written as an expression by itself.
static bool is_plain(const struct Arm *arm) {
    return !arm->value->is_object && !(arm->steps && arm->steps->returns);
}

ValueNode *fork_join(Partial *partial, Fork *fork) {
    ValueNode *condition = fork->condition;
    if (is_constant(condition) || is_error(condition))
        return is_error(condition) ? condition : fork->arms[is_boolean(condition, true)].value;
    const struct Arm *then = &fork->arms[true];
    const struct Arm *otherwise = &fork->arms[false];
    merge_changes(partial, fork);
    if (is_plain(then) && is_plain(otherwise))
        return node_if(partial, condition, run_steps(partial, then->steps, then->value),
                       run_steps(partial, otherwise->steps, otherwise->value));
    add_step(partial, (ControlStep){STEP_BRANCH, condition, then->steps, otherwise->steps, NULL,
                                    false, false});
    return merged(partial, fork, then->value, otherwise->value);
}
