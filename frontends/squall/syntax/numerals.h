// Numbers and dates as people write them.
#ifndef FRONTENDS_SQUALL_SYNTAX_NUMERALS_H
#define FRONTENDS_SQUALL_SYNTAX_NUMERALS_H

#include "frontends/squall/syntax/lexer.h"

// Makes one literal of "2 million", "150,000" or "12 June 2015". A single word such as "two" may
// be a name too, so it only gets its `number`.
void read_numerals(Context *context, Tokens *tokens);
// TOKEN_NUMERAL, TOKEN_NTH or TOKEN_MONTH_NAME; TOKEN_COUNT for any other token.
TokenClass numeral_class(const Token *token);

#endif
