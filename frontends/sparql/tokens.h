// SPARQL's tokens. Lemon numbers their kinds, as TOKEN_ constants.
#ifndef FRONTENDS_SPARQL_TOKENS_H
#define FRONTENDS_SPARQL_TOKENS_H

#include "frontends/sparql/grammar.h"
#include "ir/operators.h"
#include "support/source.h"

// The grammar declares TOKEN_WORD, a word that is no keyword, after every other kind.
enum { TOKEN_END, TOKEN_KINDS = TOKEN_WORD + 1 };

typedef struct {
    int kind;
    Operator op; // what it builds, where the kind leaves that open
    Text text;
    Span span;
} Token;

typedef struct {
    Context *context;
    const Source *source;
    const char *cursor;
} SparqlLexer;

// Stops the compilation at a character that starts no token.
Token sparql_next_token(SparqlLexer *lexer);
// Sets the kind and operator of a word or a piece of punctuation, from its text.
void sparql_classify(Token *token);
// Reports that the token is of none of the kinds that may come next.
void sparql_report_unexpected(Context *context, Token token, const bool expected[TOKEN_KINDS]);

#endif
