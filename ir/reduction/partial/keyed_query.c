// A LET with a SELECT, as a join. SPARQL 1.1 cannot run a subquery for each solution, so it runs
// once for all the values that the function hands it, its keys, and keeps one row for each:
//
//     OPTIONAL { SELECT ?key (MIN(?column) AS ?value) WHERE { ... } GROUP BY ?key }
//
// Any solution would do. MIN makes every copy of the join take the same one. For several columns
// there is a join for each, in which the values chosen so far are further keys. So all the values
// come from one solution.
#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/reduction/partial/splice.h"

#define MAKE(op, ...) TERM(lookup->context, op, lookup->span, __VA_ARGS__)
#define MAKE_OF(op, terms) term_new(lookup->context, op, lookup->span, terms)

enum { FUEL_PER_ROW = 8 };

typedef struct KeyedQuery {
    Splicer *splicer;
    Context *context;
    const ValueNode *solutions;
    Span span;
    Terms keys;
    Terms stand_ins; // for the query's free variables
    Term *query;
    bool repeats; // its pattern stands in the result more than once
    Terms rows;   // for several columns: the solutions that the next value is chosen from
    size_t columns_left;
} KeyedQuery;

static _Noreturn void refuse(const KeyedQuery *lookup, const char *reason) {
    splice_give_up(lookup->splicer, lookup->solutions, reason);
}

static Term *new_variable(const KeyedQuery *lookup, Text hint) {
    Term *variable = term_new_variable(lookup->context, lookup->span);
    variable->variable->hint = hint;
    return variable;
}

static Term *number(const KeyedQuery *lookup, size_t value) {
    return term_integer(lookup->context, value, lookup->span);
}

// The copy of the query

// An unbound key would join with every row, so it gets a value whose row nothing reads.
static Term *key_for(KeyedQuery *lookup, size_t index) {
    ValueNode *value = lookup->solutions->arguments[index];
    for (size_t i = 0; i < index; i++)
        if (lookup->solutions->arguments[i] == value && is_variable(lookup->stand_ins.items[i]))
            return lookup->stand_ins.items[i];
    const Site *site = lookup->splicer->site;
    Term *key = splice_node(lookup->splicer, value);
    if (!is_variable(key) || site->is_correlated || !rows_bind(lookup->context, site, key))
        key = splice_bind(lookup->splicer,
                          key->op == OP_RDF ? key : MAKE(OP_COALESCE, key, number(lookup, 0)),
                          TEXT("key"));
    terms_add(lookup->context, &lookup->keys, key);
    return key;
}

static size_t index_of(Terms variables, const Term *variable) {
    size_t index = 0;
    while (variables.items[index]->variable != variable->variable)
        index++;
    return index;
}

// The function already has the values that it hands to the query, so those columns are dropped.
static Term *without_given_columns(const KeyedQuery *lookup, Terms variables) {
    Term *query = lookup->solutions->term;
    Terms columns = {0};
    FOR_ARGUMENTS (column, query->arguments[QUERY_FORM])
        if (!is_variable(column) ||
            is_error(lookup->solutions->arguments[index_of(variables, column)]))
            terms_add(lookup->context, &columns, column);
    Term *select = term_flagged(lookup->context, MAKE_OF(OP_SELECT, columns),
                                query->arguments[QUERY_FORM]->flags);
    return term_with(lookup->context, query, QUERY_FORM, select);
}

static void instantiate(KeyedQuery *lookup, Terms variables) {
    Term *query = without_given_columns(lookup, variables);
    Term **stand_ins = NEW_ARRAY(&lookup->context->arena, Term *, variables.count);
    lookup->stand_ins = (Terms){stand_ins, variables.count, variables.count};
    for (size_t i = 0; i < variables.count; i++) {
        Term *stand_in = splice_stand_in(lookup->splicer, lookup->solutions, i, query);
        stand_ins[i] = stand_in ? stand_in : key_for(lookup, i);
    }
    query = term_rename(lookup->context, query, variables, lookup->stand_ins);
    lookup->query = without_blanks(lookup->context, query);
}

// Binding the keys

// Whether the element means the same after the rows around an EXISTS as within it.
static bool is_flat(const Term *element) {
    bool has_groups = element->op == OP_GROUP || element->op == OP_UNION || element->op == OP_GRAPH;
    return !has_groups || !(term_contains(element, OP_FILTER) || term_contains(element, OP_BIND) ||
                            term_contains(element, OP_OPTIONAL));
}

