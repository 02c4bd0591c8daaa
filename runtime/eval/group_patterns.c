// Plans groups (SPARQL 1.1, section 18.2.2). Each element sees the bindings of those before it,
// so that it can use an index, except where the standard's bottom-up order would differ.
#include "ir/core/algebra.h"
#include "ir/core/logic.h"
#include "ir/core/variables.h"
#include "runtime/eval/computations.h"
#include "runtime/eval/tables.h"

typedef struct {
    Terms elements, conditions;
} GroupParts;

// Blazegraph's query hints look like triples, but only advise its planner.
static bool is_hint(const Term *element) {
    return element->op == OP_TRIPLE && is_rdf(element->arguments[0], RDF_IRI) &&
           text_starts_with(element->arguments[0]->rdf->text,
                            TEXT("http://www.bigdata.com/queryHints#"));
}

static GroupParts parts_of(Context *context, const Term *group) {
    GroupParts parts = {0};
    FOR_ARGUMENTS (element, group) {
        Term *condition = element->op == OP_FILTER ? element->arguments[0] : NULL;
        if (!condition && !is_hint(element))
            terms_add(context, &parts.elements, element);
        else if (condition)
            terms_add_all(context, &parts.conditions,
                          condition->op == OP_BOTH && is_pure(condition) ? arguments_of(condition)
                                                                         : TERMS(condition));
    }
    return parts;
}

static void add_step(NodePlanner *planner, Nodes *steps, Node *step) {
    PUSH(planner->evaluation->arena, *steps, step);
}

static void stamp_certain(NodePlanner *planner, Term *element, size_t position) {
    Terms certain = certain_variables(planner->evaluation->context, element);
    FOR_TERMS (variable, certain) {
        Slot *slot = slot_of(planner, variable);
        slot->position = slot->stamp == planner->stamps ? slot->position : position;
        slot->stamp = planner->stamps;
    }
}

static void hide_uncertain(NodePlanner *planner, Term *term, Slots *hidden) {
    Terms mentioned = free_variables(planner->evaluation->context, term);
    FOR_TERMS (variable, mentioned) {
        Slot *slot = slot_of(planner, variable);
        if (slot->stamp != planner->stamps && slot->may_be_bound)
            PUSH(planner->evaluation->arena, *hidden, slot);
        slot->stamp = planner->stamps;
    }
}

// The outer bindings that a group must not see: those that an OPTIONAL, MINUS, BIND or FILTER reads
// before the group itself has certainly bound them.
static Slots hidden_from(NodePlanner *planner, GroupParts parts) {
    Slots hidden = {0};
    planner->stamps++;
    FOR_TERMS (element, parts.elements) {
        Operator op = element->op;
        if (op == OP_OPTIONAL || op == OP_MINUS || op == OP_BIND || op == OP_UNNEST)
            hide_uncertain(planner, element, &hidden);
        stamp_certain(planner, element, 0);
    }
    FOR_TERMS (condition, parts.conditions)
        hide_uncertain(planner, condition, &hidden);
    return hidden;
}

// Gives each variable the number of elements after which it no longer changes.
static void find_positions(NodePlanner *planner, Terms elements) {
    size_t uncertain = ++planner->stamps;
    planner->stamps++;
    for (size_t i = 0; i < elements.count; i++) {
        stamp_certain(planner, elements.items[i], i + 1);
        Terms variables = variables_in_scope(planner->evaluation->context, elements.items[i]);
        FOR_TERMS (variable, variables) {
            Slot *slot = slot_of(planner, variable);
            if (slot->stamp == planner->stamps)
                continue;
            slot->stamp = uncertain;
            slot->position = i + 1;
        }
    }
}

// The conditions to test after each number of elements: each as early as its variables allow.
static Terms *place_conditions(NodePlanner *planner, GroupParts parts) {
    Context *context = planner->evaluation->context;
    Terms *placed = NEW_ARRAY(planner->evaluation->arena, Terms, parts.elements.count + 1);
    if (parts.conditions.count)
        find_positions(planner, parts.elements);
    FOR_TERMS (condition, parts.conditions) {
        size_t position = is_volatile(condition) ? parts.elements.count : parts.elements.count > 0;
        Terms mentioned = free_variables(context, condition);
        FOR_TERMS (variable, mentioned) {
            const Slot *slot = slot_of(planner, variable);
            if (slot->stamp + 1 >= planner->stamps && slot->position > position)
                position = slot->position;
        }
        terms_add(context, &placed[position], condition);
    }
    return placed;
}

static Node *plan_parts(NodePlanner *planner, GroupParts parts);

// The filters of an optional group see the solution that it extends.
static Node *plan_optional(NodePlanner *planner, const Term *group) {
    GroupParts parts = parts_of(planner->evaluation->context, group);
    Nodes steps = {0};
    add_step(planner, &steps, plan_parts(planner, (GroupParts){.elements = parts.elements}));
    FOR_TERMS (condition, parts.conditions)
        add_step(planner, &steps, plan_filter(planner, condition));
    return node_optional(planner->evaluation, node_sequence(planner->evaluation, steps));
}

