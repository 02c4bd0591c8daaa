// Solves by propagation. A type only shrinks, at most once for each kind, so the work is linear.
#include "ir/types/solver.h"

#include "ir/types/typer.h"

// A model with thousands of variables would otherwise be read again for each. Giving up leaves a
// type wider, which is safe.
enum { MOST_REPEATS = 64 };

Unknown *solver_unknown(Solver *solver, const Variable *variable) {
    return variable_entry(&solver->context->scratch, &solver->unknowns, variable, sizeof(Unknown));
}

static Kinds *type_of(const Solver *solver, Variable *variable) {
    return solver->is_certain ? &variable->kinds : &variable->expected;
}

static Kinds leaf_kinds(void *state, const Term *leaf) {
    const Solver *solver = state;
    if (leaf->op != OP_INVOKE)
        return is_variable(leaf) ? *type_of(solver, leaf->variable) : rdf_kinds(leaf->rdf);
    const Variable *result =
        solver->results ? table_get(solver->results, KEY_OF(leaf->arguments[0])) : NULL;
    return result ? result->kinds : KINDS_ALL;
}

Kinds solved_kinds(Solver *solver, const Term *value) {
    return expression_kinds(value, leaf_kinds, solver);
}

void solver_fix(Solver *solver, Variable *variable, Kinds type, Span cause) {
    Unknown *unknown = solver_unknown(solver, variable);
    unknown->is_fixed = true;
    unknown->cause = cause;
    *type_of(solver, variable) = type;
}

static Kinds bound_of(Solver *solver, const Constraint *constraint) {
    if (!constraint->model)
        return constraint->kinds;
    Kinds model = solved_kinds(solver, constraint->model);
    return constraint->kinds & (constraint->transfer ? constraint->transfer(model) : model);
}

static bool apply(Solver *solver, const Constraint *constraint) {
    Kinds *type = type_of(solver, constraint->variable);
    Kinds narrower = *type & bound_of(solver, constraint);
    if (narrower == *type)
        return true;
    Unknown *unknown = solver_unknown(solver, constraint->variable);
    if (unknown->is_fixed || (!narrower && !solver->is_certain))
        return false;
    *type = narrower;
    unknown->cause = constraint->cause;
    PUSH(&solver->context->scratch, solver->narrowed, constraint->variable);
    return true;
}

static void watch(Solver *solver, const Term *model, Constraint *constraint) {
    if (is_variable(model)) {
        Unknown *unknown = solver_unknown(solver, model->variable);
        PUSH(&solver->context->scratch, unknown->dependents, constraint);
    }
    if (follows_arguments(model->op))
        FOR_ARGUMENTS (argument, model)
            watch(solver, argument, constraint);
}

static void propagate(Solver *solver) {
    while (solver->narrowed.count) {
        const Variable *variable = solver->narrowed.items[--solver->narrowed.count];
        const Unknown *unknown = solver_unknown(solver, variable);
        for (size_t i = unknown->dependents.count;
             i-- && unknown->dependents.items[i]->era == solver->era;)
            if (unknown->dependents.items[i]->repeats++ < MOST_REPEATS)
                apply(solver, unknown->dependents.items[i]);
    }
}

bool solver_add(Solver *solver, Constraint constraint) {
    if (!apply(solver, &constraint))
        return false;
    if (constraint.model) {
        Constraint *kept = NEW(&solver->context->scratch, Constraint);
        *kept = constraint;
        kept->era = solver->era;
        watch(solver, constraint.model, kept);
    }
    propagate(solver);
    return true;
}
