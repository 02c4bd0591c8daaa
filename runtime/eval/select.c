// Plans a query's clauses (SPARQL 1.1, sections 18.2.4 and 18.2.5): ORDER BY, DISTINCT and slices.
#include <stdlib.h>

#include "ir/core/algebra.h"
#include "runtime/eval/computations.h"
#include "runtime/machine/machine.h"

// With a LIMIT, rows that can no longer be wanted are dropped whenever this many more have come.
enum { SLACK = 1024 };

typedef struct {
    const Term *order; // the ORDER BY clause, as qsort passes no state
    Machine *machine;
    size_t arrival;
    Id *cells;
    Value keys[];
} Sorted;

typedef struct {
    Node node;
    Node *inner;
    const Term *order;
    Expressions keys;
    Slots columns;
    size_t wanted;
    VECTOR(Sorted *) rows; // those past `count` are spare
    size_t count, taken;
} Ordering;

static int compare_rows(const void *left_row, const void *right_row) {
    const Sorted *left = *(Sorted *const *)left_row;
    const Sorted *right = *(Sorted *const *)right_row;
    for (size_t i = 0; i < left->order->count; i++) {
        int order = machine_order(left->machine, left->keys[i], right->keys[i]);
        if (order)
            return left->order->arguments[i]->op == OP_DESCENDING ? -order : order;
    }
    return (left->arrival > right->arrival) - (left->arrival < right->arrival);
}

static void sort_rows(Ordering *ordering) {
    if (ordering->count)
        qsort(ordering->rows.items, ordering->count, sizeof(Sorted *), compare_rows);
    if (ordering->count > ordering->wanted)
        ordering->count = ordering->wanted;
}

static void read_row(Evaluation *evaluation, Ordering *ordering, size_t arrival) {
    Arena *arena = evaluation->arena;
    if (ordering->count == ordering->rows.count) {
        Sorted *spare = arena_allocate(arena, sizeof *spare + ordering->keys.count * sizeof(Value));
        spare->order = ordering->order;
        spare->machine = evaluation->runtime->machine;
        spare->cells = NEW_ARRAY(arena, Id, ordering->columns.count);
        PUSH(arena, ordering->rows, spare);
    }
    Sorted *row = ordering->rows.items[ordering->count];
    row->arrival = arrival;
    read_slots(ordering->columns, row->cells);
    for (size_t i = 0; i < ordering->keys.count; i++) {
        Value key = expression_value(evaluation, ordering->keys.items[i]);
        row->keys[i] = expression_slot(ordering->keys.items[i]) ? key : value_copy(arena, key);
    }
}

static void find_rows(Evaluation *evaluation, Ordering *ordering) {
    size_t arrivals = 0;
    bool is_full = false;
    ordering->count = ordering->taken = 0;
    FOR_SOLUTIONS(evaluation, ordering->inner) {
        read_row(evaluation, ordering, arrivals++);
        Sorted **rows = ordering->rows.items;
        ordering->count +=
            !is_full || compare_rows(&rows[ordering->count], &rows[ordering->wanted - 1]) < 0;
        if (ordering->count > SLACK && (ordering->count - SLACK) / 2 > ordering->wanted) {
            sort_rows(ordering);
            is_full = true;
        }
    }
    sort_rows(ordering);
}

static bool next_in_order(Evaluation *evaluation, Node *node, bool is_first) {
    Ordering *ordering = (Ordering *)node;
    if (is_first)
        find_rows(evaluation, ordering);
    retry(evaluation, node);
    return ordering->taken < ordering->count &&
           unify_all(evaluation, ordering->columns, ordering->rows.items[ordering->taken++]->cells);
}

typedef struct {
    Node node;
    Node *inner;
    size_t offset, limit;
    Slots columns;
    Id *buffer; // NULL without DISTINCT
    Relation seen;
    size_t count;
} Slice;

static bool is_new(Evaluation *evaluation, Slice *slice) {
    if (!slice->buffer)
        return true;
    for (size_t i = 0; i < slice->columns.count; i++)
        slice->buffer[i] = evaluation_key(evaluation, slice->columns.items[i]->id);
    return relation_add_new(&slice->seen, slice->buffer);
}

