// SPARQL's terminals (section 19.8). tokens.c tells words and punctuation apart.
#include "frontends/lexical.h"
#include "frontends/sparql/tokens.h"

/*!include:re2c "frontends/lexical.re" */

enum { SKIPPED = -1, STRAY = -2, CURLY_QUOTE = -3 };

static int scan(const unsigned char **position) {
    const unsigned char *cursor = *position;
    const unsigned char *marker = cursor;
    int kind = STRAY;
    do {
    /*!re2c
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    NUMBER = INTEGER | DECIMAL | DOUBLE;
    PUNCTUATION = [{}()[\].,;*/+|^?!=<>-] | "||" | "&&" | "!=" | "<=" | ">=" | "^^";

    SPACE+ | COMMENT                            { kind = SKIPPED; break; }
    IRIREF                                      { kind = TOKEN_IRIREF; break; }
    PNAME_NS                                    { kind = TOKEN_PNAME_NS; break; }
    PNAME_LN                                    { kind = TOKEN_PNAME_LN; break; }
    BLANK_NODE_LABEL                            { kind = TOKEN_BLANK_NODE_LABEL; break; }
    [?$] VARNAME                                { kind = TOKEN_VAR; break; }
    LANGTAG                                     { kind = TOKEN_LANGTAG; break; }
    INTEGER                                     { kind = TOKEN_INTEGER; break; }
    [+-]? NUMBER                                { kind = TOKEN_NUMBER; break; }
    STRING_LITERAL1 | STRING_LITERAL2           { kind = TOKEN_STRING; break; }
    STRING_LITERAL_LONG1 | STRING_LITERAL_LONG2 { kind = TOKEN_STRING; break; }
    PN_CHARS_U VARNAME? | PUNCTUATION           { kind = TOKEN_WORD; break; }
    [\u2018\u2019\u201C\u201D]                  { kind = CURLY_QUOTE; break; }
    [^]                                         { break; }
    *                                           { break; }
    */
    } while (false);
    *position = cursor;
    return kind;
}

static _Noreturn void refuse_character(Context *context, Token token) {
    if (token.kind == STRAY)
        lexical_report_stray(context, token.text, token.span);
    else
        report_error(context, token.span, "a string takes straight quotes, \" or '");
    context_stop(context);
}

Token sparql_next_token(SparqlLexer *lexer) {
    Text all = lexer->source->text;
    Token token = {.kind = SKIPPED};
    while (token.kind == SKIPPED) {
        const char *start = lexer->cursor;
        const unsigned char *end = (const unsigned char *)start;
        token.kind = start == all.bytes + all.length ? TOKEN_END : scan(&end);
        lexer->cursor = (const char *)end;
        token.text = (Text){start, (size_t)(lexer->cursor - start)};
        token.span = source_span(lexer->source, start, lexer->cursor);
    }
    if (token.kind == STRAY || token.kind == CURLY_QUOTE)
        refuse_character(lexer->context, token);
    if (token.kind == TOKEN_WORD)
        sparql_classify(&token);
    return token;
}
