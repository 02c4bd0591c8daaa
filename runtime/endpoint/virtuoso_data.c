// Rewrites data and new blank nodes for Virtuoso. Each rule stands under the fault that it avoids.
#include "runtime/endpoint/virtuoso_parts.h"

#include <inttypes.h>

#include "ir/core/algebra.h"
#include "runtime/base/clock.h"

#define BLANK_SPACE "nodeID://b"

enum { TRIPLES_AT_ONCE = 1000, BLANK_DIGITS = 17 };
static const uint64_t FIRST_BLANK = 1ULL << 59;

VirtuosoData virtuoso_data_new(Context *context) {
    return (VirtuosoData){context, .next_blank = FIRST_BLANK + clock_entropy() % FIRST_BLANK};
}

// Blank nodes are refused in INSERT DATA. But Virtuoso reads an IRI such as nodeID://b7 as one, and
// numbers its own from the bottom of the range.
static Term *name_blank_nodes(void *state, Term *term) {
    VirtuosoData *data = state;
    Context *context = data->context;
    if (!is_rdf(term, RDF_BLANK))
        return term_map(context, term, name_blank_nodes, state);
    Term *iri = term->rdf->text.length ? table_get(&data->blanks, term->rdf->text) : NULL;
    if (iri)
        return iri;
    iri =
        term_iri(context, text_format(&context->arena, BLANK_SPACE "%" PRIu64, data->next_blank++),
                 term->span);
    table_set(&context->arena, &data->blanks, term->rdf->text, iri);
    return iri;
}

Term *virtuoso_digest(Context *context, Term *variable) {
    static const Operator parts[] = {OP_STR, OP_LANG, OP_DATATYPE};
    Span span = variable->span;
    Term *nothing = term_string(context, TEXT("-"), span);
    Terms texts = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        Term *text = TERM(context, OP_STR, span, TERM(context, parts[i], span, variable));
        terms_add(context, &texts, TERM(context, OP_COALESCE, span, text, nothing));
    }
    return TERM(context, OP_MD5, span, term_new(context, OP_CONCAT, span, texts));
}

// BNODE() is refused, and STRUUID() is evaluated once for all solutions. So the node is named after
// its solution, and equal solutions share one.
static Term *blank_node_after(VirtuosoData *data, Terms elements, Span span) {
    Context *context = data->context;
    Terms parts = {0};
    terms_add(
        context, &parts,
        term_string(context, text_format(&context->arena, "%" PRIu64, data->next_blank++), span));
    FOR_TERMS (variable, variables_in_scope(context, term_new(context, OP_GROUP, span, elements)))
        terms_add(context, &parts, virtuoso_digest(context, variable));
    Term *digest = TERM(context, OP_MD5, span, term_new(context, OP_CONCAT, span, parts));
    Term *digits =
        TERM(context, OP_REPLACE, span, digest, term_string(context, TEXT("[a-f]"), span),
             term_string(context, TEXT(""), span));
    digits = TERM(context, OP_SUBSTR, span, digits, term_integer(context, 1, span),
                  term_integer(context, BLANK_DIGITS, span));
    return TERM(
        context, OP_IRI, span,
        TERM(context, OP_CONCAT, span, term_string(context, TEXT(BLANK_SPACE "1"), span), digits));
}

Term *virtuoso_make_blank_nodes(VirtuosoData *data, Term *group) {
    for (size_t i = 0; i < group->count; i++) {
        const Term *bind = group->arguments[i];
        if (bind->op != OP_BIND || bind->arguments[0]->op != OP_BNODE || bind->arguments[0]->count)
            continue;
        Term *node = blank_node_after(data, (Terms){group->arguments, i, 0}, bind->span);
        group = term_with(data->context, group, i, term_with(data->context, bind, 0, node));
    }
    return group;
}

typedef struct {
    Context *context;
    const Term *model;
    Terms *operations;
    Terms elements; // of the operation that is being filled
    size_t triple_count;
} Batch;

static void end_batch(Batch *batch) {
    Term *group = term_new(batch->context, OP_GROUP, batch->model->span, batch->elements);
    if (batch->triple_count)
        terms_add(batch->context, batch->operations,
                  term_with(batch->context, batch->model, 0, group));
    batch->elements.count = batch->triple_count = 0;
}

static void add_to_batch(Batch *batch, Term *element, size_t triple_count) {
    if (batch->triple_count + triple_count > TRIPLES_AT_ONCE)
        end_batch(batch);
    terms_add(batch->context, &batch->elements, element);
    batch->triple_count += triple_count;
}

static void add_graph_to_batch(Batch *batch, const Term *graph) {
    Term *triples = graph->arguments[1];
    for (size_t start = 0; start < triples->count; start += TRIPLES_AT_ONCE) {
        size_t count =
            triples->count - start < TRIPLES_AT_ONCE ? triples->count - start : TRIPLES_AT_ONCE;
        Term *piece = term_new(batch->context, OP_GROUP, graph->span,
                               (Terms){triples->arguments + start, count, 0});
        add_to_batch(batch, term_with(batch->context, graph, 1, piece), count);
    }
}

// One operation fails near 5,000 triples, though one request may hold many operations.
static void split_data(VirtuosoData *data, const Term *operation, Terms *operations) {
    Batch batch = {data->context, operation, .operations = operations};
    FOR_ARGUMENTS (element, name_blank_nodes(data, operation->arguments[0])) {
        if (element->op == OP_GRAPH)
            add_graph_to_batch(&batch, element);
        else
            add_to_batch(&batch, element, 1);
    }
    end_batch(&batch);
}

Term *virtuoso_rewrite_data(VirtuosoData *data, Term *request) {
    Context *context = data->context;
    Terms operations = {0};
    FOR_ARGUMENTS (operation, request) {
        if (operation->op == OP_INSERT_DATA || operation->op == OP_DELETE_DATA)
            split_data(data, operation, &operations);
        else
            terms_add(context, &operations, operation);
    }
    return term_new(context, OP_REQUEST, request->span, operations);
}
