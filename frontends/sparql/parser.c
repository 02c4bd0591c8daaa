// Feeds tokens to the grammar, and keeps what it builds within the limit on nesting.
#include "frontends/sparql/parser.h"

#include "frontends/sparql/sparql.h"

typedef struct {
    SparqlLexer lexer;
    void *engine;
    VECTOR(Token) open; // the brackets that are not yet closed
    Span previous;
} Reader;

static void track_brackets(Reader *reader, Token token) {
    Context *context = reader->lexer.context;
    int kind = token.kind;
    if (kind == TOKEN_OPEN_PAREN || kind == TOKEN_OPEN_BRACKET || kind == TOKEN_OPEN_BRACE)
        PUSH(&context->arena, reader->open, token);
    else if (kind == TOKEN_CLOSE_PAREN || kind == TOKEN_CLOSE_BRACKET || kind == TOKEN_CLOSE_BRACE)
        reader->open.count--;
    if (reader->open.count > context->limits.nesting)
        refuse_nesting(context, token.span);
}

static _Noreturn void refuse_token(const Reader *reader, Token token) {
    Context *context = reader->lexer.context;
    bool expected[TOKEN_KINDS];
    for (int kind = 0; kind < TOKEN_KINDS; kind++)
        expected[kind] = sparql_engine_accepts(reader->engine, kind);
    if (token.kind == TOKEN_END)
        token.span = (Span){reader->previous.end, reader->previous.end};
    sparql_report_unexpected(context, token, expected);
    if (token.kind == TOKEN_END && reader->open.count) {
        Token bracket = reader->open.items[reader->open.count - 1];
        report_help(context, "the '%.*s' on line %zu is not closed", TEXT_ARGUMENTS(bracket.text),
                    source_place(context, bracket.span.start).line);
    }
    context_stop(context);
}

// After an operand, the sign of "?x -1" is an operator (section 19.8, note 6).
static Token next_token(Reader *reader) {
    Token token = sparql_next_token(&reader->lexer);
    if (token.kind == TOKEN_NUMBER && strchr("+-", token.text.bytes[0]) &&
        sparql_engine_accepts(reader->engine, TOKEN_OR)) {
        token.text.length = 1;
        token.span.end = token.span.start + 1;
        reader->lexer.cursor = token.text.bytes + 1;
        sparql_classify(&token);
    }
    return token;
}

// Lemon reduces before it finds a token wrong, and so forgets what else might have come. Each token
// is therefore tried first.
static void read_tokens(Reader *reader) {
    Token token;
    do {
        token = next_token(reader);
        if (!sparql_engine_accepts(reader->engine, token.kind))
            refuse_token(reader, token);
        track_brackets(reader, token);
        sparql_engine_feed(reader->engine, token);
        reader->previous = token.span;
    } while (token.kind != TOKEN_END);
}

// Lemon's stack is on the heap, so an escape stops here on its way to free it.
static void read_and_finish(Reader *reader) {
    Context *context = reader->lexer.context;
    jmp_buf outer;
    memcpy(outer, context->escape, sizeof outer);
    int escape = setjmp(context->escape);
    if (!escape)
        read_tokens(reader);
    sparql_engine_finish(reader->engine);
    memcpy(context->escape, outer, sizeof outer);
    if (escape)
        longjmp(context->escape, escape);
}

// "1 + 2 + 3" nests without brackets, and later passes recurse.
static void check_depth(Context *context, const Term *term, size_t depth) {
    depth += term->op == OP_GROUP || operator_has(term->op, TRAIT_EXPRESSION | TRAIT_PATH);
    if (depth > context->limits.nesting)
        refuse_nesting(context, term->span);
    FOR_ARGUMENTS (argument, term)
        check_depth(context, argument, depth);
}

void sparql_parse(Program *program, const Source *source) {
    Context *context = program->context;
    SparqlParser parser = {.program = program, .context = context};
    Reader reader = {.lexer = {context, source, source->text.bytes},
                     .engine = sparql_engine_new(&parser)};
    read_and_finish(&reader);
    label_anonymous_blanks(&parser);
    if (!program->term->span.start)
        program->term->span = reader.previous;
    check_depth(context, program->term, 0);
    program->is_update = program->term->op == OP_REQUEST;
}