// Adds the rows of the site, after those of the sites that it sees. False if some are not known.
static bool add_visible_rows(const KeyedQuery *lookup, const Site *site, Terms *rows) {
    if (site->is_correlated && (!site->outer || !add_visible_rows(lookup, site->outer, rows)))
        return false;
    burn(lookup->splicer->partial, site->rows.count * FUEL_PER_ROW);
    FOR_TERMS (row, site->rows) {
        if (site->is_correlated && !is_flat(row))
            return false;
        terms_add(lookup->context, rows, row);
    }
    return true;
}

// The keys' values, from the pattern that precedes the call.
static Term *domain(const KeyedQuery *lookup) {
    Terms visible = {0};
    bool is_known = add_visible_rows(lookup, lookup->splicer->site, &visible);
    Term *rows = MAKE_OF(OP_GROUP, slice_for(lookup->context, visible, lookup->keys));
    if (!is_known || !is_repeatable(rows))
        refuse(lookup, "has a SELECT whose patterns do not bind what the function hands it");
    Term *select = term_flagged(lookup->context, MAKE_OF(OP_SELECT, lookup->keys), FLAG_DISTINCT);
    return algebra_query(lookup->context, select, without_blanks(lookup->context, rows));
}

// Whether the group means the same by itself as with the key given. `is_lent` says that its filters
// see the key from the left, as those of an OPTIONAL do.
static bool stands_alone(Context *context, const Term *group, const Term *key, bool is_lent) {
    bool is_bound = false;
    bool is_tested = false;
    FOR_ARGUMENTS (element, group) {
        Operator op = element->op;
        if (is_bound || !mentions(element, key))
            continue;
        if (op == OP_BIND || op == OP_OPTIONAL || op == OP_MINUS || op == OP_UNNEST)
            return false;
        is_tested |= op == OP_FILTER;
        is_bound = binds_certainly(context, TERMS(element), key);
    }
    return is_bound || !is_tested || is_lent;
}

static bool may_be_empty(const Term *path) {
    size_t empty = 0;
    FOR_ARGUMENTS (step, path)
        empty += may_be_empty(step);
    return path->op == OP_ZERO_OR_MORE || path->op == OP_ZERO_OR_ONE ||
           (empty && (path->op != OP_SEQUENCE || empty == path->count));
}

static bool ends_at(const Term *element, const Term *key) {
    return element->op == OP_TRIPLE &&
           (mentions(element->arguments[0], key) || mentions(element->arguments[2], key));
}

static bool is_node_of(const KeyedQuery *lookup, Terms elements, const Term *key) {
    FOR_TERMS (element, elements) {
        burn(lookup->splicer->partial, 1);
        if (ends_at(element, key) && !may_be_empty(element->arguments[1]))
            return true;
    }
    return false;
}

// An empty path leads from any given term to itself, but from a variable only within the graph.
static void check_paths(const KeyedQuery *lookup, const Term *group, const Term *key) {
    FOR_ARGUMENTS (element, group)
        if (ends_at(element, key) && !is_node_of(lookup, arguments_of(group), key) &&
            !is_node_of(lookup, lookup->splicer->site->rows, key))
            refuse(lookup,
                   "follows a path, which may be empty, from a term that may not be in the graph");
}

static Term *supplied(const KeyedQuery *lookup, Term *pattern, bool is_lent, bool must_bind);

static Term *supplied_part(void *lookup, Term *pattern) {
    return supplied(lookup, pattern, false, false);
}

// Starts each group that needs the keys, and does not bind them, with their domain.
static Term *supplied(const KeyedQuery *lookup, Term *pattern, bool is_lent, bool must_bind) {
    Operator op = pattern->op;
    if (op == OP_OPTIONAL)
        return MAKE(op, supplied(lookup, pattern->arguments[0], true, false));
    if (op == OP_GROUP || op == OP_UNION || op == OP_GRAPH || op == OP_MINUS || op == OP_SERVICE)
        pattern = term_map(lookup->context, pattern, supplied_part, (void *)lookup);
    if (op != OP_GROUP)
        return pattern;
    bool is_complete = true;
    FOR_TERMS (key, lookup->keys) {
        check_paths(lookup, pattern, key);
        is_complete &= stands_alone(lookup->context, pattern, key, is_lent) &&
                       (!must_bind || binds_certainly(lookup->context, TERMS(pattern), key));
    }
    return is_complete ? pattern
                       : MAKE_OF(OP_GROUP, terms_joined(lookup->context, TERMS(domain(lookup)),
                                                        arguments_of(pattern)));
}

