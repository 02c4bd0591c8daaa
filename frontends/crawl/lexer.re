// What the crawl script adds to SPARQL's terminals: bare dates and times, regular expressions and
// language ranges. The grammar says where each may come.
#include "frontends/crawl/grammar.h"
#include "frontends/crawl/parser.h"

/*!include:re2c "frontends/lexical.re" */
/*!re2c
re2c:define:YYCURSOR = cursor;
re2c:define:YYMARKER = marker;
*/

typedef const unsigned char *CrawlCursor;

static CrawlCursor skip_space(CrawlCursor cursor, bool and_comments) {
    for (;;) {
        CrawlCursor start = cursor;
        CrawlCursor marker = cursor;
    /*!re2c
    SPACE+  { continue; }
    COMMENT { if (and_comments) continue; return start; }
    *       { return start; }
    */
    }
}

// A string in any quotes, a variable, or a call of a function that gives a string.
static bool starts_expression(CrawlCursor start) {
    CrawlCursor cursor = start;
    CrawlCursor marker = cursor;
    /*!re2c
    ["'\u00AB\u00BB\u2018-\u201E] | [?$] VARNAME { return true; }
    [A-Za-z0-9_]+ "(" {
        Operator op = operator_named((Text){(const char *)start, (size_t)(cursor - start) - 1});
        return (result_kinds(op) | KIND_TAGGED) == KINDS_TEXT || op == OP_IF || op == OP_COALESCE;
    }
    * { return false; }
    */
}

// Bare text ends with its line, or before a ',' or ')' that none of its own brackets holds.
static CrawlCursor end_of_bare(CrawlCursor cursor) {
    CrawlCursor end = cursor;
    for (size_t depth = 0;;) {
        CrawlCursor marker = cursor;
    /*!re2c
    [\n\x00]                                   { return end; }
    [ \t\u00A0]                                { continue; }
    [({]                                       { depth++; end = cursor; continue; }
    [)}]                                       { if (!depth--) return end; end = cursor; continue; }
    ","                                        { if (!depth) return end; end = cursor; continue; }
    ESCAPE | "[" ([^\]\\\n\x00] | ESCAPE)* "]" { end = cursor; continue; }
    *                                          { end = cursor; continue; }
    */
    }
}

static LexToken take(Reader *reader, int kind, Operator op, CrawlCursor end) {
    LexToken token = reader_take(reader, kind, (const char *)end);
    token.op = op;
    return token;
}

static LexToken classify_function(LexToken token) {
    Operator op = operator_named(token.text);
    if (!operator_has(op, TRAIT_FUNCTION))
        return token;
    token.op = op;
    token.kind = op == OP_REGEX          ? CRAWL_REGEX
                 : op == OP_LANG_MATCHES ? CRAWL_LANG_MATCHES
                                         : CRAWL_FUNCTION;
    return token;
}

static LexToken next_of_sparql(Reader *reader) {
    LexToken token = reader_scan(reader);
    bool is_iri = token.kind == CRAWL_IRIREF || token.kind == CRAWL_PNAME_LN;
    if (is_iri && *reader->cursor == '(' && reader_accepts(reader, CRAWL_CAST))
        token.kind = CRAWL_CAST;
    // After an operand, the sign of "$x -1" is an operator.
    if (token.kind == CRAWL_NUMBER && strchr("+-", token.text.bytes[0]) &&
        reader_accepts(reader, CRAWL_STAR))
        return reader_cut(reader, token, 1);
    return token.kind == UNKNOWN_TOKEN ? classify_function(token) : token;
}

LexToken crawl_next_token(Reader *reader) {
    bool may_be_bare = reader->previous.kind == CRAWL_COMMA && reader_accepts(reader, CRAWL_BARE);
    CrawlCursor cursor = skip_space((CrawlCursor)reader->cursor, !may_be_bare);
    CrawlCursor marker = cursor;
    reader->cursor = (const char *)cursor;
    if (may_be_bare && !starts_expression(cursor) && end_of_bare(cursor) != cursor)
        return take(reader, CRAWL_BARE, OP_NOTHING, end_of_bare(cursor));
    if (*cursor == ':' && reader_accepts(reader, CRAWL_COLON))
        return take(reader, CRAWL_COLON, OP_NOTHING, cursor + 1);
    /*!re2c
    ZONE = "Z" | [+-] [0-9]{2} ":" [0-9]{2};
    TIME = [0-9]{2} ":" [0-9]{2} ":" [0-9]{2} ("." [0-9]+)?;
    DATE = [0-9]{4} "-" [0-9]{2} "-" [0-9]{2};

    DATE ("T" TIME)? ZONE?          { return take(reader, CRAWL_MOMENT, OP_NOTHING, cursor); }
    'now' SPACE* "(" SPACE* ")"     { return take(reader, CRAWL_NOW, OP_NOW, cursor); }
    'not' SPACE+ 'in'               { return take(reader, CRAWL_IN, OP_NOT_IN, cursor); }
    'not' SPACE+ 'exists'           { return take(reader, CRAWL_EXISTS, OP_UNMATCHED, cursor); }
    *                               { return next_of_sparql(reader); }
    */
}
