// A grammar with its parameters expanded: plain nonterminals, and sets of terminals.
#ifndef TOOLS_GRAMMAR_EXPANDED_GRAMMAR_H
#define TOOLS_GRAMMAR_EXPANDED_GRAMMAR_H

#include "tools/grammar/written_grammar.h"

enum { SET_WORDS = 6, MOST_TERMINALS = SET_WORDS * 64, MOST_ITEMS = 16, MOST_RULES = 32 };

typedef struct {
    uint64_t words[SET_WORDS];
} TerminalBits;

// The terminals that can be first and second in a phrase.
typedef struct {
    TerminalBits first, second;
    bool may_be_empty;
    bool may_be_single; // it may be one token long, and then any token can follow
} Start;

typedef struct Symbol Symbol;

typedef struct {
    char mode;
    Symbol *symbol; // NULL for terminals
    TerminalBits terminals;
    const char *token;
} ExpandedItem;

typedef struct {
    ExpandedItem items[MOST_ITEMS];
    Text names[MOST_ITEMS]; // of each item in the meaning; empty if it has none
    size_t count;
    bool passes_meaning_on;
    const Alternative *alternative;
    Start start;
    // Every phrase of the rule has a terminal from each of these sets, unless the set is empty.
    TerminalBits needs[2];
} ExpandedRule;

struct Symbol {
    Text name;
    const Definition *definition;
    size_t index;
    VECTOR(ExpandedRule) rules;
    Start start;
    bool may_lack; // scratch: some phrase has no terminal of the set that is being tried
};

typedef struct {
    const Grammar *grammar;
    Arena *arena;
    Table terminals; // to its index: the tokens, then the keywords in order
    Table symbols;
    Table sets; // from a Set's bytes to its index
    Meanings meanings;
    TerminalBits exact; // the terminals that the exact rules use
} RuleExpander;

// Gives a new key the next index.
size_t *index_in(Arena *arena, Table *table, Text key);
// Words are "a|b", where each may also be a token or a named set.
void add_words(RuleExpander *expander, TerminalBits *set, Text words);
void expand_grammar(RuleExpander *expander);
// Finds each rule's `start` and `needs`.
void analyse_grammar(RuleExpander *expander);
// For a rule such as "A = B C*", returns B and adds what starts C to `*rest`: without one of those
// terminals, the rule is just B. NULL for any other rule.
const Symbol *core_of(const ExpandedRule *rule, TerminalBits *rest);
// Follows the core of the last rule for as long as only a few keywords start the others, and adds
// those to `*rivals`.
const Symbol *shortcut_of(const RuleExpander *expander, const Symbol *symbol, TerminalBits *rivals,
                          TerminalBits *rest);

static inline Symbol *symbol_at(const RuleExpander *expander, size_t index) {
    return expander->symbols.entries.items[index].value;
}

static inline size_t set_index(RuleExpander *expander, const TerminalBits *set) {
    return *index_in(expander->arena, &expander->sets, (Text){(const char *)set, sizeof *set});
}

static inline TerminalBits set_at(const RuleExpander *expander, size_t index) {
    TerminalBits set;
    memcpy(&set, expander->sets.entries.items[index].key.bytes, sizeof set);
    return set;
}

static inline bool has(const TerminalBits *set, size_t terminal) {
    return set->words[terminal / 64] >> terminal % 64 & 1;
}

// Returns whether the set grew.
static inline bool include(TerminalBits *set, const TerminalBits *more) {
    TerminalBits before = *set;
    for (size_t i = 0; i < SET_WORDS; i++)
        set->words[i] |= more->words[i];
    return memcmp(&before, set, sizeof before) != 0;
}

static inline bool is_within(const TerminalBits *set, TerminalBits larger) {
    return !include(&larger, set);
}

static inline const TerminalBits *first_of(const ExpandedItem *item) {
    return item->symbol ? &item->symbol->start.first : &item->terminals;
}

static inline bool is_lookahead(const ExpandedItem *item) {
    return item->mode == '&' || item->mode == '!';
}

#endif