// The query's solutions before it groups them, for all the keys.
static Terms keyed_rows(const KeyedQuery *lookup) {
    Term *where = lookup->query->arguments[QUERY_WHERE];
    Term *values = lookup->query->arguments[QUERY_VALUES];
    FOR_TERMS (key, lookup->keys)
        if (hides(where, key))
            refuse(lookup, "hands a variable to a subquery or a BIND in its SELECT");
    where = supplied(lookup, where, false, true);
    return terms_joined(lookup->context,
                        values->op == OP_NOTHING ? arguments_of(where) : TERMS(where, values),
                        (Terms){0});
}

// Choosing a row

static Term *by_keys(const KeyedQuery *lookup, Terms columns, Terms rows, Terms groups) {
    Term *select = MAKE_OF(OP_SELECT, terms_joined(lookup->context, lookup->keys, columns));
    Term *query = algebra_query(lookup->context, select, MAKE_OF(OP_GROUP, rows));
    Terms grouping = terms_joined(lookup->context, lookup->keys, (Terms){0});
    FOR_TERMS (group, groups)
        if (!is_variable(group) || !variables_have(lookup->keys, group->variable))
            terms_add(lookup->context, &grouping, group);
    query->arguments[QUERY_GROUP_BY] = MAKE_OF(OP_LIST, grouping);
    return query;
}

static Term *extreme(const KeyedQuery *lookup, Operator direction, Term *value, Term *result,
                     Terms rows) {
    Term *aggregate = MAKE(direction == OP_DESCENDING ? OP_MAX : OP_MIN, value);
    return by_keys(lookup, TERMS(MAKE(OP_AS, aggregate, result)), rows, (Terms){0});
}

static Term *add_bind(const KeyedQuery *lookup, Terms *rows, Term *expression) {
    Term *variable = new_variable(lookup, TEXT("order"));
    terms_add(lookup->context, rows, MAKE(OP_BIND, expression, variable));
    return variable;
}

// Keeps the rows that come first in the order of a variable that all of them bind.
static void keep_best(KeyedQuery *lookup, Terms *rows, Operator direction, Term *value) {
    Term *best = new_variable(lookup, TEXT("best"));
    Term *query = extreme(lookup, direction, value, best, *rows);
    Term *is_best = MAKE(OP_EITHER, MAKE(OP_SAME_TERM, value, best), MAKE(OP_EQUAL, value, best));
    terms_add_all(lookup->context, rows, TERMS(query, MAKE(OP_FILTER, is_best)));
    lookup->repeats = true;
}

// 1 where the variable is bound, and otherwise 0.
static Term *add_rank(const KeyedQuery *lookup, Terms *rows, Term *variable) {
    return add_bind(lookup, rows,
                    MAKE(OP_IF, MAKE(OP_BOUND, variable), number(lookup, 1), number(lookup, 0)));
}

static Term *add_default(const KeyedQuery *lookup, Terms *rows, Term *variable) {
    return add_bind(lookup, rows, MAKE(OP_COALESCE, variable, number(lookup, 0)));
}

// An unbound value sorts before any other.
static void keep_first(KeyedQuery *lookup, Terms *rows, Operator direction, Term *value) {
    value = is_variable(value) ? value : add_bind(lookup, rows, value);
    if (!binds_certainly(lookup->context, *rows, value)) {
        keep_best(lookup, rows, direction, add_rank(lookup, rows, value));
        value = add_default(lookup, rows, value);
    }
    keep_best(lookup, rows, direction, value);
}

// The rows with the query's columns. `order` gets its sort keys, as expressions over those rows.
static Terms result_rows(const KeyedQuery *lookup, Terms *order) {
    Context *context = lookup->context;
    Term *const *parts = lookup->query->arguments;
    Terms rows = keyed_rows(lookup);
    *order = terms_joined(lookup->context, arguments_of(parts[QUERY_ORDER_BY]), (Terms){0});
    if (!query_is_grouped(lookup->query)) {
        FOR_ARGUMENTS (column, parts[QUERY_FORM])
            if (column->op == OP_AS)
                terms_add(context, &rows, MAKE_OF(OP_BIND, arguments_of(column)));
        return rows;
    }
    Terms columns = terms_joined(lookup->context, arguments_of(parts[QUERY_FORM]), (Terms){0});
    for (size_t i = 0; i < order->count; i++) {
        Term *value = order->items[i]->arguments[0];
        if (is_variable(value) &&
            variables_have(variables_in_scope(context, lookup->query), value->variable))
            continue;
        Term *column = new_variable(lookup, TEXT("order"));
        terms_add(context, &columns, MAKE(OP_AS, value, column));
        order->items[i] = MAKE(order->items[i]->op, column);
    }
    Term *groups = by_keys(lookup, columns, rows, arguments_of(parts[QUERY_GROUP_BY]));
    groups->arguments[QUERY_HAVING] = parts[QUERY_HAVING];
    return terms_joined(lookup->context, TERMS(groups), (Terms){0});
}

