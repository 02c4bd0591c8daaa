// What Blazegraph, the engine of Wikidata's query service, accepts beyond SPARQL 1.1. Each form is
// rewritten into standard SPARQL as soon as it is parsed.
#ifndef FRONTENDS_SPARQL_DIALECT_H
#define FRONTENDS_SPARQL_DIALECT_H

#include "frontends/sparql/parser.h"

// WITH { SELECT … } AS %name
void build_named_subquery(SparqlParser *parser, LexToken name, Term *group);
// INCLUDE %name, as a placeholder for `include_subqueries`.
Term *build_include(SparqlParser *parser, LexToken keyword, LexToken name);
// Replaces each INCLUDE by a copy of the subquery that it names. The copies' blank nodes are new,
// and still need labels.
Term *include_subqueries(SparqlParser *parser, Term *term);

// Where (… AS ?v) reuses a variable of the pattern, renames the pattern's. Replaces an alias in
// HAVING by its expression, or warns of it. Changes the term in place.
void separate_aliases(SparqlParser *parser, Term *term);

// Whether a pattern calls Wikidata's label service, which finds ?vLabel by the name of ?v.
bool has_label_service(const Term *pattern);

#endif
