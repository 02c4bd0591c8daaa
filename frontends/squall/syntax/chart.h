// Finds the preferred parse of a sentence, or how far any parse got.
#ifndef FRONTENDS_SQUALL_SYNTAX_CHART_H
#define FRONTENDS_SQUALL_SYNTAX_CHART_H

#include "frontends/squall/syntax/lexer.h"

typedef struct Phrase Phrase;

// What one item of a rule matched. The list runs from the last item back to the first.
typedef struct Child {
    const struct Child *previous;
    const Phrase *phrase; // NULL for a token
    uint32_t token;
    uint32_t item; // within the rule
} Child;

struct Phrase {
    const GrammarRule *rule;
    const Child *last_child;
    uint32_t start, end; // tokens
    Phrase *next;        // the next best phrase of its kind and start, with another end
};

// What could have come next, at the farthest token that any parse reached.
typedef struct {
    size_t token;
    TerminalSet terminals;
    bool nonterminals[NONTERMINAL_COUNT];
} Expectation;

// NULL if there is no parse. `expectation` may be NULL. Phrases live in the scratch arena.
const Phrase *parse_sentence(Context *context, Tokens tokens, Expectation *expectation);

#endif
