// The words and signs of a grammar file.
#include "tools/grammar/written_grammar.h"

// Skips what is not a lexeme, and counts lines.
static GrammarToken next_lexeme(const char **cursor, int *line) {
    const unsigned char *YYCURSOR = (const unsigned char *)*cursor;
    const unsigned char *YYMARKER = NULL;
    const unsigned char *start = NULL;
    LexemeKind kind = LEX_END;
    for (;;) {
        start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;
        re2c:encoding:utf8 = 1;

        "\x00"                          { break; }
        "\n"                            { ++*line; continue; }
        " "+ | "#" [^\n\x00]*           { continue; }
        ["] [^"\n\x00]* ["]             { kind = LEX_STRING; break; }
        "%" [a-z]+                      { kind = LEX_DIRECTIVE; break; }
        [@A-Za-z0-9:Δδ] [A-Za-z0-9:_'-]* { kind = LEX_WORD; break; }
        [+^] "=" | [^] \ [\x00\n #]     { kind = LEX_SIGN; break; }
        *                               { break; }
        */
    }
    *cursor = (const char *)YYCURSOR;
    size_t quotes = kind == LEX_STRING;
    Text text = {(const char *)start + quotes, (size_t)(YYCURSOR - start) - 2 * quotes};
    return (GrammarToken){.kind = kind, .text = text, .line = *line};
}

const GrammarToken *lex_grammar(Arena *arena, const char *path, const char *text) {
    VECTOR(GrammarToken) lexemes = {0};
    int line = 1;
    for (const char *cursor = text;;) {
        GrammarToken lexeme = next_lexeme(&cursor, &line);
        lexeme.starts_line =
            lexeme.kind == LEX_END || lexeme.text.bytes == text || lexeme.text.bytes[-1] == '\n';
        lexeme.path = path;
        PUSH(arena, lexemes, lexeme);
        if (lexeme.kind == LEX_END)
            return lexemes.items;
    }
}