static void join(const KeyedQuery *lookup, Term *query) {
    query = splice_pattern(lookup->splicer, lookup->solutions, &(Site){0}, query);
    if (lookup->repeats && !is_repeatable(query))
        refuse(lookup, "has a SELECT whose rows may change between evaluations");
    splice_row(lookup->splicer, MAKE(OP_OPTIONAL, MAKE(OP_GROUP, query)));
}

// Keeps the rows that tie for first place. If the order comes to `only_column`, the choice of that
// column's value does the rest, and this gives the direction for it.
static Operator keep_leading_rows(KeyedQuery *lookup, const Term *only_column) {
    enum { MOST_SORT_KEYS = 3 };
    Terms order;
    lookup->rows = result_rows(lookup, &order);
    if (order.count > MOST_SORT_KEYS)
        refuse(lookup, "sorts a SELECT by too many keys");
    FOR_TERMS (key, order) {
        if (only_column && term_equal(key->arguments[0], only_column) &&
            binds_certainly(lookup->context, lookup->rows, only_column))
            return key->op;
        keep_first(lookup, &lookup->rows, key->op, key->arguments[0]);
    }
    return OP_ASCENDING;
}

// Joins the least or greatest value of a variable that every row binds, and makes that a key.
static Term *choose(KeyedQuery *lookup, Operator direction, Term *variable) {
    Term *chosen = variable_like(lookup->context, variable);
    join(lookup, extreme(lookup, direction, variable, chosen, lookup->rows));
    terms_add(lookup->context, &lookup->rows, MAKE(OP_BIND, variable, chosen));
    terms_add(lookup->context, &lookup->keys, chosen);
    return chosen;
}

static Term *last_value(KeyedQuery *lookup, Operator direction, Term *column) {
    if (!binds_certainly(lookup->context, lookup->rows, column))
        terms_add(lookup->context, &lookup->rows, MAKE(OP_FILTER, MAKE(OP_BOUND, column)));
    return choose(lookup, direction, column);
}

// An unbound key would join with every row. So for a column that may be unbound, one key says
// whether it is bound, and another holds its value or else 0.
static Term *next_value(KeyedQuery *lookup, Term *column) {
    if (!--lookup->columns_left || binds_certainly(lookup->context, lookup->rows, column))
        return last_value(lookup, OP_ASCENDING, column);
    Term *rank = choose(lookup, OP_DESCENDING, add_rank(lookup, &lookup->rows, column));
    Term *value = choose(lookup, OP_ASCENDING, add_default(lookup, &lookup->rows, column));
    return MAKE(OP_IF, MAKE(OP_EQUAL, rank, number(lookup, 1)), value,
                term_constant(lookup->context, OP_COALESCE, lookup->span));
}

static Term *first_of_several(const KeyedQuery *model, ValueNode *solutions, Term *column) {
    KeyedQuery *lookup = solutions->lookup = NEW(model->splicer->partial->arena, KeyedQuery);
    *lookup = *model;
    lookup->repeats = true;
    lookup->columns_left = solutions->uses;
    keep_leading_rows(lookup, NULL);
    return next_value(lookup, column);
}

// Aggregates without GROUP BY

static Term *of_no_rows(void *state, Term *term) {
    const KeyedQuery *lookup = state;
    if (term->op == OP_COUNT || term->op == OP_SUM || term->op == OP_AVG)
        return number(lookup, 0);
    if (term->op == OP_GROUP_CONCAT)
        return term_string(lookup->context, TEXT(""), term->span);
    if (operator_has(term->op, TRAIT_AGGREGATOR))
        return term_constant(lookup->context, OP_COALESCE, term->span);
    return term->op == OP_GROUP || term->op == OP_LAMBDA
               ? term
               : term_map(lookup->context, term, of_no_rows, state);
}

