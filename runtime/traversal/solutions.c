// Projects, unites and joins sets of solutions by the names of their columns.
#include "runtime/traversal/solutions.h"

Solutions solutions_new(Context *context, Terms columns) {
    return (Solutions){columns, {&context->arena, .width = columns.count}};
}

Solutions solutions_unit(Context *context) {
    return (Solutions){.rows = {&context->arena, .count = 1}};
}

// The place of each variable among the columns, or else the number of columns.
static size_t *places_of(Context *context, Terms variables, Terms columns) {
    uint32_t mark = mark_variables(context, columns);
    for (size_t i = 0; i < columns.count; i++)
        columns.items[i]->variable->slot = (uint32_t)i;
    size_t *places = NEW_ARRAY(&context->arena, size_t, variables.count);
    for (size_t i = 0; i < variables.count; i++) {
        const Variable *variable = variables.items[i]->variable;
        places[i] = variable->mark == mark ? variable->slot : columns.count;
    }
    return places;
}

static void rearrange(Id *to, size_t width, const size_t *places, const Relation *from,
                      size_t number) {
    for (size_t i = 0; i < width; i++)
        to[i] = places[i] < from->width ? relation_row(from, number)[places[i]] : 0;
}

void solutions_add(Context *context, Solutions *to, const Solutions *from) {
    const size_t *places = places_of(context, to->columns, from->columns);
    Id *row = NEW_ARRAY(&context->arena, Id, to->columns.count);
    for (size_t i = 0; i < from->rows.count; i++) {
        rearrange(row, to->columns.count, places, &from->rows, i);
        relation_add_new(&to->rows, row);
    }
}

Solutions solutions_project(Context *context, Solutions solutions, Terms columns) {
    Solutions projected = solutions_new(context, columns);
    solutions_add(context, &projected, &solutions);
    return projected;
}

Solutions solutions_forget(Context *context, Solutions solutions, Terms variables) {
    Terms kept = variables_except(context, solutions.columns, variables);
    return kept.count == solutions.columns.count ? solutions
                                                 : solutions_project(context, solutions, kept);
}

// Makes the first cells of `merged` those of the key and the row, if these are compatible.
static bool merge_cells(Id *merged, const Id *key, const Id *row, size_t width) {
    for (size_t i = 0; i < width; i++) {
        if (key[i] && row[i] && key[i] != row[i])
            return false;
        merged[i] = key[i] ? key[i] : row[i];
    }
    return true;
}

Solutions solutions_join(Context *context, Solutions left, Solutions right) {
    Solutions joined =
        solutions_new(context, variables_united(context, right.columns, left.columns));
    size_t width = joined.columns.count;
    const size_t *places = places_of(context, joined.columns, left.columns);
    Id *key = NEW_ARRAY(&context->arena, Id, width);
    Id *merged = NEW_ARRAY(&context->arena, Id, width);
    for (size_t i = 0; i < left.rows.count; i++) {
        rearrange(key, width, places, &left.rows, i);
        memcpy(merged, key, width * sizeof *key);
        const Id *row = NULL;
        for (Probe probe = relation_probe(&right.rows, key); probe_next(&right.rows, &probe, &row);)
            if (merge_cells(merged, key, row, right.rows.width))
                relation_add_new(&joined.rows, merged);
    }
    return joined;
}
