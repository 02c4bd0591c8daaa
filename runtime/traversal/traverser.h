// What the parts of a traversal share. After a failure, each function does nothing more.
#ifndef RUNTIME_TRAVERSAL_TRAVERSER_H
#define RUNTIME_TRAVERSAL_TRAVERSER_H

#include "runtime/traversal/solutions.h"
#include "runtime/web/web.h"

// An RDF term that the traversal has met. Its Id is one more than its index.
typedef struct {
    Term *term;
    bool is_looked_up;
    Id document; // adoc of the term, as the name of a graph in the store; 0 if it has none
} KnownTerm;

typedef struct {
    Runtime *runtime;
    Context *context;
    Arena *arena;
    WebPolicy policy;
    bool has_named_blanks; // a document's blank nodes are IRIs in the store
    Text merged_key;       // ends the name of the `merged_graph`, while there is one
    size_t merged_until;   // when the latest one expires, in seconds since 1970; 0 before the first
    VECTOR(KnownTerm) nodes;
    Table ids; // from a term's spelling to its Id
    Buffer spelling;
    Table steps;                       // from a step of a path to what is known of it
    const struct Enclosing *enclosing; // see traversal_queries.c
} Traverser;

// traversal_store.c

Id intern_node(Traverser *traverser, const RdfTerm *term);

static inline KnownTerm *node_at(const Traverser *traverser, Id id) {
    return &traverser->nodes.items[id - 1];
}

static inline Relation new_relation(const Traverser *traverser, size_t width) {
    return (Relation){.arena = traverser->arena, .width = width};
}

// Looks up the second cell of each pair, which is an IRI. Then it resets the context's `scratch`.
void look_up(Traverser *traverser, const Relation *pairs, Patience patience);
// The pairs whose second cell is known to have a document.
Relation with_documents(const Traverser *traverser, const Relation *pairs);
// The same, after looking those cells up.
Relation retrievable(Traverser *traverser, const Relation *pairs);

// The rows for the tables of a `link-step` or an `at-once`, by one less than their width.
enum { WIDEST_TABLE = 3, ROWS_AT_ONCE = 1000 };
typedef struct {
    Terms rows[WIDEST_TABLE];
} Tables;

void tables_add(const Traverser *traverser, Tables *tables, const Id *cells, size_t width);
bool has_table(const Term *query, size_t width);
Term *with_tables(const Traverser *traverser, Term *query, const Tables *tables);
// Adds each answer to the rows, after the cell `first` unless that is 0.
void collect_answers(Traverser *traverser, Term *query, Id first, Relation *rows);
// The set of the answers of a SELECT that reads no store.
Solutions evaluate_select(Traverser *traverser, Term *query);

// traversal_operators.c

// The solutions that pass a `query-filter`.
Solutions solutions_filter(Traverser *traverser, Solutions solutions, const Term *filter);
// The left join, on the conditions of a `query-optional`.
Solutions solutions_left_join(Traverser *traverser, Solutions left, Solutions right,
                              const Term *optional);
// The query of a `query-select`, with the solutions in its VALUES.
Term *select_over(const Traverser *traverser, const Term *select, Solutions solutions);
// The answers of a `query-select` for each row of `seeds`, joined with that row.
Solutions solutions_select(Traverser *traverser, const Term *select, Solutions seeds,
                           Solutions body);

// The terms of these Ids.
Terms terms_of(const Traverser *traverser, const Id *ids, size_t count);

// traversal_datasets.c

// dataset_W(U): the members of U that have a document, and those documents.
typedef struct {
    Ids names, documents;
} DocumentSet;

// Whether an endpoint could refuse a query that lists them. Virtuoso takes about 4,000.
static inline bool is_too_large_to_list(const Traverser *traverser, const DocumentSet *dataset) {
    return store_is_remote(traverser->runtime->store) && dataset->names.count > ROWS_AT_ONCE;
}

// The same query or script, over the dataset. It serves until the next call.
Term *over_dataset(Traverser *traverser, Term *program, const DocumentSet *dataset);

// traversal_blanks.c

static inline bool is_named_blank(const RdfTerm *term) {
    return term->sort == RDF_IRI && text_starts_with(term->text, TEXT(NAMED_BLANK_PREFIX));
}

// Makes a query see the IRIs that stand for blank nodes as blank nodes.
Term *with_named_blanks(void *context, Term *term);

// traversal_merging.c

// The name of a graph that holds the union of the documents, in the place of the one before.
Term *merged_graph(Traverser *traverser, Ids documents);
// Stores which document each name has, beside that graph.
void store_names(const Traverser *traverser, Ids names);
// The pattern that matches those pairs.
Term *stored_names(const Traverser *traverser, Term *name, Term *document);
void drop_merged_graph(Traverser *traverser);

// traversal_paths.c

// For contexts whose paths need not be told apart.
enum { ONLY_TAG = 1 };
// Pairs of a tag and a context, to the pairs of that tag and each IRI that the path leads to.
Relation follow_path(Traverser *traverser, const Term *path, const Relation *pairs);

// traversal_queries.c

// The pairs of a context and a value of ?v, in a `query-step`, for these contexts.
Relation solve_step(Traverser *traverser, const Term *step, const Relation *contexts);

#endif
