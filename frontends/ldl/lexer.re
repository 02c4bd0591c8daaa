// λDL's terminals. ldl_tokens.c tells its keywords and punctuation apart.
#include "frontends/ldl/grammar.h"
#include "frontends/ldl/parser.h"

/*!include:re2c "frontends/lexical.re" */

enum { SKIPPED = UNKNOWN_TOKEN + 1 };

// A name cannot contain '.' (projection) or '⁻' (inverse), and cannot start with 'λ'.
static int scan(const unsigned char **position) {
    const unsigned char *cursor = *position;
    const unsigned char *marker = cursor;
    int found = UNKNOWN_TOKEN;
    do {
    /*!re2c
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    LETTER = PN_CHARS_U \ [\u207B];
    INNER = LETTER | NAME_MARK;
    WORD = (LETTER \ [\u03BB]) ("-"* INNER)*;
    LOCAL = (INNER | PLX) ("-"* (INNER | PLX))*;

    SPACE+ | "//" [^\n\x00]* | COMMENT           { found = SKIPPED; break; }
    IRIREF                                       { found = LDL_IRIREF; break; }
    WORD "'"*                                    { found = LDL_NAME; break; }
    WORD? ":"                                    { found = LDL_NAMESPACE; break; }
    WORD? ":" LOCAL                              { found = LDL_PREFIXED_NAME; break; }
    LANGTAG                                      { found = LDL_LANGTAG; break; }
    "-"? INTEGER ("." INTEGER)? EXPONENT?        { found = LDL_NUMBER; break; }
    STRING_LITERAL2 | STRING_LITERAL_LONG2       { found = LDL_STRING; break; }
    "->" | "<=" | ">=" | "==" | "^^" | [^]              { break; }
    *                                            { break; }
    */
    } while (false);
    *position = cursor;
    return found;
}

LexToken ldl_scan(Reader *reader) {
    Text all = reader->source->text;
    LexToken token;
    do {
        if (reader->cursor == all.bytes + all.length)
            return reader_take(reader, END_OF_TEXT, reader->cursor);
        const unsigned char *end = (const unsigned char *)reader->cursor;
        int kind = scan(&end);
        token = reader_take(reader, kind, (const char *)end);
    } while (token.kind == SKIPPED);
    return token;
}
