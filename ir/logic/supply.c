// What is bound at each point of a query that is being planned, and how to bind it again.
#include "ir/logic/supply.h"

BoundVariable *binding_of(const PlannedGroup *scope, const Term *variable) {
    return variable_entry(&scope->context->scratch, &scope->state->bindings, variable->variable,
                          sizeof(BoundVariable));
}

bool is_bound(const PlannedGroup *scope, const Term *value) {
    return !is_variable(value) || binding_of(scope, value)->supply;
}

Term *first_unbound(const PlannedGroup *scope, Terms variables) {
    FOR_TERMS (variable, variables)
        if (!is_bound(scope, variable))
            return variable;
    return NULL;
}

Terms unbound_among(const PlannedGroup *scope, Terms variables) {
    Terms unbound = {0};
    FOR_TERMS (variable, variables)
        if (!is_bound(scope, variable))
            terms_add(scope->context, &unbound, variable);
    return unbound;
}

PlannedGroup open_scope(const PlannedGroup *outer, bool sees_outer) {
    return (PlannedGroup){.state = outer->state,
                          .context = outer->context,
                          .depth = outer->depth + 1,
                          .visible_from = sees_outer ? outer->visible_from : outer->depth + 1,
                          .trail_start = outer->state->trail.count,
                          .in_exists = outer->in_exists};
}

Term *close_scope(PlannedGroup *scope, Span span) {
    BindingState *state = scope->state;
    while (state->trail.count > scope->trail_start) {
        TrailEntry undo = state->trail.items[--state->trail.count];
        *undo.binding = undo.before;
    }
    return term_new(scope->context, OP_AND, span, scope->planned);
}

void emit_part(PlannedGroup *scope, Term *part) {
    terms_add(scope->context, &scope->planned, part);
}

// A variable keeps its first supply, unless a plain fact can replace a costlier one.
static void note_bound(PlannedGroup *scope, const Supply *supply, bool is_computed) {
    FOR_TERMS (variable, supply->outputs) {
        BoundVariable *binding = binding_of(scope, variable);
        PUSH(&scope->context->scratch, scope->state->trail, ((TrailEntry){binding, *binding}));
        if (!binding->supply)
            *binding = (BoundVariable){.supply = supply, .is_computed = is_computed};
        else if (is_fact(supply->part) && !is_fact(binding->supply->part))
            binding->supply = supply;
        binding->depth = scope->depth;
    }
}

void emit_supply(PlannedGroup *scope, Supply supply, bool is_computed) {
    Supply *kept = NEW(&scope->context->scratch, Supply);
    *kept = supply;
    kept->outputs = (Terms){0};
    terms_add_all(scope->context, &kept->outputs, supply.outputs);
    emit_part(scope, supply.part);
    note_bound(scope, kept, is_computed);
}

void emit_fact(PlannedGroup *scope, Term *fact) {
    emit_supply(scope, (Supply){.part = fact, .outputs = free_variables(scope->context, fact)},
                false);
}

static void copy_supply(PlannedGroup *scope, const Supply *supply) {
    Context *context = scope->context;
    Term *part = supply->part;
    scope->state->has_failed |= scope->in_exists && !is_fact(part) && part->op != OP_DOMAIN;
    if (part->op == OP_DEFINE) {
        if (is_volatile(part)) {
            report_error(context, part->span, "SPARQL cannot use this random value in two places");
            context_stop(context);
        }
        // In a group of its own, BIND cannot meet a variable that is already in scope.
        PlannedGroup inner = open_scope(scope, false);
        require_all(&inner, supply->inputs, inner.depth);
        emit_part(&inner, part);
        part = close_scope(&inner, part->span);
    }
    emit_part(scope, part);
    note_bound(scope, supply, false);
}

void require_all(PlannedGroup *scope, Terms variables, uint32_t depth) {
    FOR_TERMS (variable, variables) {
        BoundVariable binding = *binding_of(scope, variable);
        if (!binding.supply) {
            Term *domain = TERM(scope->context, OP_DOMAIN, variable->span, variable);
            emit_supply(scope, (Supply){.part = domain, .outputs = TERMS(variable)}, false);
        } else if (binding.depth < depth) {
            copy_supply(scope, binding.supply);
        }
    }
}
