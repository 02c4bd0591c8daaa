// Two things that a traversal needs of its store, and that an endpoint does not promise.
#include <inttypes.h>

#include "runtime/clock.h"
#include "runtime/eval/traverser.h"
#include "runtime/store/queries.h"

Term *unused_variable(Context *context, Span span) {
    Term *term = term_new_variable(context, span);
    term->variable->name = text_format(&context->arena, "squallc%u", term->variable->number);
    return term;
}

// 1. A blank node's label means nothing outside one answer, though AND may join two answers on it.
// So blank nodes are stored as IRIs, and the functions that could tell are rewritten.

static Term *has_prefix(Context *context, Term *value) {
    Span span = value->span;
    return TERM(context, OP_STRSTARTS, span, TERM(context, OP_STR, span, value),
                term_literal(context, TEXT(NAMED_BLANK_PREFIX), TEXT(XSD "string"), span));
}

static Term *stands_for_blank(Context *context, Term *value) {
    return TERM(context, OP_BOTH, value->span, TERM(context, OP_IS_IRI, value->span, value),
                has_prefix(context, value));
}

static bool may_be_blank(const Term *value) {
    return value->op != OP_RDF && (is_variable(value) || operator_result(value->op) == 'v');
}

static bool spells_argument(const Term *term) {
    return term->op == OP_STR || term->op == OP_IRI ||
           (term->op == OP_CALL && is_iri(term->arguments[0], TEXT(XSD "string")));
}

static Term *see_blanks(void *context, Term *term) {
    if (term->op == OP_SERVICE)
        return term;
    term = term_map(context, term, see_blanks, context);
    Span span = term->span;
    Term *value = term->count ? last_argument(term) : NULL;
    if (!value || !may_be_blank(value))
        return term;
    if (term->op == OP_IS_BLANK)
        return TERM(context, OP_EITHER, span, term, stands_for_blank(context, value));
    if (term->op == OP_IS_IRI)
        return TERM(context, OP_BOTH, span, term,
                    TERM(context, OP_IS_FALSE, span, has_prefix(context, value)));
    return spells_argument(term) ? TERM(context, OP_IF, span, stands_for_blank(context, value),
                                        unused_variable(context, span), term)
                                 : term;
}

Term *with_named_blanks(Context *context, Term *query) {
    return see_blanks(context, query);
}

// 2. The default graph is a set, but most engines match a triple once for each FROM that has it,
// and some limit the number of those. So the documents are merged in a graph of the run's own.

static void update(const Traverser *traverser, Term *operation) {
    Store *store = traverser->runtime->store;
    store->run(store, TERM(traverser->context, OP_REQUEST, operation->span, operation), NULL);
}

// INSERT { GRAPH merged { ?s ?p ?o } } WHERE { VALUES ?g { document... } GRAPH ?g { ?s ?p ?o } }
static Term *copying(const Traverser *traverser, const Id *documents, size_t count) {
    Context *context = traverser->context;
    Span span = {0};
    Term *graph = unused_variable(context, span);
    Term *triple = TERM(context, OP_TRIPLE, span, unused_variable(context, span),
                        unused_variable(context, span), unused_variable(context, span));
    Term *table = term_allocate(context, OP_VALUES, span, count + 1);
    table->arguments[0] = TERM(context, OP_LIST, span, graph);
    for (size_t i = 0; i < count; i++)
        table->arguments[i + 1] =
            TERM(context, OP_LIST, span, node_at(traverser, documents[i])->term);
    Term *nothing = term_constant(context, OP_NOTHING, span);
    return TERM(context, OP_MODIFY, span, nothing, nothing,
                TERM(context, OP_GROUP, span, in_graph(context, traverser->merged, triple)),
                term_constant(context, OP_LIST, span),
                TERM(context, OP_GROUP, span, table, in_graph(context, graph, triple)));
}

void drop_merged_graph(Traverser *traverser) {
    Context *context = traverser->context;
    if (traverser->merged)
        update(traverser,
               term_flagged(context, TERM(context, OP_DROP, (Span){0}, traverser->merged),
                            FLAG_SILENT));
    traverser->merged = NULL;
}

Term *merged_graph(Traverser *traverser, Ids documents) {
    drop_merged_graph(traverser);
    Text name = text_format(traverser->arena, "urn:squallc:merged:%" PRIx64, clock_entropy());
    traverser->merged = term_iri(traverser->context, name, (Span){0});
    for (size_t done = 0; done < documents.count && !has_failed(traverser->runtime->failure);
         done += ROWS_AT_ONCE) {
        size_t left = documents.count - done;
        update(traverser, copying(traverser, documents.items + done,
                                  left < ROWS_AT_ONCE ? left : ROWS_AT_ONCE));
    }
    return traverser->merged;
}
