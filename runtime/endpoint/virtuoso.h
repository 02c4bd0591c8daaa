// Workarounds for Virtuoso: equivalents for the valid SPARQL that it refuses or answers wrongly.
#ifndef RUNTIME_ENDPOINT_VIRTUOSO_H
#define RUNTIME_ENDPOINT_VIRTUOSO_H

#include "ir/core/term.h"

// Virtuoso has no default graph of its own. Unless its URL or its settings name one, updates
// use this.
#define VIRTUOSO_DEFAULT_GRAPH "urn:squallc:default"

// It refuses 10 MB.
enum { VIRTUOSO_LONGEST_REQUEST = 8 << 20 };

typedef struct {
    Text default_graph;    // from its X-SPARQL-default-graph header; empty if it reads all graphs
    bool is_users_graph;   // the endpoint's URL sets that graph, so GRAPH ?g must not match it
    bool needs_path_start; // it has refused a path with both ends free
} Virtuoso;

// An equivalent query or update. Virtuoso cuts a graph short without a sign, and a table with
// one; so DESCRIBE becomes a CONSTRUCT, and `virtuoso_select` makes a SELECT of that.
Term *virtuoso_rewrite(Context *context, const Virtuoso *server, Term *program);
// The query that gives the values of the template's variables.
Term *virtuoso_select(Context *context, Term *construct);
// What goes before the text of the program: its default graph, and which graphs to overlook.
Text virtuoso_pragmas(Context *context, const Virtuoso *server, const Term *program);
// A group that matches in the graph that updates write to, where queries read all the graphs.
Term *virtuoso_default_graph_alone(Context *context, const Virtuoso *server, Term *group);

// Whether each evaluation of a rewritten query gives the same rows.
bool virtuoso_can_page(Context *context, Term *query);
// The query for some of those rows, counted from 0, or NULL if they lie beyond its LIMIT.
Term *virtuoso_page(Context *context, Term *query, size_t start, size_t size);

// Whether a variable of the query holds what an expression computes as a boolean, which Virtuoso
// gives as the integer 1 or 0.
bool virtuoso_garbles_boolean(const Term *query, const Variable *variable);
// Whether an update does more with the default graph than add to it.
bool virtuoso_reads_default_graph(const Term *update);
// Asks whether any named graph has a triple.
Term *virtuoso_ask_for_graphs(Context *context);

#endif
