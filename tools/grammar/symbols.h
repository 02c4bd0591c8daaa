// A grammar with its parameters expanded: plain nonterminals, and sets of terminals.
#ifndef TOOLS_GRAMMAR_SYMBOLS_H
#define TOOLS_GRAMMAR_SYMBOLS_H

#include "tools/grammar/grammar.h"

enum { SET_WORDS = 4, MOST_TERMINALS = SET_WORDS * 64, MOST_ITEMS = 16, MOST_RULES = 32 };

typedef struct {
    uint64_t words[SET_WORDS];
} Set;

// How phrases can start.
typedef struct {
    Set first, second;
    bool may_be_empty;
    bool may_be_single; // so that any token can come second
} Start;

typedef struct Symbol Symbol;

typedef struct {
    char mode;
    Symbol *symbol; // NULL for terminals
    Set terminals;
    const char *token;
} Item;

typedef struct {
    Item items[MOST_ITEMS];
    Text names[MOST_ITEMS]; // of each item in the meaning; empty if it has none
    size_t count;
    bool passes_meaning_on;
    const Alternative *alternative;
    Start start;
    Set needs[2]; // each of its phrases has a terminal of each; an empty set asks for nothing
} Rule;

struct Symbol {
    Text name;
    const Definition *definition;
    size_t index;
    VECTOR(Rule) rules;
    Start start;
    bool may_lack; // while needs are sought: some phrase has no terminal of the set in question
};

typedef struct {
    const Grammar *grammar;
    Arena *arena;
    Table terminals; // to its index: the tokens, then the keywords in order
    Table symbols;
    Table sets; // from a Set's bytes to its index
    Meanings meanings;
} Expander;

// Gives a new key the next index.
size_t *index_in(Arena *arena, Table *table, Text key);
// Words are "a|b", where each may also be a token or a named set.
void add_words(Expander *expander, Set *set, Text words);
void expand_grammar(Expander *expander);
// Finds each rule's `start` and `needs`.
void analyse_grammar(Expander *expander);
// The nonterminal that is all that the rule matches and means unless a terminal comes that this
// adds to `*rest`, or NULL.
const Symbol *core_of(const Rule *rule, Set *rest);
// Follows the core of the last rule for as long as only a few keywords start the others, and adds
// those to `*rivals`.
const Symbol *shortcut_of(const Expander *expander, const Symbol *symbol, Set *rivals, Set *rest);

static inline Symbol *symbol_at(const Expander *expander, size_t index) {
    return expander->symbols.entries.items[index].value;
}

static inline size_t set_index(Expander *expander, const Set *set) {
    return *index_in(expander->arena, &expander->sets, (Text){(const char *)set, sizeof *set});
}

static inline Set set_at(const Expander *expander, size_t index) {
    Set set;
    memcpy(&set, expander->sets.entries.items[index].key.bytes, sizeof set);
    return set;
}

static inline bool has(const Set *set, size_t terminal) {
    return set->words[terminal / 64] >> terminal % 64 & 1;
}

// Returns whether the set grew.
static inline bool include(Set *set, const Set *more) {
    Set before = *set;
    for (size_t i = 0; i < SET_WORDS; i++)
        set->words[i] |= more->words[i];
    return memcmp(&before, set, sizeof before) != 0;
}

static inline bool is_within(const Set *set, Set larger) {
    return !include(&larger, set);
}

static inline const Set *first_of(const Item *item) {
    return item->symbol ? &item->symbol->start.first : &item->terminals;
}

static inline bool is_lookahead(const Item *item) {
    return item->mode == '&' || item->mode == '!';
}

#endif
