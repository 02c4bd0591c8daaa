// The state of a SPARQL parse, and the functions with which the grammar builds terms. The grammars
// of the other languages use them too.
#ifndef FRONTENDS_SPARQL_PARSER_H
#define FRONTENDS_SPARQL_PARSER_H

#include "frontends/syntax/token_reader.h"
#include "ir/core/program.h"

// Start one as `SparqlParser parser = {.program = program, .context = program->context}`.
typedef struct {
    Program *program;
    Context *context;
    Table variables;             // from a name to its Variable
    Table labels;                // of the blank nodes that the user named
    VECTOR(RdfTerm *) anonymous; // the other blank nodes, which get labels last
    size_t label_count;
    Terms iri_calls; // those of IRI() since the base last changed
    int goal;        // the token that starts what is being read
    Term *result;
    Table subqueries; // those of WITH, by name
    bool has_include;
    Terms definitions;        // LDScript's functions
    VECTOR(LexToken) imports; // and the IRIs after its @import
} SparqlParser;

extern const Automaton sparql_automaton;
extern const TokenSyntax sparql_syntax, ldscript_syntax;

// Reads a whole source in one of those two syntaxes.
Term *sparql_read(SparqlParser *parser, const TokenSyntax *syntax, const Source *source);

// A group pattern, FILTER and its condition, a SELECT clause, or a query that has only modifiers.
typedef enum { SPARQL_GROUP, SPARQL_FILTER, SPARQL_SELECT, SPARQL_MODIFIERS } SparqlPhrase;

// For a language that contains SPARQL: extends the token that its reader has just scanned to the
// longest such phrase, which becomes the token's `term`.
LexToken sparql_read_phrase(SparqlParser *parser, Reader *outer, LexToken first,
                            SparqlPhrase phrase);

// Refuses a term that is deeper than --max-nesting. "1 + 2 + 3" nests without any bracket.
void sparql_limit_depth(Context *context, const Term *term);

// A subject or object, and the triples that its brackets hold.
typedef struct {
    Term *term;
    Terms triples;
} GraphNode;

typedef struct {
    Term *verb;
    GraphNode object;
} Property;

typedef VECTOR(Property) Properties;
typedef VECTOR(GraphNode) GraphNodes;

// The parts of a query that follow its pattern; NULL for one that is absent.
typedef struct {
    Term *group_by, *having, *order_by, *offset, *limit, *values;
} Modifiers;

void build_base(SparqlParser *parser, LexToken iri);
void build_prefix(SparqlParser *parser, LexToken name, LexToken iri);

Term *build_variable(SparqlParser *parser, LexToken token);
Term *build_iri(SparqlParser *parser, LexToken token);
Term *build_plain_literal(SparqlParser *parser, LexToken string);
Term *build_tagged_literal(SparqlParser *parser, LexToken string, LexToken tag);
Term *build_typed_literal(SparqlParser *parser, LexToken string, const Term *datatype);
Term *build_boolean(SparqlParser *parser, LexToken token);
Term *build_labelled_blank(SparqlParser *parser, LexToken label);
// It has no label until `label_anonymous_blanks`.
Term *build_anonymous_blank(SparqlParser *parser, Span span);
void label_anonymous_blanks(SparqlParser *parser);

void build_triples(SparqlParser *parser, Terms *triples, GraphNode subject, Properties properties);
GraphNode build_property_list(SparqlParser *parser, Properties properties, Span span);
GraphNode build_collection(SparqlParser *parser, GraphNodes members, Span span);

// An operator over the operands, or the only one.
Term *build_chain(SparqlParser *parser, Operator op, Terms operands);
// A term whose span runs from `start` to the end of its last argument.
Term *build_from(SparqlParser *parser, Operator op, Span start, Terms arguments);
// The list's arguments and flags, after `first` unless that is NULL, under another operator.
Term *build_call(SparqlParser *parser, Operator op, Span start, Term *first, const Term *list);
Term *build_function(SparqlParser *parser, LexToken name, const Term *list);
Term *build_values(SparqlParser *parser, Span span, Term *variables, Terms rows);

Term *build_select(SparqlParser *parser, Span start, unsigned flags, Terms items);
Term *build_query(SparqlParser *parser, Term *form, Terms dataset, Term *where,
                  Modifiers modifiers);
// Either template may be NULL.
Term *build_modify(SparqlParser *parser, Span start, Term *deleted, Term *inserted, Terms dataset,
                   Term *where);

#endif
