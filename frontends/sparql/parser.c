// Reads SPARQL, whole or a pattern at a time, within the limit on nesting.
#include "frontends/sparql/parser.h"

#include "frontends/sparql/grammar.h"
#include "frontends/sparql/sparql.h"

// "1 + 2 + 3" nests without brackets, and later passes recurse.
static void check_depth(Context *context, const Term *term, size_t depth) {
    depth += term->op == OP_GROUP || operator_has(term->op, TRAIT_EXPRESSION | TRAIT_PATH);
    if (depth > context->limits.nesting)
        refuse_nesting(context, term->span);
    FOR_ARGUMENTS (argument, term)
        check_depth(context, argument, depth);
}

static Reader read_from(SparqlParser *parser, int goal, const Source *source, const char *start) {
    Reader reader = {.context = parser->context,
                     .syntax = &sparql_syntax,
                     .parser = parser,
                     .source = source,
                     .cursor = start};
    parser->goal = goal;
    reader_run(&reader);
    label_anonymous_blanks(parser);
    if (!parser->result->span.start)
        parser->result->span = reader.previous.span;
    check_depth(parser->context, parser->result, 0);
    return reader;
}

Token sparql_read_group(SparqlParser *parser, Reader *outer, Token brace) {
    Reader reader = read_from(parser, TOKEN_START_GROUP, outer->source, brace.text.bytes);
    outer->cursor = brace.text.bytes;
    Token group = reader_take(outer, brace.kind, reader.cursor);
    group.term = parser->result;
    return group;
}

void sparql_parse(Program *program, const Source *source) {
    SparqlParser parser = {.program = program, .context = program->context};
    read_from(&parser, TOKEN_START_SPARQL, source, source->text.bytes);
    program->term = parser.result;
    program->is_update = program->term->op == OP_REQUEST;
}
