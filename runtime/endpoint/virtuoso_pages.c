// Reads an answer that is longer than Virtuoso's limit on rows, a page at a time.
#include "ir/core/logic.h"
#include "runtime/endpoint/virtuoso.h"
#include "runtime/endpoint/virtuoso_parts.h"

bool virtuoso_can_page(Context *context, Term *query) {
    return query->arguments[QUERY_FORM]->op == OP_SELECT && !is_volatile(query) &&
           variables_in_scope(context, query).count;
}

// ORDER BY leaves rows with equal values, such as 1 and 1.0, in any order. Their digests differ.
static Term *in_total_order(Context *context, Term *query, Terms columns) {
    Span span = query->span;
    Terms digests = {0};
    FOR_TERMS (column, columns)
        terms_add(context, &digests, virtuoso_digest(context, column));
    Terms keys = arguments_of(query->arguments[QUERY_ORDER_BY]);
    if (!keys.count)
        query = algebra_query(context, term_new(context, OP_SELECT, span, columns),
                              group_of(context, query));
    terms_add(context, &keys,
              TERM(context, OP_ASCENDING, span, term_new(context, OP_CONCAT, span, digests)));
    return term_with(context, query, QUERY_ORDER_BY, term_new(context, OP_LIST, span, keys));
}

// Virtuoso refuses to skip more than 10,000 sorted rows, unless a subquery sorts them.
Term *virtuoso_page(Context *context, Term *query, size_t start, size_t size) {
    Span span = query->span;
    size_t offset = 0, limit = SIZE_MAX;
    term_as_count(query->arguments[QUERY_OFFSET], &offset);
    term_as_count(query->arguments[QUERY_LIMIT], &limit);
    if (start >= limit)
        return NULL;
    Terms columns = variables_in_scope(context, query);
    Term *whole = term_with(context, query, QUERY_DATASET, term_constant(context, OP_LIST, span));
    whole->arguments[QUERY_OFFSET] = whole->arguments[QUERY_LIMIT] =
        term_constant(context, OP_NOTHING, span);
    Term *page = algebra_query(context, term_new(context, OP_SELECT, span, columns),
                               group_of(context, in_total_order(context, whole, columns)));
    page->arguments[QUERY_DATASET] = query->arguments[QUERY_DATASET];
    page->arguments[QUERY_OFFSET] = term_integer(context, offset + start, span);
    page->arguments[QUERY_LIMIT] =
        term_integer(context, limit - start < size ? limit - start : size, span);
    return page;
}
