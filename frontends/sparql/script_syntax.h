// What LDScript adds to SPARQL's tokens and to the grammar's actions.
#ifndef FRONTENDS_SPARQL_SCRIPT_SYNTAX_H
#define FRONTENDS_SPARQL_SCRIPT_SYNTAX_H

#include "frontends/sparql/parser.h"

// script_tokens.c

// What a token of SPARQL is at its place in LDScript.
LexToken as_script_token(Reader *reader, LexToken token);
// The IRI of a function that has no prefix in Corese, such as isWellFormed; NULL for other words.
Term *function_named_by(Context *context, LexToken word);

// script_forms.c

// A variable whose name no user can write.
Term *hidden_variable(Context *context, Span span);

// (firsts | rest . lasts). `rest` may be NULL. Only the next three builders take the result.
Term *build_pattern(SparqlParser *parser, Span span, Terms firsts, Term *rest, Terms lasts);
Term *build_lambda(SparqlParser *parser, Span start, Terms patterns, Term *body);
Term *build_for(SparqlParser *parser, Span start, Term *pattern, Term *collection, Term *body);
// Each declaration is a list of a pattern and a value. The keyword's operator is `let`, or
// `dynamic`, which has the shape of a `let` until it is resolved.
Term *build_let(SparqlParser *parser, LexToken keyword, Terms declarations, Term *body);

#endif
