// Reads SPARQL, whole or a pattern at a time, within the limit on nesting.
#include "frontends/sparql/parser.h"

#include "frontends/sparql/dialect.h"
#include "frontends/sparql/grammar.h"
#include "frontends/sparql/sparql.h"

static void check_depth(Context *context, const Term *term, size_t depth) {
    depth += term->op == OP_GROUP || term->op == OP_LET || term->op == OP_CONS ||
             term->op == OP_DYNAMIC || operator_has(term->op, TRAIT_EXPRESSION | TRAIT_PATH);
    if (depth > context->limits.nesting)
        refuse_nesting(context, term->span);
    FOR_ARGUMENTS (argument, term)
        check_depth(context, argument, depth);
}

void sparql_limit_depth(Context *context, const Term *term) {
    check_depth(context, term, 0);
}

static Term *complete(SparqlParser *parser, Term *term) {
    sparql_limit_depth(parser->context, term);
    term = include_subqueries(parser, term);
    label_anonymous_blanks(parser);
    return term;
}

static void read_goal(SparqlParser *parser, Reader *reader, int goal) {
    parser->goal = goal;
    reader->context = parser->context;
    reader->parser = parser;
    reader_run(reader);
    label_anonymous_blanks(parser);
    if (!parser->result->span.start)
        parser->result->span = reader->previous.span;
    parser->result = complete(parser, parser->result);
    separate_aliases(parser, parser->result);
}

LexToken sparql_read_phrase(SparqlParser *parser, Reader *outer, LexToken first,
                            SparqlPhrase phrase) {
    static const int goals[] = {TOKEN_START_GROUP, TOKEN_START_FILTER, TOKEN_START_SELECT,
                                TOKEN_START_MODIFIERS};
    Reader reader = {.syntax = &sparql_syntax, .source = outer->source, .cursor = first.text.bytes};
    read_goal(parser, &reader, goals[phrase]);
    outer->cursor = first.text.bytes;
    LexToken whole = reader_take(outer, first.kind, reader.cursor);
    whole.term = parser->result;
    return whole;
}

Term *sparql_read(SparqlParser *parser, const TokenSyntax *syntax, const Source *source) {
    source = expand_bare_escapes(parser->context, source);
    Reader reader = {.syntax = syntax, .source = source, .cursor = source->text.bytes};
    read_goal(parser, &reader, TOKEN_START_SPARQL);
    for (size_t i = 0; i < parser->definitions.count; i++)
        parser->definitions.items[i] = complete(parser, parser->definitions.items[i]);
    return parser->result;
}

void sparql_parse(Program *program, const Source *source) {
    SparqlParser parser = {.program = program, .context = program->context};
    program->term = sparql_read(&parser, &sparql_syntax, source);
    program->is_update = program->term->op == OP_REQUEST;
}
