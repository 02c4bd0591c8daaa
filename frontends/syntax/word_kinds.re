// The kinds of words as their spelling shows them, in text that need not parse.
#include "frontends/syntax/word_kinds.h"

#include "support/source.h"

/*!include:re2c "frontends/lexical.re" */

typedef const unsigned char *WordCursor;

static bool is_keyword(const Table *keywords, Text word) {
    char lower[32];
    for (size_t i = 0; i < word.length && i < sizeof lower; i++)
        lower[i] = ascii_lower(word.bytes[i]);
    return table_get(keywords, word) ||
           (word.length <= sizeof lower && table_get(keywords, (Text){lower, word.length}));
}

static WordKind kind_of_name(WordCursor start, WordCursor end, const Table *keywords) {
    if (is_keyword(keywords, (Text){(const char *)start, (size_t)(end - start)}))
        return WORD_KEYWORD;
    return *end == '(' ? WORD_FUNCTION : WORD_NAME;
}

// Returns the end of the word. Space counts as a sign.
static WordCursor take_word(WordCursor YYCURSOR, const Table *keywords, WordKind *kind) {
    WordCursor start = YYCURSOR;
    WordCursor YYMARKER = NULL;
    /*!re2c
    COMMENT | "//" [^\n\x00]*                         { *kind = WORD_COMMENT; return YYCURSOR; }
    [?$] VARNAME | BLANK_NODE_LABEL        { *kind = WORD_VARIABLE; return YYCURSOR; }
    INTEGER | DECIMAL | DOUBLE             { *kind = WORD_NUMBER; return YYCURSOR; }
    LANGTAG                                { *kind = WORD_KEYWORD; return YYCURSOR; }
    STRING_LITERAL1 | STRING_LITERAL2 | STRING_LITERAL_LONG1 | STRING_LITERAL_LONG2 |
    ["] ([^"\\\n\x00] | ESCAPE)*           { *kind = WORD_STRING; return YYCURSOR; }
    IRIREF | PNAME_LN | PNAME_NS | PN_CHARS_U (PN_CHARS_U | NAME_MARK)* {
        *kind = kind_of_name(start, YYCURSOR, keywords);
        return YYCURSOR;
    }
    * { *kind = WORD_SIGN; return YYCURSOR; }
    */
}

void words_scan(Arena *arena, const Source *source, Span span, const Table *keywords,
                Words *words) {
    const char *end = source->text.bytes + (span.end - source->offset);
    for (const char *at = source->text.bytes + (span.start - source->offset); at < end;) {
        WordKind kind = WORD_SIGN;
        const char *after = (const char *)take_word((WordCursor)at, keywords, &kind);
        if (kind != WORD_SIGN && after <= end)
            PUSH(arena, *words, ((Word){source_span(source, at, after), kind}));
        at = after;
    }
}
