// FILTER, OPTIONAL and SELECT over LDQL's solutions. Each becomes a query over VALUES for our own
// evaluator, even at an endpoint, to which SPARQL could not send blank nodes or so many rows.
#include "ir/core/traversal.h"
#include "runtime/traversal/traverser.h"

static Term *table_of(const Traverser *traverser, Solutions solutions) {
    Context *context = traverser->context;
    size_t width = solutions.columns.count;
    Term *unbound = term_constant(context, OP_NOTHING, NOWHERE);
    Term *table = term_allocate(context, OP_VALUES, NOWHERE, solutions.rows.count + 1);
    table->arguments[0] = term_new(context, OP_LIST, NOWHERE, solutions.columns);
    for (size_t i = 0; i < solutions.rows.count; i++) {
        const Id *cells = relation_row(&solutions.rows, i);
        Term *row = table->arguments[i + 1] = term_allocate(context, OP_LIST, NOWHERE, width);
        for (size_t j = 0; j < width; j++)
            row->arguments[j] = cells[j] ? node_at(traverser, cells[j])->term : unbound;
    }
    return table;
}

// { VALUES solutions FILTER ... }
static Term *filtered(const Traverser *traverser, Solutions solutions, Terms filters) {
    Context *context = traverser->context;
    Terms elements = TERMS(table_of(traverser, solutions));
    FOR_TERMS (filter, filters)
        terms_add(context, &elements, TERM(context, OP_FILTER, filter->span, filter->arguments[0]));
    return term_new(context, OP_GROUP, NOWHERE, elements);
}

static Solutions solutions_of_group(Traverser *traverser, Term *group) {
    Term *all = term_constant(traverser->context, OP_SELECT, NOWHERE);
    return evaluate_select(traverser, algebra_query(traverser->context, all, group));
}

Solutions solutions_filter(Traverser *traverser, Solutions solutions, const Term *filter) {
    return solutions_of_group(traverser, filtered(traverser, solutions, TERMS((Term *)filter)));
}

Solutions solutions_left_join(Traverser *traverser, Solutions left, Solutions right,
                              const Term *optional) {
    Context *context = traverser->context;
    Terms filters = {(Term **)optional->arguments + 1, optional->count - 1, 0};
    Term *extension = TERM(context, OP_OPTIONAL, NOWHERE, filtered(traverser, right, filters));
    return solutions_of_group(
        traverser, TERM(context, OP_GROUP, NOWHERE, table_of(traverser, left), extension));
}

static Terms columns_read_by(Context *context, const Term *select) {
    return variables_in_scope(context, select->arguments[SELECT_QUERY]->arguments[QUERY_WHERE]);
}

Term *select_over(const Traverser *traverser, const Term *select, Solutions solutions) {
    Context *context = traverser->context;
    solutions = solutions_project(context, solutions, columns_read_by(context, select));
    return term_with(context, select->arguments[SELECT_QUERY], QUERY_WHERE,
                     group_of(context, table_of(traverser, solutions)));
}

// The solutions whose first cells are those of the key. Its other cells are 0.
static Solutions starting_with(Context *context, Solutions *all, const Id *key, size_t width) {
    Solutions some = solutions_new(context, all->columns);
    const Id *row = NULL;
    for (Probe probe = relation_probe(&all->rows, key); probe_next(&all->rows, &probe, &row);)
        if (!width || memcmp(row, key, width * sizeof *row) == 0)
            relation_add(&some.rows, row);
    return some;
}

Solutions solutions_select(Traverser *traverser, const Term *select, Solutions seeds,
                           Solutions body) {
    Context *context = traverser->context;
    size_t width = seeds.columns.count;
    Terms selected = variables_in_scope(context, select->arguments[SELECT_QUERY]);
    Solutions all = solutions_new(context, variables_united(context, seeds.columns, selected));
    body = solutions_project(context, body, variables_united(context, seeds.columns, body.columns));
    Id *key = NEW_ARRAY(traverser->arena, Id, body.columns.count);
    for (size_t i = 0; i < seeds.rows.count; i++) {
        for (size_t j = 0; j < width; j++)
            key[j] = relation_row(&seeds.rows, i)[j];
        Solutions seed = solutions_new(context, seeds.columns);
        relation_add(&seed.rows, key);
        Term *query = select_over(traverser, select, starting_with(context, &body, key, width));
        Solutions answers = solutions_join(context, seed, evaluate_select(traverser, query));
        solutions_add(context, &all, &answers);
    }
    return all;
}
