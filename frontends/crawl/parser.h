// What the crawl script's lexer and grammar share.
#ifndef FRONTENDS_CRAWL_PARSER_H
#define FRONTENDS_CRAWL_PARSER_H

#include "frontends/sparql/parser.h"

extern const Automaton crawl_automaton;

LexToken crawl_next_token(Reader *reader);

// Steps, of which the last is a `where` that may go on.
typedef struct {
    Terms steps;
    Span keyword;
    Terms patterns;
} Asking;

Term *crawl_build_variable(Context *context, LexToken token);
Term *crawl_build_moment(Context *context, LexToken token);
// A group. Among the patterns, a `union` without arguments stands for that keyword.
Term *crawl_build_query(SparqlParser *parser, Terms patterns);
Terms crawl_build_steps(SparqlParser *parser, Asking asking);
// `flags` may be NULL.
Term *crawl_build_regex(Context *context, Span span, Term *text, Term *pattern, Term *flags);
Term *crawl_build_language_test(Context *context, Span span, Term *text, Term *range);
Term *crawl_build_cast(SparqlParser *parser, LexToken name, const Term *list);
Term *crawl_build_datatype(Context *context, Term *iri);

#endif
