// Solves by propagation. A type only shrinks, at most once for each kind, so the work is linear.
#include "ir/types/solver.h"

Kinds solved_kinds(const Term *value, bool is_certain) {
    if (is_variable(value))
        return is_certain ? value->variable->kinds : value->variable->expected;
    if (value->op == OP_RDF)
        return rdf_kinds(value->rdf);
    if (value->op == OP_CALL && is_rdf(value->arguments[0], RDF_IRI) &&
        text_starts_with(value->arguments[0]->rdf->text, TEXT(XSD)))
        return datatype_kinds(value->arguments[0]->rdf->text);
    if (value->op == OP_ADD || value->op == OP_SUBTRACT || value->op == OP_MULTIPLY) {
        Kinds left = solved_kinds(value->arguments[0], is_certain);
        Kinds right = solved_kinds(value->arguments[1], is_certain);
        if (kinds_within(left | right, KINDS_NUMBER))
            return left | right | KIND_INTEGER;
    }
    Kinds kinds = result_kinds(value->op);
    return kinds ? kinds : KINDS_ANY;
}

Unknown *solver_unknown(Solver *solver, const Variable *variable) {
    Arena *scratch = &solver->context->scratch;
    while (solver->unknowns.count <= variable->number)
        PUSH(scratch, solver->unknowns, NULL);
    Unknown **unknown = &solver->unknowns.items[variable->number];
    if (!*unknown)
        *unknown = NEW(scratch, Unknown);
    return *unknown;
}

static Kinds *type_of(const Solver *solver, Variable *variable) {
    return solver->is_certain ? &variable->kinds : &variable->expected;
}

void solver_fix(Solver *solver, Variable *variable, Kinds type, Span cause) {
    Unknown *unknown = solver_unknown(solver, variable);
    unknown->is_fixed = true;
    unknown->cause = cause;
    *type_of(solver, variable) = type;
}

static Kinds bound_of(const Solver *solver, const Constraint *constraint) {
    if (!constraint->model)
        return constraint->kinds;
    Kinds model = solved_kinds(constraint->model, solver->is_certain);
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

static void watch(Solver *solver, const Term *model, const Constraint *constraint) {
    if (is_variable(model)) {
        Unknown *unknown = solver_unknown(solver, model->variable);
        PUSH(&solver->context->scratch, unknown->dependents, constraint);
    }
    FOR_ARGUMENTS (argument, model)
        watch(solver, argument, constraint);
}

static void propagate(Solver *solver) {
    while (solver->narrowed.count) {
        const Variable *variable = solver->narrowed.items[--solver->narrowed.count];
        const Unknown *unknown = solver_unknown(solver, variable);
        for (size_t i = 0; i < unknown->dependents.count; i++)
            apply(solver, unknown->dependents.items[i]);
    }
}

bool solver_add(Solver *solver, Constraint constraint) {
    if (!apply(solver, &constraint))
        return false;
    if (constraint.model) {
        Constraint *kept = NEW(&solver->context->scratch, Constraint);
        *kept = constraint;
        watch(solver, constraint.model, kept);
    }
    propagate(solver);
    return true;
}
