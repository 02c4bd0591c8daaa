// The default graph is a set, but most engines match a triple once for each FROM that has it,
// and some limit the number of those. So the documents are merged in a graph of the run's own.
// A run may be killed before it drops that graph. So a second one, its lease, says when it expires,
// and any later run drops both.
#include <inttypes.h>
#include <stdlib.h>

#include "runtime/base/clock.h"
#include "runtime/store/queries.h"
#include "runtime/store/workspace.h"
#include "runtime/traversal/traverser.h"
#include "support/scan_words.h"

#define MERGED_PREFIX "urn:squallc:merged:"
#define LEASE_PREFIX "urn:squallc:lease:"
#define EXPIRES "urn:squallc:expires"
#define DOCUMENT "urn:squallc:document"

enum { LEASE_SECONDS = 24 * 3600 };

static size_t seconds_now(void) {
    return (size_t)(clock_microseconds_since_1970() / 1000000);
}

static Term *graph_with_key(Context *context, Text prefix, Text key) {
    return term_iri(context, text_join(&context->arena, prefix, key), NOWHERE);
}

static void update(const Traverser *traverser, Terms operations) {
    workspace_run(traverser->runtime->store,
                  term_new(traverser->context, OP_REQUEST, NOWHERE, operations), NULL);
}

// INSERT { GRAPH merged { ?s ?p ?o } } WHERE { VALUES ?g { document... } GRAPH ?g { ?s ?p ?o } }
static Term *copying(const Traverser *traverser, Term *merged, const Id *documents, size_t count) {
    Context *context = traverser->context;
    Span span = {0};
    Term *graph = unused_variable(context, span);
    Term *triple = TERM(context, OP_TRIPLE, span, unused_variable(context, span),
                        unused_variable(context, span), unused_variable(context, span));
    Term *table = values_of(context, graph, terms_of(traverser, documents, count));
    Term *nothing = term_constant(context, OP_NOTHING, span);
    return TERM(context, OP_MODIFY, span, nothing, nothing,
                group_of(context, in_graph(context, merged, triple)),
                term_constant(context, OP_LIST, span),
                TERM(context, OP_GROUP, span, table, in_graph(context, graph, triple)));
}

static Term *dropping(Context *context, Text prefix, Text key) {
    Term *drop = TERM(context, OP_DROP, NOWHERE, graph_with_key(context, prefix, key));
    return term_flagged(context, drop, FLAG_SILENT);
}

static void drop_with_lease(const Traverser *traverser, Text key) {
    Context *context = traverser->context;
    update(traverser, TERMS(dropping(context, TEXT(MERGED_PREFIX), key),
                            dropping(context, TEXT(LEASE_PREFIX), key)));
}

// GRAPH lease { merged <urn:squallc:expires> time }
static Term *lease_of(Context *context, Term *lease, Term *merged, Term *time) {
    Term *expires = term_iri(context, TEXT(EXPIRES), NOWHERE);
    return in_graph(context, lease, TERM(context, OP_TRIPLE, NOWHERE, merged, expires, time));
}

typedef struct {
    Arena *arena;
    VECTOR(Text) keys;
} Expired;

// A fetched document may say anything, but not in a graph of such a name.
static bool take_lease(void *state, const RdfTerm *const *cells) {
    Expired *expired = state;
    Text key = cells[0] && cells[1] ? cells[0]->text : TEXT("");
    if (take_word(&key, LEASE_PREFIX) && iri_is_well_formed(key) &&
        strtoull(text_copy(expired->arena, cells[1]->text).bytes, NULL, 10) < seconds_now())
        PUSH(expired->arena, expired->keys, text_copy(expired->arena, key));
    return true;
}

static void drop_expired_graphs(const Traverser *traverser) {
    Context *context = traverser->context;
    Term *lease = named_variable(context, TEXT("lease"));
    Term *time = named_variable(context, TEXT("time"));
    Term *query = query_of(context, TERM(context, OP_SELECT, NOWHERE, lease, time),
                           lease_of(context, lease, named_variable(context, TEXT("graph")), time));
    Expired expired = {.arena = traverser->arena};
    workspace_run(traverser->runtime->store, query,
                  &(Answers){.row = take_lease, .state = &expired});
    for (size_t i = 0; i < expired.keys.count && !has_failed(traverser->runtime->failure); i++)
        drop_with_lease(traverser, expired.keys.items[i]);
}

void drop_merged_graph(Traverser *traverser) {
    if (!traverser->merged_key.length)
        return;
    drop_with_lease(traverser, traverser->merged_key);
    traverser->merged_key = TEXT("");
    if (seconds_now() > traverser->merged_until)
        fail(traverser->runtime->failure, "the answer may be incomplete: a query took more than a "
                                          "day, after which another run may drop its graph");
}

static Term *lease_graph(Traverser *traverser) {
    Context *context = traverser->context;
    Text key = traverser->merged_key = text_format(traverser->arena, "%" PRIx64, clock_entropy());
    traverser->merged_until = seconds_now() + LEASE_SECONDS;
    Term *merged = graph_with_key(context, TEXT(MERGED_PREFIX), key);
    Term *lease = lease_of(context, graph_with_key(context, TEXT(LEASE_PREFIX), key), merged,
                           term_integer(context, traverser->merged_until, NOWHERE));
    if (!has_failed(traverser->runtime->failure))
        update(traverser, TERMS(TERM(context, OP_INSERT_DATA, NOWHERE, group_of(context, lease))));
    return merged;
}

Term *merged_graph(Traverser *traverser, Ids documents) {
    if (!traverser->merged_until)
        drop_expired_graphs(traverser);
    drop_merged_graph(traverser);
    Term *merged = lease_graph(traverser);
    for (size_t done = 0; done < documents.count && !has_failed(traverser->runtime->failure);
         done += ROWS_AT_ONCE) {
        size_t left = documents.count - done;
        update(traverser, TERMS(copying(traverser, merged, documents.items + done,
                                        left < ROWS_AT_ONCE ? left : ROWS_AT_ONCE)));
    }
    return merged;
}

// GRAPH lease { name <urn:squallc:document> document }
Term *stored_names(const Traverser *traverser, Term *name, Term *document) {
    Context *context = traverser->context;
    Term *triple = TERM(context, OP_TRIPLE, NOWHERE, name,
                        term_iri(context, TEXT(DOCUMENT), NOWHERE), document);
    return in_graph(context, graph_with_key(context, TEXT(LEASE_PREFIX), traverser->merged_key),
                    triple);
}

void store_names(const Traverser *traverser, Ids names) {
    Store *store = traverser->runtime->store;
    const RdfTerm *lease =
        graph_with_key(traverser->context, TEXT(LEASE_PREFIX), traverser->merged_key)->rdf;
    const RdfTerm property = {.sort = RDF_IRI, .text = TEXT(DOCUMENT)};
    for (size_t i = 0;
         i < names.count && !has_failed(traverser->runtime->failure) && store->begin(store);) {
        bool is_whole = true;
        do {
            const KnownTerm *name = node_at(traverser, names.items[i]);
            is_whole =
                store->add(store, &(Quad){name->term->rdf, &property,
                                          node_at(traverser, name->document)->term->rdf, lease});
        } while (++i < names.count && i % ROWS_AT_ONCE && is_whole);
        store->end(store, is_whole);
    }
}
