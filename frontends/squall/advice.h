// What to tell the writer of a sentence that does not parse, or may not say what was meant.
#ifndef FRONTENDS_SQUALL_ADVICE_H
#define FRONTENDS_SQUALL_ADVICE_H

#include "frontends/squall/lexer.h"

// Reports where the sentence goes wrong, what could stand there, and a likely cure.
void report_syntax_error(Program *program, const Source *source, Tokens tokens);

// The question word that this name may be a slip for; otherwise empty.
Text question_word_near(const Token *token, bool starts_sentence);

#endif