static bool next_in_slice(Evaluation *evaluation, Node *node, bool is_first) {
    Slice *slice = (Slice *)node;
    if (is_first) {
        relation_clear(&slice->seen);
        slice->count = 0;
    }
    if (!slice->limit || slice->count == slice->offset + slice->limit)
        return false;
    for (; advance(evaluation, slice->inner, is_first); is_first = false)
        if (is_new(evaluation, slice) && slice->count++ >= slice->offset)
            return true;
    return false;
}

// Capped so that offset + limit cannot overflow.
static size_t bound_of(const Term *integer, size_t otherwise) {
    if (integer->op == OP_NOTHING)
        return otherwise;
    Text digits = integer->rdf->text;
    size_t bound = 0;
    for (size_t i = 0; i < digits.length && bound < SIZE_MAX / 64; i++)
        bound =
            ascii_is_digit(digits.bytes[i]) ? bound * 10 + (size_t)(digits.bytes[i] - '0') : bound;
    return bound;
}

static Node *plan_modifiers(NodePlanner *planner, const Term *query, Node *solutions, Slots columns,
                            Expressions keys) {
    Evaluation *evaluation = planner->evaluation;
    bool is_distinct = query->arguments[QUERY_FORM]->flags & (FLAG_DISTINCT | FLAG_REDUCED);
    size_t offset = bound_of(query->arguments[QUERY_OFFSET], 0);
    size_t limit = bound_of(query->arguments[QUERY_LIMIT], SIZE_MAX / 2);
    if (keys.count)
        solutions = NEW_NODE(evaluation, Ordering, {.next = next_in_order}, solutions,
                             query->arguments[QUERY_ORDER_BY], keys, columns,
                             .wanted = is_distinct ? SIZE_MAX : offset + limit);
    return NEW_NODE(evaluation, Slice, {.next = next_in_slice}, solutions, offset, limit, columns,
                    is_distinct ? NEW_ARRAY(evaluation->arena, Id, columns.count) : NULL,
                    .seen = {evaluation->arena, .width = columns.count});
}

// The final VALUES is joined after grouping. Without that it may as well be joined with the
// pattern, and so come first.
static Term *pattern_of(Context *context, const Term *query) {
    Term *where = query->arguments[QUERY_WHERE];
    Term *values = query->arguments[QUERY_VALUES];
    bool is_joined = values->op == OP_VALUES && !query_is_grouped(query);
    return is_joined ? TERM(context, OP_GROUP, where->span, values, where) : where;
}

static Terms columns_of(Context *context, Term *query) {
    Term *form = query->arguments[QUERY_FORM];
    if (form->op == OP_SELECT)
        return variables_in_scope(context, query);
    return variables_in_scope(
        context, TERM(context, OP_GROUP, query->span, query->arguments[QUERY_WHERE],
                      query->arguments[QUERY_GROUP_BY], query->arguments[QUERY_VALUES]));
}

Selection plan_query(NodePlanner *planner, Term *query) {
    Evaluation *evaluation = planner->evaluation;
    Arena *arena = evaluation->arena;
    Term *values = query->arguments[QUERY_VALUES];
    Nodes steps = {0};
    PUSH(arena, steps, plan_group(planner, pattern_of(evaluation->context, query)));
    planner->grouping =
        query_is_grouped(query) ? grouping_new(planner, query, steps.items[0]) : NULL;
    FOR_ARGUMENTS (condition, query->arguments[QUERY_HAVING])
        PUSH(arena, steps, plan_filter(planner, condition));
    if (planner->grouping && values->op == OP_VALUES)
        PUSH(arena, steps,
             plan_group(planner, TERM(evaluation->context, OP_GROUP, values->span, values)));
    FOR_ARGUMENTS (column, query->arguments[QUERY_FORM])
        if (column->op == OP_AS) {
            PUSH(arena, steps, plan_bind(planner, column));
            assume_bound(planner, column);
        }
    Expressions keys = {0};
    FOR_ARGUMENTS (key, query->arguments[QUERY_ORDER_BY])
        PUSH(arena, keys, plan_expression(planner, key->arguments[0]));
    if (planner->grouping)
        steps.items[0] = grouping_node(planner, planner->grouping);
    Terms variables = columns_of(evaluation->context, query);
    Slots columns = slots_of(planner, variables);
    return (Selection){
        plan_modifiers(planner, query, node_sequence(evaluation, steps), columns, keys), variables,
        columns};
}
