// Nodes that join the solution with rows that are all found first.
#include "runtime/eval/tables.h"

#include "ir/core/query_builders.h"

Join join_new(Evaluation *evaluation, NextSolution *next, Slots columns) {
    return (Join){{.next = next},
                  columns,
                  {evaluation->arena, .width = columns.count},
                  .buffer = NEW_ARRAY(evaluation->arena, Id, columns.count)};
}

static void start_probe(Join *join) {
    read_slots(join->columns, join->buffer);
    join->probe = relation_probe(&join->rows, join->buffer);
}

bool join_next(Evaluation *evaluation, Node *node, bool is_first) {
    Join *join = (Join *)node;
    if (is_first)
        start_probe(join);
    for (const Id *row = NULL; probe_next(&join->rows, &join->probe, &row);) {
        retry(evaluation, node);
        if (unify_all(evaluation, join->columns, row))
            return true;
    }
    return false;
}

Node *plan_values(NodePlanner *planner, Term *values) {
    Evaluation *evaluation = planner->evaluation;
    Join *join = NEW(evaluation->arena, Join);
    *join = join_new(evaluation, join_next, slots_of(planner, arguments_of(values->arguments[0])));
    for (size_t row = 1; row < values->count; row++) {
        for (size_t i = 0; i < join->columns.count; i++) {
            const Term *cell = values->arguments[row]->arguments[i];
            join->buffer[i] =
                cell->op == OP_RDF ? dictionary_id_of_rdf(evaluation->dictionary, cell->rdf) : 0;
        }
        relation_add(&join->rows, join->buffer);
    }
    return &join->node;
}

// The rows of a pattern in a scope of its own. It sees only the fixed variables outside it, and is
// evaluated again only when they, the active graph or the epoch change.
typedef struct {
    Join join;
    Node *inner;
    Slots inner_columns;
    Slots outer_inputs, inner_inputs;
    Id *inputs;
    const Slot *graph;
    Id graph_id;
    size_t epoch;
    bool is_filled;
} Derived;

static void fill(Evaluation *evaluation, Derived *derived) {
    Join *join = &derived->join;
    relation_clear(&join->rows);
    for (size_t i = 0; i < derived->inner_inputs.count; i++)
        assign_fixed(evaluation, derived->inner_inputs.items[i], derived->inputs[i]);
    FOR_SOLUTIONS(evaluation, derived->inner) {
        read_slots(derived->inner_columns, join->buffer);
        relation_add(&join->rows, join->buffer);
    }
    rewind_trail(evaluation, join->node.mark);
}

static void refresh(Evaluation *evaluation, Derived *derived) {
    Id graph = derived->graph ? derived->graph->id : 0;
    bool is_fresh =
        derived->is_filled && graph == derived->graph_id && derived->epoch == evaluation->epoch;
    for (size_t i = 0; i < derived->outer_inputs.count; i++) {
        const Slot *slot = derived->outer_inputs.items[i];
        Id input = slot->is_fixed ? slot->id : 0;
        is_fresh &= input == derived->inputs[i];
        derived->inputs[i] = input;
    }
    derived->graph_id = graph;
    derived->epoch = evaluation->epoch;
    derived->is_filled = true;
    if (!is_fresh)
        fill(evaluation, derived);
}

static Node *plan_derived(NodePlanner *outer, NodePlanner *inner, NextSolution *next,
                          Selection selection, Terms visible) {
    Evaluation *evaluation = outer->evaluation;
    Terms all = variables_united(evaluation->context, outer->parameters, visible);
    return NEW_NODE(evaluation, Derived,
                    join_new(evaluation, next, slots_of(outer, selection.variables)),
                    selection.node, selection.columns, slots_of(outer, all), slots_of(inner, all),
                    NEW_ARRAY(evaluation->arena, Id, all.count), .graph = outer->graph);
}

static bool next_in_subquery(Evaluation *evaluation, Node *node, bool is_first) {
    if (is_first)
        refresh(evaluation, (Derived *)node);
    return join_next(evaluation, node, is_first);
}

Node *plan_subquery(NodePlanner *planner, Term *query) {
    NodePlanner inner = planner_within(planner);
    Selection selection = plan_query(&inner, query);
    return plan_derived(planner, &inner, next_in_subquery, selection, selection.variables);
}

// Compatible, and with a variable in common.
static bool removes(const Id *row, const Id *solution, size_t width) {
    bool overlaps = false;
    for (size_t i = 0; i < width; i++) {
        if (row[i] && solution[i] && row[i] != solution[i])
            return false;
        overlaps |= row[i] && solution[i];
    }
    return overlaps;
}

static bool next_remaining(Evaluation *evaluation, Node *node, bool is_first) {
    Join *join = (Join *)node;
    if (!is_first)
        return false;
    refresh(evaluation, (Derived *)node);
    start_probe(join);
    for (const Id *row = NULL; probe_next(&join->rows, &join->probe, &row);)
        if (removes(row, join->buffer, join->columns.count))
            return false;
    return true;
}

Node *plan_minus(NodePlanner *planner, Term *group, Terms left) {
    Context *context = planner->evaluation->context;
    NodePlanner inner = planner_within(planner);
    Terms shared = variables_among(context, variables_in_scope(context, group), left);
    Selection selection = {plan_group(&inner, group), shared, slots_of(&inner, shared)};
    return plan_derived(planner, &inner, next_remaining, selection, free_variables(context, group));
}

static bool next_buffered(Evaluation *evaluation, Node *node, bool is_first) {
    if (is_first) {
        fill(evaluation, (Derived *)node);
        note_origins(evaluation->evaluator, &((Join *)node)->rows, 0);
    }
    return join_next(evaluation, node, is_first);
}

Node *plan_buffer(NodePlanner *planner, Node *inner, Terms variables) {
    Evaluation *evaluation = planner->evaluation;
    Slots columns = slots_of(planner, variables);
    if (planner->graph)
        PUSH(evaluation->arena, columns, planner->graph);
    return NEW_NODE(evaluation, Derived, join_new(evaluation, next_buffered, columns), inner,
                    .inner_columns = columns);
}
