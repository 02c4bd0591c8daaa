// SPARQL's terminals (section 19.8). A syntax's spellings tell words and punctuation apart.
#include "frontends/lexical.h"
#include "frontends/syntax/token_reader.h"
#include "support/scan.h"

/*!include:re2c "frontends/lexical.re" */

enum { SKIPPED = TERMINAL_COUNT, PUNCTUATION, STRAY, BARE_ESCAPE };

static int scan(const char **position) {
    const unsigned char *cursor = (const unsigned char *)*position;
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
    PN_CHARS_U VARNAME?                         { found = TERMINAL_WORD; break; }
    PUNCTUATION                                 { found = PUNCTUATION; break; }
    UCHAR                                       { found = BARE_ESCAPE; break; }
    [^]                                         { break; }
    *                                           { break; }
    */
    } while (false);
    *position = (const char *)cursor;
    return found;
}

LexToken reader_scan(Reader *reader) {
    Text all = reader->source->text;
    LexToken token;
    int found;
    do {
        if (reader->cursor == all.bytes + all.length)
            return reader_take(reader, END_OF_TEXT, reader->cursor);
        const char *end = reader->cursor;
        found = scan(&end);
        token = reader_take(reader, UNKNOWN_TOKEN, end);
    } while (found == SKIPPED);
    found = found == PUNCTUATION ? TERMINAL_WORD : found;
    if ((found == TERMINAL_WORD || found == STRAY) && reader_classify(reader, &token))
        return token;
    if (found >= STRAY)
        lexical_refuse_stray(reader->context, token.text, token.span);
    if (reader->syntax->terminals[found])
        token.kind = reader->syntax->terminals[found];
    return token;
}

char reader_peek(const Reader *reader) {
    const char *start = reader->cursor;
    for (const char *end = start; *start && scan(&end) == SKIPPED;)
        start = end;
    return *start;
}

bool is_word(Text token) {
    const char *end = token.bytes;
    return token.length && scan(&end) == TERMINAL_WORD;
}

// Takes the next token or run of white space off `rest`. If the lexer looked ahead for a closing
// quote or a prefix's colon and found none, all that it saw is taken, which keeps a scan linear.
static Text take_token(Text *rest, int *found) {
    const char *end = rest->bytes;
    *found = scan(&end);
    if (*found == STRAY && (*rest->bytes == '"' || *rest->bytes == '\''))
        end += strcspn(end, "\n");
    if (*found == TERMINAL_WORD && (*end == '.' || *end == '-'))
        while (*end == '.' || *end == '-' || is_name_byte(*end))
            end++;
    return take_bytes(rest, (size_t)(end - rest->bytes));
}

// Where the last of the word's occurrences ends, in any case and in any token; 0 if it has none.
static size_t end_of_last(Text text, Text word) {
    for (size_t end = text.length; end >= word.length; end--)
        if ((text.bytes[end - word.length] | ' ') == (*word.bytes | ' ') &&
            text_equal_ignoring_case(text_slice(text, end - word.length, end), word))
            return end;
    return 0;
}

bool source_has_word(const Source *source, Text word) {
    int found = 0;
    size_t beyond = source->text.length - end_of_last(source->text, word);
    for (Text rest = source->text; rest.length > beyond;)
        if (text_equal_ignoring_case(take_token(&rest, &found), word))
            return true;
    return false;
}

CommentSpans source_comments(Arena *arena, const Source *source) {
    CommentSpans comments = {0};
    int found = 0;
    for (Text rest = source->text; rest.length;) {
        Text token = take_token(&rest, &found);
        if (found == SKIPPED && *token.bytes == '#')
            PUSH(arena, comments, source_span(source, token.bytes, rest.bytes));
    }
    return comments;
}

Text source_after_prologue(const Source *source) {
    int found = 0;
    for (Text rest = source->text;;) {
        Text start = rest;
        Text token = rest.length ? take_token(&rest, &found) : rest;
        if (!token.length ||
            (found != SKIPPED && found != TERMINAL_PNAME_NS && found != TERMINAL_IRIREF &&
             !text_equal_ignoring_case(token, TEXT("PREFIX")) &&
             !text_equal_ignoring_case(token, TEXT("BASE"))))
            return start;
    }
}

const Source *expand_bare_escapes(Context *context, const Source *source) {
    Text rest = source->text;
    if (!text_has(rest, '\\'))
        return source;
    Buffer out = {.arena = &context->arena};
    while (rest.length) {
        int found = 0;
        uint32_t offset = source_span(source, rest.bytes, rest.bytes).start;
        Text token = take_token(&rest, &found);
        buffer_add(&out, found == BARE_ESCAPE ? lexical_unescape(context, token, offset) : token);
    }
    if (out.length == source->text.length)
        return source;
    return source_add(context, (Input){source->name, buffer_text(&out), "UTF-8", source->first_line});
}
