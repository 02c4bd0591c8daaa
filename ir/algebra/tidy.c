// Rewrites lowered algebra into what a person would have written. No rule changes an answer,
// or how many times it comes.
#include "ir/algebra/requests.h"
#include "ir/core/algebra.h"
#include "ir/core/variables.h"
#include "ir/passes.h"

static Term *only_element(Term *group, Operator op) {
    return group->count == 1 && group->arguments[0]->op == op ? group->arguments[0] : NULL;
}

// { VALUES ?x { a } } UNION { VALUES ?x { b } } is VALUES ?x { a b }.
static Term *tidy_union(Context *context, Term *alternatives) {
    Terms rows = {0};
    FOR_ARGUMENTS (branch, alternatives) {
        Term *values = only_element(branch, OP_VALUES);
        if (!values || (rows.count && !term_equal(values->arguments[0], rows.items[0])))
            return alternatives;
        size_t skipped = rows.count > 0;
        terms_add_all(context, &rows,
                      (Terms){values->arguments + skipped, values->count - skipped, 0});
    }
    return term_new(context, OP_VALUES, alternatives->span, rows);
}

// DESCRIBE ?x { VALUES ?x { a } } is DESCRIBE a.
static Term *tidy_describe(Context *context, Term *query) {
    Term *values = only_element(query->arguments[QUERY_WHERE], OP_VALUES);
    if (!values || query->arguments[QUERY_FORM]->count != 1)
        return query;
    Terms names = {0};
    for (size_t i = 1; i < values->count; i++) {
        if (!is_rdf(values->arguments[i]->arguments[0], RDF_IRI))
            return query;
        terms_add(context, &names, values->arguments[i]->arguments[0]);
    }
    return algebra_query(context, term_new(context, OP_DESCRIBE, query->span, names),
                         term_constant(context, OP_GROUP, query->span));
}

// A query that only lists the columns of its subquery is that subquery, whose order then shows.
static Term *merge_ranking(Context *context, Term *query, Term *inner) {
    Terms columns = arguments_of(query->arguments[QUERY_FORM]);
    Terms selected = variables_in_scope(context, inner);
    if (query->arguments[QUERY_WHERE]->count != 1 || query->arguments[QUERY_ORDER_BY]->count ||
        query_is_sliced(query) || variables_except(context, selected, columns).count ||
        selected.count != columns.count ||
        (query->arguments[QUERY_FORM]->flags && !gives_each_once(context, inner, columns)))
        return query;
    Terms items = {0};
    FOR_TERMS (column, columns)
        FOR_ARGUMENTS (item, inner->arguments[QUERY_FORM])
            if (term_equal(item->op == OP_AS ? item->arguments[1] : item, column))
                terms_add(context, &items, item);
    Term *form = term_new(context, OP_SELECT, query->span, items);
    form->flags = inner->arguments[QUERY_FORM]->flags;
    return term_with(context, inner, QUERY_FORM, form);
}

// Filters on an aggregate subquery become its HAVING, and the subquery then stands alone.
static Term *merge_grouping(Context *context, Term *query, Term *inner) {
    Term *where = query->arguments[QUERY_WHERE];
    Term *computed = last_argument(inner->arguments[QUERY_FORM]);
    Term *result = computed->arguments[1];
    Terms keys = arguments_of(inner->arguments[QUERY_GROUP_BY]);
    Terms selected = variables_in_scope(context, inner);
    Terms columns = arguments_of(query->arguments[QUERY_FORM]);
    Terms having = arguments_of(inner->arguments[QUERY_HAVING]);
    for (size_t i = 1; i < where->count; i++) {
        Term *filter = where->arguments[i];
        if (filter->op != OP_FILTER || term_contains(filter, OP_GROUP) ||
            term_contains(filter, OP_BOUND))
            return query;
        terms_add(context, &having,
                  term_rename(context, filter->arguments[0], TERMS(result),
                              TERMS(computed->arguments[0])));
    }
    bool shows_result = variables_have(columns, result->variable);
    if (variables_except(context, columns, selected).count || (!keys.count && !shows_result) ||
        !gives_each_once(context, inner, selected))
        return query;
    Term *form = term_rename(context, query->arguments[QUERY_FORM], TERMS(result), TERMS(computed));
    Term *merged =
        term_with(context, query, QUERY_FORM,
                  term_flagged(context, form,
                               variables_except(context, keys, columns).count ? form->flags : 0));
    merged->arguments[QUERY_WHERE] = inner->arguments[QUERY_WHERE];
    merged->arguments[QUERY_GROUP_BY] = inner->arguments[QUERY_GROUP_BY];
    merged->arguments[QUERY_HAVING] = term_new(context, OP_LIST, query->span, having);
    if (!shows_result)
        merged->arguments[QUERY_ORDER_BY] =
            term_rename(context, query->arguments[QUERY_ORDER_BY], TERMS(result),
                        TERMS(computed->arguments[0]));
    return merged;
}

// A SELECT of variables and perhaps one last `as`, with no FROM or final VALUES.
static bool is_plain_select(const Term *query) {
    if (query->op != OP_QUERY || !is_generated(query))
        return false;
    const Term *form = query->arguments[QUERY_FORM];
    for (size_t i = 0; i + 1 < form->count; i++)
        if (!is_variable(form->arguments[i]))
            return false;
    return form->op == OP_SELECT && form->count && !query->arguments[QUERY_DATASET]->count &&
           query->arguments[QUERY_VALUES]->op == OP_NOTHING;
}

static Term *tidy_query(Context *context, Term *query) {
    Term *form = query->arguments[QUERY_FORM];
    Term *where = query->arguments[QUERY_WHERE];
    if (form->op == OP_DESCRIBE)
        return tidy_describe(context, query);
    if (!where->count || !is_plain_select(where->arguments[0]) || !is_plain_select(query) ||
        !is_variable(last_argument(form)) || query_is_grouped(query))
        return query;
    Term *inner = where->arguments[0];
    Term *inner_form = inner->arguments[QUERY_FORM];
    bool is_aggregate = last_argument(inner_form)->op == OP_AS && query_is_grouped(inner) &&
                        !inner_form->flags &&
                        inner_form->count == inner->arguments[QUERY_GROUP_BY]->count + 1 &&
                        !inner->arguments[QUERY_ORDER_BY]->count && !query_is_sliced(inner);
    return (is_aggregate ? merge_grouping : merge_ranking)(context, query, inner);
}

static Term *tidy_modify(Context *context, Term *modify) {
    Term *deleted = modify->arguments[MODIFY_DELETE];
    if (modify->arguments[MODIFY_INSERT]->op == OP_NOTHING &&
        term_equal(deleted, modify->arguments[MODIFY_WHERE]))
        return TERM(context, OP_DELETE_WHERE, modify->span, deleted);
    return modify;
}

static Term *tidy_term(void *context, Term *term) {
    if (!term->count || term->op == OP_TRIPLE)
        return term;
    term = term_map(context, term, tidy_term, context);
    return !is_generated(term)     ? term
           : term->op == OP_UNION  ? tidy_union(context, term)
           : term->op == OP_QUERY  ? tidy_query(context, term)
           : term->op == OP_MODIFY ? tidy_modify(context, term)
                                   : term;
}

void tidy(Program *program) {
    rewrite_requests(program, tidy_term, program->context);
}
