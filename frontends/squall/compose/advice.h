// What to tell the writer of a sentence that does not parse, or may not say what was meant.
#ifndef FRONTENDS_SQUALL_COMPOSE_ADVICE_H
#define FRONTENDS_SQUALL_COMPOSE_ADVICE_H

#include "frontends/squall/syntax/lexer.h"

// Reports where the sentence goes wrong, what could stand there, and a likely cure.
void report_syntax_error(Program *program, Tokens tokens);

// Warns if this noun, which has a name in lower case after it, is likely a misspelt keyword or an
// adjective.
void warn_of_odd_noun(Program *program, Tokens tokens, size_t index);

// Warns if a name in a parsed update is a slip away from a question word.
void warn_of_near_question(Context *context, Tokens tokens);

#endif
