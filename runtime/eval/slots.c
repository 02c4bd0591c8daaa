// The slots of a scope, and what is known of them while planning.
#include "ir/core/query_builders.h"
#include "runtime/eval/planner.h"

static Text key_of(const Term *term) {
    return is_variable(term) ? KEY_OF(term->variable) : term->rdf->text;
}

static void assume(NodePlanner *planner, Slot *slot) {
    if (!slot->may_be_bound)
        PUSH(planner->evaluation->arena, planner->assumed, slot);
    slot->may_be_bound = true;
}

NodePlanner planner_new(Evaluation *evaluation, Terms parameters) {
    NodePlanner planner = {evaluation, parameters, .has_graph = true};
    FOR_TERMS (parameter, parameters)
        assume(&planner, slot_of(&planner, parameter));
    return planner;
}

NodePlanner planner_within(const NodePlanner *outer) {
    NodePlanner planner = planner_new(outer->evaluation, outer->parameters);
    planner.graph = outer->graph;
    if (planner.graph)
        table_set(planner.evaluation->arena, &planner.slots, key_of(planner.graph->term),
                  planner.graph);
    return planner;
}

Slot *slot_new(NodePlanner *planner) {
    return NEW(planner->evaluation->arena, Slot);
}

// Each [] is a variable of its own.
Slot *slot_of(NodePlanner *planner, Term *term) {
    bool is_constant = !is_variable(term) && !is_rdf(term, RDF_BLANK);
    Text key = is_constant ? TEXT("") : key_of(term);
    Slot *slot = key.length ? table_get(&planner->slots, key) : NULL;
    if (slot)
        return slot;
    slot = slot_new(planner);
    slot->term = term;
    if (key.length)
        table_set(planner->evaluation->arena, &planner->slots, key, slot);
    if (is_constant)
        slot->id = dictionary_id_of_rdf(planner->evaluation->dictionary, term->rdf);
    slot->is_fixed = slot->may_be_bound = is_constant;
    return slot;
}

Slots slots_of(NodePlanner *planner, Terms terms) {
    Slots slots = {0};
    FOR_TERMS (term, terms) {
        Slot *slot = slot_of(planner, term);
        PUSH(planner->evaluation->arena, slots, slot);
    }
    return slots;
}

// It is a variable, so that an endpoint can be asked about it.
Slot *slot_of_new_graph(NodePlanner *planner) {
    Context *context = planner->evaluation->context;
    return slot_of(planner, unused_variable(context, NOWHERE));
}

void assume_bound(NodePlanner *planner, Term *pattern) {
    Context *context = planner->evaluation->context;
    bool is_triple = pattern->op == OP_TRIPLE;
    FOR_TERMS (part, is_triple ? arguments_of(pattern) : variables_in_scope(context, pattern))
        if (is_variable(part) || is_rdf(part, RDF_BLANK))
            assume(planner, slot_of(planner, part));
}

void forget_assumptions(NodePlanner *planner, size_t count) {
    while (planner->assumed.count > count)
        planner->assumed.items[--planner->assumed.count]->may_be_bound = false;
}
