// Finds the parses of a sentence in order of preference, or how far any parse got.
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
    Phrase *next;        // the next best phrase of its kind and start
    uint32_t signature;  // equal for phrases that mean the same; 0 if only the best is sought
    bool is_everyday;    // the everyday rules were in use
};

// What could have come next, at the farthest token that any parse reached.
typedef struct {
    size_t token;
    TerminalSet terminals;
    bool nonterminals[NONTERMINAL_COUNT];
} Expectation;

// The preferred parse, or NULL. The everyday rules are used if some token is KNOWN, or if the exact
// ones give no parse. `expectation` may be NULL. Phrases live in the scratch arena.
const Phrase *parse_sentence(Context *context, Tokens tokens, Expectation *expectation);

// Set `context` and `tokens`, which must not change afterwards, and zero the rest.
typedef struct {
    Context *context;
    Tokens tokens;
    const Phrase *latest;
    struct ChartParser *parser; // once a second parse has been asked for
} Parses;

// The preferred parse, then at each call the next best with another meaning, and at last NULL. Only
// the first is sure to be found: the search for the others is bounded.
const Phrase *next_parse(Parses *parses);

#endif
