// Gives a query dataset_W(U) as its dataset. The store has one graph for each document, which
// several IRIs may name; so GRAPH reaches that graph through a table of the names.
//
// A server refuses that table, and FROM NAMED, for thousands of documents. The table is then kept
// in the store, the query has no dataset clause, and each triple outside GRAPH names the merged
// graph.
#include "runtime/traversal/traverser.h"

// A query that names no graph would read the whole store.
#define NO_GRAPH "urn:squallc:nothing"

typedef struct {
    const Traverser *traverser;
    const DocumentSet *dataset;
    bool has_stored_names;
} Renamer;

static Term *graph_named(const Renamer *renamer, const Term *iri) {
    const Traverser *traverser = renamer->traverser;
    for (size_t i = 0; i < renamer->dataset->names.count; i++) {
        const KnownTerm *name = node_at(traverser, renamer->dataset->names.items[i]);
        if (term_equal(name->term, iri))
            return node_at(traverser, name->document)->term;
    }
    return NULL;
}

static Term *table_of_names(const Renamer *renamer, Term *variable, Term *graph) {
    const Traverser *traverser = renamer->traverser;
    Context *context = traverser->context;
    Ids names = renamer->dataset->names;
    if (renamer->has_stored_names)
        return stored_names(traverser, variable, graph);
    Term *table = term_allocate(context, OP_VALUES, variable->span, names.count + 1);
    table->arguments[0] = TERM(context, OP_LIST, variable->span, variable, graph);
    for (size_t i = 0; i < names.count; i++) {
        const KnownTerm *name = node_at(traverser, names.items[i]);
        table->arguments[i + 1] = TERM(context, OP_LIST, variable->span, name->term,
                                       node_at(traverser, name->document)->term);
    }
    return table;
}

// A pattern with the same variables, and no solution.
static Term *no_match(Context *context, Term *clause) {
    Terms variables = variables_in_scope(context, clause);
    terms_add(context, &variables, unused_variable(context, clause->span));
    return TERM(context, OP_VALUES, clause->span,
                term_new(context, OP_LIST, clause->span, variables));
}

// GRAPH with an empty pattern asks only for the name, which an empty document has too.
static Term *rename_graph(const Renamer *renamer, Term *clause) {
    Context *context = renamer->traverser->context;
    Term *name = clause->arguments[0];
    Term *graph =
        is_variable(name) ? unused_variable(context, clause->span) : graph_named(renamer, name);
    if (!graph)
        return no_match(context, clause);
    Terms elements = {0};
    if (is_variable(name))
        terms_add(context, &elements, table_of_names(renamer, name, graph));
    if (clause->arguments[1]->count)
        terms_add(context, &elements, term_with(context, clause, 0, graph));
    return term_new(context, OP_GROUP, clause->span, elements);
}

// SELECT * must not pick up the variables that a rewriting adds.
static Term *with_columns(Context *context, Term *query) {
    Term *form = query->arguments[QUERY_FORM];
    if ((form->op != OP_SELECT && form->op != OP_DESCRIBE) || form->count)
        return query;
    return query_with_columns(context, query, variables_in_scope(context, query));
}

static Term *rename_graphs(void *state, Term *term) {
    const Renamer *renamer = state;
    Context *context = renamer->traverser->context;
    if (term->op == OP_SERVICE)
        return term;
    if (term->op == OP_EVALUATE) // the evaluator finds the script's requests again
        return TERM(context, OP_EVALUATE, term->span, rename_graphs(state, term->arguments[0]));
    if (term->op == OP_QUERY)
        term = with_columns(context, term);
    term = term_map(context, term, rename_graphs, state);
    return term->op == OP_GRAPH ? rename_graph(renamer, term) : term;
}

static Term *dataset_clauses(Traverser *traverser, const Term *program, Ids documents) {
    Context *context = traverser->context;
    Terms graphs = terms_of(traverser, documents.items, documents.count);
    if (!graphs.count)
        terms_add(context, &graphs, term_iri(context, TEXT(NO_GRAPH), program->span));
    Terms clauses = {0};
    if (store_is_remote(traverser->runtime->store) && graphs.count > 1)
        terms_add(context, &clauses, merged_graph(traverser, documents));
    else
        terms_add_all(context, &clauses, graphs);
    if (term_contains(program, OP_GRAPH))
        FOR_TERMS (graph, graphs)
            terms_add(context, &clauses, TERM(context, OP_NAMED, program->span, graph));
    return term_new(context, OP_LIST, program->span, clauses);
}

// The queries in a script's functions read the dataset of its main query.
static Term *with_clauses(Context *context, Term *program, Term *clauses) {
    return program->op == OP_QUERY
               ? term_with(context, program, QUERY_DATASET, clauses)
               : term_with(context, program, 0,
                           with_clauses(context, program->arguments[0], clauses));
}

typedef struct {
    Context *context;
    Term *graph;
} DefaultGraph;

// A filter does not end a run of triples, which may share the label of a blank node.
static Term *name_default_graph(void *state, Term *term) {
    const DefaultGraph *given = state;
    Context *context = given->context;
    if (term->op == OP_GRAPH || term->op == OP_SERVICE || term->op == OP_CONSTRUCT)
        return term;
    term = term_map(context, term, name_default_graph, state);
    if (term->op != OP_GROUP)
        return term;
    Terms elements = {0}, triples = {0};
    for (size_t i = 0; i <= term->count; i++) {
        Term *element = i < term->count ? term->arguments[i] : NULL;
        if (triples.count && (!element || (element->op != OP_TRIPLE && element->op != OP_FILTER))) {
            terms_add(context, &elements,
                      TERM(context, OP_GRAPH, term->span, given->graph,
                           term_new(context, OP_GROUP, term->span, triples)));
            triples.count = 0;
        }
        if (element)
            terms_add(context, element->op == OP_TRIPLE ? &triples : &elements, element);
    }
    return term_new(context, OP_GROUP, term->span, elements);
}

// DESCRIBE and a script's functions read the default graph without a pattern.
static bool needs_stored_names(const Traverser *traverser, const Term *program,
                               const DocumentSet *dataset) {
    return is_too_large_to_list(traverser, dataset) && term_contains(program, OP_GRAPH) &&
           program->op == OP_QUERY && program->arguments[QUERY_FORM]->op != OP_DESCRIBE;
}

Term *over_dataset(Traverser *traverser, Term *program, const DocumentSet *dataset) {
    Context *context = traverser->context;
    Renamer renamer = {traverser, dataset, needs_stored_names(traverser, program, dataset)};
    if (renamer.has_stored_names) {
        DefaultGraph merged = {context, merged_graph(traverser, dataset->documents)};
        store_names(traverser, dataset->names);
        return name_default_graph(&merged, rename_graphs(&renamer, program));
    }
    program = rename_graphs(&renamer, program);
    return with_clauses(context, program, dataset_clauses(traverser, program, dataset->documents));
}
