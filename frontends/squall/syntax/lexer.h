// SQUALL's tokens.
#ifndef FRONTENDS_SQUALL_SYNTAX_LEXER_H
#define FRONTENDS_SQUALL_SYNTAX_LEXER_H

#include "frontends/squall/syntax/grammar_tables.h"
#include "ir/core/program.h"
#include "support/source.h"

typedef enum {
    FORM_END,
    FORM_SIGN,
    FORM_WORD,
    FORM_PREFIXED_NAME,
    FORM_IRI,
    FORM_VARIABLE,
    FORM_BLANK,
    FORM_LITERAL,
    FORM_QUOTE,
    FORM_ORDINAL,
    FORM_DIRECTIVE, // @prefix or @base
} Form;

typedef enum { ENDING_NONE, ENDING_S, ENDING_ED, ENDING_ING } Ending;

typedef struct {
    Form form;
    Span span;
    Text text;    // as written
    Term *value;  // of a literal
    Term *number; // of a word such as "two", "second" or "June", which may be a name too

    // Set by `classify_sentence`.
    Text stem; // without "is-" and the ending
    Ending ending;
    bool is_prefixed;
    const char *keyword;         // "" if it is none
    TerminalSet terminals;       // all that it can be
    const struct Lexeme *lexeme; // its senses in the vocabulary, or NULL

    // Set once the sentence has parsed, unless it is a keyword there.
    TokenClass class;
    const Term *meaning;
} Token;

typedef struct {
    Context *context;
    const Source *source;
    Prologue *prologue;
    bool reads_labels; // <...> may hold any text
    const char *cursor;
    bool reads_phrases; // there is a vocabulary, whose labels may hold any sign
} Lexer;

typedef VECTOR(Token) Tokens;

Lexer lexer_for(Program *program, const Source *source);
// Reports what is no token, and skips it.
Token lexer_next(Lexer *lexer);
// The tokens up to the next stop outside brackets, and then FORM_END, in the scratch arena.
Tokens lexer_read_sentence(Lexer *lexer);

// Whether it is one of these characters.
static inline bool token_is_sign(const Token *token, const char *signs) {
    if (token->form != FORM_SIGN || token->text.length != 1)
        return false;
    while (*signs && *signs != *token->text.bytes)
        signs++;
    return *signs;
}

// Whether the YYYY-MM-DD that starts here is a day of the calendar.
bool is_calendar_date(const char *date);
// The number of open brackets, given the number before the token.
size_t depth_after(const Token *token, size_t depth);
// Whether the token that was just read is a stop, if no bracket is open.
bool ends_sentence(const Lexer *lexer, const Token *token);
// Whether this "+", "*" or "?" closes the word before it, as in "subtopic+".
bool is_suffix(const Source *source, const Token *sign);

#endif