// What a column computes, in terms of aggregates alone. It fails where HAVING drops the row.
static Term *formula_of(const KeyedQuery *lookup, Term *column) {
    const Term *select = lookup->query->arguments[QUERY_FORM];
    Term *having = lookup->query->arguments[QUERY_HAVING];
    Term *formula = column;
    for (size_t i = select->count; i-- > 0;) {
        Term *item = select->arguments[i];
        if (item->op != OP_AS || !mentions(formula, item->arguments[1]))
            continue;
        if (formula != column)
            refuse(lookup, "computes one aggregate column from another");
        formula = item->arguments[0];
    }
    if (!having->count)
        return formula;
    Term *condition =
        having->count == 1 ? having->arguments[0] : MAKE_OF(OP_BOTH, arguments_of(having));
    return MAKE(OP_IF, condition, formula,
                term_constant(lookup->context, OP_COALESCE, lookup->span));
}

// Such a query has one row even for a key without solutions, which the join lacks.
static Term *aggregate_value(const KeyedQuery *lookup, Term *column) {
    Term *formula = formula_of(lookup, column);
    Term *empty = of_no_rows((void *)lookup, formula);
    Term *value = variable_like(lookup->context, column);
    Term *count = new_variable(lookup, TEXT("count"));
    bool is_simple = formula->op == OP_COUNT || (empty->op == OP_COALESCE && !empty->count);
    Terms columns =
        TERMS(MAKE(OP_AS, formula, value),
              MAKE(OP_AS, term_constant(lookup->context, OP_COUNT, lookup->span), count));
    columns.count -= is_simple;
    join(lookup, by_keys(lookup, columns, keyed_rows(lookup), (Terms){0}));
    if (is_simple)
        return formula->op == OP_COUNT ? MAKE(OP_COALESCE, value, empty) : value;
    empty = inline_expression(lookup->splicer->inliner, lookup->splicer->site, empty);
    return MAKE(OP_IF, MAKE(OP_BOUND, count), value, empty);
}

static bool is_zero(const Term *count) {
    size_t value = 1;
    return term_as_count(count, &value) && !value;
}

static void check_query(const KeyedQuery *lookup) {
    Term *const *parts = lookup->query->arguments;
    if (parts[QUERY_DATASET]->count)
        refuse(lookup, "has a SELECT with FROM");
    // Oxigraph runs a subquery there once, over all the graphs.
    if (lookup->splicer->inliner->in_any_graph)
        refuse(lookup, "has a SELECT, and is called within GRAPH with a variable");
    if (!lookup->keys.count)
        return;
    if (parts[QUERY_OFFSET]->op != OP_NOTHING && !is_zero(parts[QUERY_OFFSET]))
        refuse(lookup, "has a SELECT with OFFSET");
    if (parts[QUERY_VALUES]->op != OP_NOTHING && query_is_grouped(lookup->query))
        refuse(lookup, "has a SELECT with VALUES after its aggregates");
}

// Without keys the query runs once, and all its columns come from one solution.
Term *splice_column(Splicer *splicer, ValueNode *column) {
    ValueNode *solutions = column->arguments[0];
    KeyedQuery lookup = {splicer, splicer->inliner->context, solutions, column->span, .keys = {0}};
    Terms variables = free_variables(lookup.context, solutions->term);
    size_t index = index_of(variables, column->term);
    if (is_zero(solutions->term->arguments[QUERY_LIMIT]))
        return term_constant(lookup.context, OP_COALESCE, column->span);
    if (solutions->written)
        return solutions->written->arguments[index];
    splice_pay_for_copy(splicer, solutions->term);
    if (solutions->lookup)
        return next_value(solutions->lookup, solutions->lookup->stand_ins.items[index]);
    instantiate(&lookup, variables);
    check_query(&lookup);
    Term *name = lookup.stand_ins.items[index];
    if (!lookup.keys.count) {
        join(&lookup, term_with(lookup.context, lookup.query, QUERY_LIMIT, number(&lookup, 1)));
        solutions->written = term_new(lookup.context, OP_LIST, column->span, lookup.stand_ins);
        return name;
    }
    if (query_is_grouped(lookup.query) && !lookup.query->arguments[QUERY_GROUP_BY]->count)
        return aggregate_value(&lookup, name);
    if (solutions->uses > 1)
        return first_of_several(&lookup, solutions, name);
    return last_value(&lookup, keep_leading_rows(&lookup, name), name);
}