static Node *plan_union(NodePlanner *planner, const Term *alternatives) {
    Nodes branches = {0};
    size_t assumed = planner->assumed.count;
    FOR_ARGUMENTS (branch, alternatives) {
        add_step(planner, &branches, plan_group(planner, branch));
        forget_assumptions(planner, assumed);
    }
    return node_union(planner->evaluation, branches);
}

// The group does not see the graph's name, so the active graph has a variable of its own.
static Node *plan_graph(NodePlanner *planner, Term *graph) {
    Evaluation *evaluation = planner->evaluation;
    Slot *outer = planner->graph;
    Slot *name = slot_of(planner, graph->arguments[0]);
    planner->graph = slot_of_new_graph(planner);
    planner->has_graph = false;
    Nodes steps = {0};
    add_step(planner, &steps, node_copy(evaluation, name, planner->graph));
    add_step(planner, &steps, plan_group(planner, graph->arguments[1]));
    add_step(planner, &steps, node_copy(evaluation, planner->graph, name));
    planner->graph = outer;
    return node_sequence(evaluation, steps);
}

static bool is_path(const Term *triple) {
    return operator_has(triple->arguments[PREDICATE]->op, TRAIT_PATH);
}

static Terms variables_of(Context *context, Terms elements) {
    return variables_in_scope(context, term_new(context, OP_GROUP, (Span){0}, elements));
}

static Node *plan_element(NodePlanner *planner, Term *element, Terms before) {
    switch (element->op) {
    case OP_TRIPLE:
        return is_path(element) ? plan_path(planner, element) : plan_triple(planner, element);
    case OP_UNION:
        return plan_union(planner, element);
    case OP_OPTIONAL:
        return plan_optional(planner, element->arguments[0]);
    case OP_MINUS:
        return plan_minus(planner, element->arguments[0],
                          variables_of(planner->evaluation->context, before));
    case OP_GRAPH:
        return plan_graph(planner, element);
    case OP_SERVICE:
        return plan_service(planner, element);
    case OP_BIND:
        return plan_bind(planner, element);
    case OP_UNNEST:
        return plan_unnest(planner, element);
    case OP_VALUES:
        return plan_values(planner, element);
    case OP_QUERY:
        return plan_subquery(planner, element);
    default:
        return plan_group(planner, element);
    }
}

static bool finds_graph(const Term *element) {
    return element->op == OP_TRIPLE
               ? !is_path(element)
               : element->op == OP_SERVICE && element->arguments[0]->op == OP_NOTHING;
}

// Under GRAPH ?g, a first triple finds the graphs that it is in. Otherwise each graph is tried.
static void find_graph(NodePlanner *planner, Terms elements, Nodes *steps) {
    Context *context = planner->evaluation->context;
    bool is_found = planner->has_graph || (elements.count && finds_graph(elements.items[0]));
    planner->has_graph = true;
    if (is_found)
        return;
    Term *nothing = term_constant(context, OP_NOTHING, (Span){0});
    Term *service = TERM(context, OP_SERVICE, nothing->span, nothing,
                         term_constant(context, OP_GROUP, nothing->span));
    add_step(planner, steps,
             planner->evaluation->evaluator->quads ? plan_named_graphs(planner)
                                                   : plan_service(planner, service));
}

static void buffer_steps(NodePlanner *planner, Nodes *steps, Terms elements) {
    Evaluation *evaluation = planner->evaluation;
    Node *buffer = plan_buffer(planner, node_sequence(evaluation, *steps),
                               variables_of(evaluation->context, elements));
    *steps = (Nodes){0};
    add_step(planner, steps, buffer);
}

static Node *plan_parts(NodePlanner *planner, GroupParts parts) {
    Evaluation *evaluation = planner->evaluation;
    Slots hidden = hidden_from(planner, parts);
    order_elements(planner, parts.elements);
    const Terms *conditions = place_conditions(planner, parts);
    Nodes steps = {0};
    find_graph(planner, parts.elements, &steps);
    for (Terms before = {parts.elements.items, 0, 0};; before.count++) {
        FOR_TERMS (condition, conditions[before.count])
            add_step(planner, &steps, plan_filter(planner, condition));
        if (before.count == parts.elements.count)
            return node_hiding(evaluation, hidden, node_sequence(evaluation, steps));
        Term *element = parts.elements.items[before.count];
        if (before.count && term_contains(element, OP_SERVICE))
            buffer_steps(planner, &steps, before);
        add_step(planner, &steps, plan_element(planner, element, before));
        assume_bound(planner, element);
    }
}

Node *plan_group(NodePlanner *planner, Term *group) {
    return plan_parts(planner, parts_of(planner->evaluation->context, group));
}
