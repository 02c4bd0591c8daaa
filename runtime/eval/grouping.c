// GROUP BY and aggregates (SPARQL 1.1, section 18.5).
#include "ir/core/algebra.h"
#include "runtime/eval/computations.h"
#include "runtime/eval/tables.h"
#include "runtime/machine/machine.h"

typedef struct {
    Term *term;
    Expression *argument; // NULL for COUNT(*)
    Relation seen;        // for DISTINCT: the group's number, then the argument or the solution
} Aggregate;

typedef union {
    Accumulator accumulator;
    VECTOR(Value) items; // of `collect`
} Total;

struct Grouping {
    Join join; // its columns are the keys and then the aggregates
    Node *solutions;
    Slots variables;
    Expressions keys;
    VECTOR(Aggregate) aggregates;
    Id *buffer;
    Relation groups;
    VECTOR(Total) totals; // for each group, one for each aggregate
};

static void start_totals(Evaluation *evaluation, Grouping *grouping) {
    for (size_t i = 0; i < grouping->aggregates.count; i++) {
        const Term *term = grouping->aggregates.items[i].term;
        Total total = {.accumulator = {term->op, .separator = term->count > 1
                                                                  ? &term->arguments[1]->rdf->text
                                                                  : NULL}};
        if (term->op == OP_COLLECT)
            memset(&total, 0, sizeof total);
        PUSH(evaluation->arena, grouping->totals, total);
    }
}

static size_t find_group(Evaluation *evaluation, Grouping *grouping) {
    for (size_t i = 0; i < grouping->keys.count; i++)
        grouping->buffer[i] =
            evaluation_key(evaluation, expression_id(evaluation, grouping->keys.items[i]));
    size_t group = relation_find(&grouping->groups, grouping->buffer);
    if (group == grouping->groups.count) {
        relation_add(&grouping->groups, grouping->buffer);
        start_totals(evaluation, grouping);
    }
    return group;
}

static bool is_repeat(Grouping *grouping, Aggregate *aggregate, size_t group, Id id) {
    grouping->buffer[0] = id_of_count(group);
    grouping->buffer[1] = id;
    if (!aggregate->argument)
        read_slots(grouping->variables, grouping->buffer + 1);
    return !relation_add_new(&aggregate->seen, grouping->buffer);
}

// A count needs no term to be read.
static void accumulate(Evaluation *evaluation, Grouping *grouping, size_t index, size_t group) {
    Aggregate *aggregate = &grouping->aggregates.items[index];
    Total *total = &grouping->totals.items[group * grouping->aggregates.count + index];
    Operator op = aggregate->term->op;
    bool is_distinct = aggregate->term->flags & FLAG_DISTINCT;
    if (aggregate->argument && !is_distinct && op != OP_COLLECT &&
        !expression_slot(aggregate->argument)) {
        accumulator_add(&total->accumulator, evaluation->arena,
                        expression_value(evaluation, aggregate->argument));
        return;
    }
    Id id = aggregate->argument ? expression_id(evaluation, aggregate->argument) : id_of_count(0);
    if (is_distinct && is_repeat(grouping, aggregate, group, evaluation_key(evaluation, id)))
        return;
    Value value =
        op == OP_COUNT && id ? value_boolean(true) : dictionary_value(evaluation->dictionary, id);
    if (op != OP_COLLECT)
        accumulator_add(&total->accumulator, evaluation->arena, value);
    else if (id)
        PUSH(evaluation->arena, total->items, value);
}

static void finish_group(Evaluation *evaluation, Grouping *grouping, size_t group) {
    Id *row = grouping->join.buffer;
    for (size_t i = 0; i < grouping->keys.count; i++)
        *row++ = relation_row(&grouping->groups, group)[i];
    for (size_t i = 0; i < grouping->aggregates.count; i++) {
        const Total *total = &grouping->totals.items[group * grouping->aggregates.count + i];
        Value value =
            grouping->aggregates.items[i].term->op == OP_COLLECT
                ? machine_list(evaluation->runtime->machine, total->items.items, total->items.count)
                : accumulator_result(&total->accumulator, evaluation->arena);
        *row++ = dictionary_id(evaluation->dictionary, value);
    }
    relation_add(&grouping->join.rows, grouping->join.buffer);
}

// Without keys there is one group, even of no solutions.
static void find_groups(Evaluation *evaluation, Grouping *grouping) {
    relation_clear(&grouping->join.rows);
    relation_clear(&grouping->groups);
    grouping->totals.count = 0;
    for (size_t i = 0; i < grouping->aggregates.count; i++)
        relation_clear(&grouping->aggregates.items[i].seen);
    if (!grouping->keys.count)
        find_group(evaluation, grouping);
    FOR_SOLUTIONS(evaluation, grouping->solutions) {
        size_t group = find_group(evaluation, grouping);
        for (size_t i = 0; i < grouping->aggregates.count; i++)
            accumulate(evaluation, grouping, i, group);
    }
    rewind_trail(evaluation, grouping->join.node.mark);
    for (size_t group = 0; group < grouping->groups.count; group++)
        finish_group(evaluation, grouping, group);
}

static bool next_group(Evaluation *evaluation, Node *node, bool is_first) {
    if (is_first)
        find_groups(evaluation, (Grouping *)node);
    return join_next(evaluation, node, is_first);
}

Grouping *grouping_new(NodePlanner *planner, Term *query, Node *solutions) {
    Evaluation *evaluation = planner->evaluation;
    Arena *arena = evaluation->arena;
    Grouping *grouping = NEW(arena, Grouping);
    Nodes steps = {0};
    PUSH(arena, steps, solutions);
    FOR_ARGUMENTS (key, query->arguments[QUERY_GROUP_BY]) {
        if (key->op == OP_AS)
            PUSH(arena, steps, plan_bind(planner, key));
        Term *value = key->op == OP_AS ? key->arguments[1] : key;
        PUSH(arena, grouping->keys, plan_expression(planner, value));
        PUSH(arena, grouping->join.columns,
             is_variable(value) ? slot_of(planner, value) : slot_new(planner));
    }
    grouping->solutions = node_sequence(evaluation, steps);
    grouping->variables =
        slots_of(planner, variables_in_scope(evaluation->context, query->arguments[QUERY_WHERE]));
    grouping->groups = (Relation){arena, .width = grouping->keys.count};
    grouping->buffer = NEW_ARRAY(arena, Id, grouping->keys.count + grouping->variables.count + 2);
    return grouping;
}

Slot *grouping_add(NodePlanner *planner, Term *aggregate) {
    Arena *arena = planner->evaluation->arena;
    Grouping *grouping = planner->grouping;
    Expression *argument =
        aggregate->count ? plan_expression(planner, aggregate->arguments[0]) : NULL;
    Relation seen = {arena, .width = 1 + (argument ? 1 : grouping->variables.count)};
    Slot *result = slot_new(planner);
    PUSH(arena, grouping->aggregates, ((Aggregate){aggregate, argument, seen}));
    PUSH(arena, grouping->join.columns, result);
    return result;
}

Node *grouping_node(NodePlanner *planner, Grouping *grouping) {
    grouping->join = join_new(planner->evaluation, next_group, grouping->join.columns);
    return &grouping->join.node;
}
