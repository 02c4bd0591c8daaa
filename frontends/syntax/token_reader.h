// Drives a lemon grammar: feeds it tokens, limits nesting, and says what was expected. A language
// describes itself in a TokenSyntax.
#ifndef FRONTENDS_SYNTAX_TOKEN_READER_H
#define FRONTENDS_SYNTAX_TOKEN_READER_H

#include "ir/core/term.h"
#include "support/source.h"
#include "support/spelling.h"

// What the shared lexer tells apart (SPARQL 1.1, section 19.8).
typedef enum {
    TERMINAL_WORD, // or punctuation
    TERMINAL_IRIREF,
    TERMINAL_PNAME_NS,
    TERMINAL_PNAME_LN,
    TERMINAL_BLANK_NODE_LABEL,
    TERMINAL_VAR,
    TERMINAL_LANGTAG,
    TERMINAL_INTEGER, // without a sign
    TERMINAL_NUMBER,
    TERMINAL_STRING,
    TERMINAL_COUNT
} Terminal;

// Lemon numbers a grammar's kinds of token from 1.
enum { END_OF_TEXT = 0, UNKNOWN_TOKEN = 255 };

typedef struct {
    int kind;
    Operator op; // the operator that it stands for, where several share one kind
    Text text;
    Span span;
    Term *term; // of a token that is a whole SPARQL pattern within another language
} LexToken;

// A keyword or a piece of punctuation.
typedef struct {
    char text[16];
    uint8_t kind;
    uint16_t op;
} TokenSpelling;

// A name for several kinds of token, such as "an expression". A syntax error says that it expected
// the name if all of those kinds may come next. An empty name leaves them out of the message.
typedef struct {
    char words[32];
    uint8_t kinds[32];
} TokenGroup;

// What frontends/syntax/automaton.h defines for a grammar.
typedef struct {
    void *(*start)(Arena *arena, void *parser);
    bool (*accepts)(const void *engine, int kind);
    size_t (*depth)(const void *engine); // of its stack
    void (*feed)(void *engine, LexToken token);
    void (*finish)(void *engine);
} Automaton;

typedef struct Reader Reader;

typedef struct {
    const Automaton *automaton;
    const TokenSpelling *spellings;    // in the order that messages list them; ends at an empty one
    const TokenGroup *phrases;         // likewise
    bool ignores_case;                 // except in a keyword of one letter, such as `a`
    uint8_t terminals[TERMINAL_COUNT]; // the grammar's kind for each; 0 if it has none
    uint8_t name;                      // the kind of a bare word that names a variable, or 0
    uint8_t restarts[12]; // keywords that, first on a line, let a parse start anew after an error
    LexToken (*next_token)(Reader *reader); // `reader_scan`, or a lexer of the language's own
    // May add a hint to the error for a token out of place. May be NULL.
    void (*advise)(const Reader *reader, LexToken token);
} TokenSyntax;

// The caller of `reader_run` sets the first five members.
struct Reader {
    Context *context;
    const TokenSyntax *syntax;
    void *parser; // the grammar's %extra_context
    const Source *source;
    const char *cursor;

    void *engine;
    VECTOR(LexToken) open; // the brackets that are not yet closed
    LexToken previous;
    const char *restart;  // where parsing resumed after the last syntax error, or NULL
    uint8_t skipped[128]; // for each ASCII letter, the index of the first spelling that it starts
};

// Parses up to a token of the kind END_OF_TEXT. After a syntax error it only looks for others, and
// then stops the compilation.
void reader_run(Reader *reader);
// The same, for a whole source.
void reader_read(Context *context, const TokenSyntax *syntax, void *parser, const Source *source);
// Whether a token of that kind may come next.
bool reader_accepts(const Reader *reader, int kind);

// The next of SPARQL's tokens. Stops the compilation at a character that starts no token.
LexToken reader_scan(Reader *reader);
// The text from the cursor to `end` as a token. The cursor moves past it.
LexToken reader_take(Reader *reader, int kind, const char *end);
// Keeps the first bytes of the token just taken, and leaves the rest to be read.
LexToken reader_cut(Reader *reader, LexToken token, size_t length);
// Sets the kind and operator of a token, if it is one of the spellings.
bool reader_classify(const Reader *reader, LexToken *token);
// Hints at a keyword that may come next, or at a function, if one is spelt much like the word.
// `is_function` is NULL where none may come.
bool reader_correct_word(const Reader *reader, Text word, bool (*is_function)(Operator op));
// The first byte of the next of SPARQL's tokens; 0 at the end.
char reader_peek(const Reader *reader);

// Whether the text of a token is a bare word.
bool is_word(Text token);
// Whether the source has that word, in any case, outside its strings, IRIs and comments.
bool source_has_word(const Source *source, Text word);
typedef VECTOR(Span) CommentSpans;

// The places of its comments, in order.
CommentSpans source_comments(Arena *arena, const Source *source);
// The first token that is not part of a PREFIX or BASE declaration, and all that follows it.
Text source_after_prologue(const Source *source);
// SPARQL takes a \u escape anywhere (section 19.2). Gives the source itself, or one in which those
// outside strings and IRIs are replaced.
const Source *expand_bare_escapes(Context *context, const Source *source);

#endif
