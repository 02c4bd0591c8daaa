// SPARQL's terminals (section 19.8). A syntax's spellings tell words and punctuation apart.
#include "frontends/lexical.h"
#include "frontends/syntax/reader.h"

/*!include:re2c "frontends/lexical.re" */

enum { SKIPPED = TERMINAL_COUNT, STRAY, CURLY_QUOTE };

static int scan(const unsigned char **position) {
    const unsigned char *cursor = *position;
    const unsigned char *marker = cursor;
    int found = STRAY;
    do {
    /*!re2c
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    NUMBER = INTEGER | DECIMAL | DOUBLE;
    PUNCTUATION = [{}()[\].,;*/+|^?!=<>-] | "||" | "&&" | "!=" | "<=" | ">=" | "^^";

    SPACE+ | COMMENT                            { found = SKIPPED; break; }
    IRIREF                                      { found = TERMINAL_IRIREF; break; }
    PNAME_NS                                    { found = TERMINAL_PNAME_NS; break; }
    PNAME_LN                                    { found = TERMINAL_PNAME_LN; break; }
    BLANK_NODE_LABEL                            { found = TERMINAL_BLANK_NODE_LABEL; break; }
    [?$] VARNAME                                { found = TERMINAL_VAR; break; }
    LANGTAG                                     { found = TERMINAL_LANGTAG; break; }
    INTEGER                                     { found = TERMINAL_INTEGER; break; }
    [+-]? NUMBER                                { found = TERMINAL_NUMBER; break; }
    STRING_LITERAL1 | STRING_LITERAL2           { found = TERMINAL_STRING; break; }
    STRING_LITERAL_LONG1 | STRING_LITERAL_LONG2 { found = TERMINAL_STRING; break; }
    PN_CHARS_U VARNAME? | PUNCTUATION           { found = TERMINAL_WORD; break; }
    [\u2018\u2019\u201C\u201D]                  { found = CURLY_QUOTE; break; }
    [^]                                         { break; }
    *                                           { break; }
    */
    } while (false);
    *position = cursor;
    return found;
}

static _Noreturn void refuse_character(Context *context, Token token, int found) {
    if (found == STRAY)
        lexical_report_stray(context, token.text, token.span);
    else
        report_error(context, token.span, "a string takes straight quotes, \" or '");
    context_stop(context);
}

Token reader_scan(Reader *reader) {
    Text all = reader->source->text;
    Token token;
    int found;
    do {
        if (reader->cursor == all.bytes + all.length)
            return reader_take(reader, END_OF_TEXT, reader->cursor);
        const unsigned char *end = (const unsigned char *)reader->cursor;
        found = scan(&end);
        token = reader_take(reader, UNKNOWN_TOKEN, (const char *)end);
    } while (found == SKIPPED);
    if ((found == TERMINAL_WORD || found == STRAY) && reader_classify(reader, &token))
        return token;
    if (found >= STRAY)
        refuse_character(reader->context, token, found);
    if (reader->syntax->terminals[found])
        token.kind = reader->syntax->terminals[found];
    return token;
}
