// The tables that tools/grammar makes of the grammar. They hold no pointers, so they cost
// nothing when a program starts.
#ifndef FRONTENDS_SQUALL_SYNTAX_GRAMMAR_TABLES_H
#define FRONTENDS_SQUALL_SYNTAX_GRAMMAR_TABLES_H

#include "frontends/squall/symbols.h"
#include "frontends/squall/syntax/layout.h"
#include "ir/core/operators.h"

// The terminals are the token classes, and then the keywords.
typedef struct {
    uint64_t words[SET_WORDS];
} TerminalSet;

// A bit for each of `squall_rules`. Those of one nonterminal are in one word.
typedef struct {
    uint64_t words[RULE_WORDS];
} RuleSet;

// The rules for which one terminal passes each test.
typedef struct {
    uint16_t tests[TEST_COUNT]; // in `squall_rule_sets`
    Guards guard;
} RuleFilter;

typedef struct {
    uint16_t text; // a keyword, or the description of a token class
    uint8_t length;
    bool is_reserved;
    bool is_exact; // some rule of the exact style has it
} GrammarTerminal;

// The first is the start symbol.
typedef struct {
    uint16_t first_rule, rule_count;
    uint16_t description; // may be ""
    uint16_t first_set;
    // The nonterminal that this one amounts to, as NP amounts to SimpleNP, provided that the
    // current token is not in `rivals` and no later one is in `rest`.
    uint16_t shortcut;
    Guards rivals, rest;
    uint32_t rule_mask; // a bit for each of its rules
    bool may_be_empty;
} Nonterminal;

typedef struct {
    uint16_t first_item, item_count;
    uint16_t meaning; // its first step
    uint16_t core;    // the nonterminal that the rule amounts to, if no later token is in `rest`
    Guards rest;
    bool passes_meaning_on; // a phrase of it that has only one part means what that part means
} GrammarRule;

typedef struct {
    bool is_nonterminal;
    char mode;      // 0, or '?' optional, '*' repeated, '&' must follow, '!' must not follow
    uint8_t token;  // the class whose value is its meaning, or TOKEN_COUNT
    uint16_t index; // of the nonterminal, or of the set of terminals
} RuleItem;

// A meaning is a term in prefix order: each step is followed by `count` terms.
typedef enum {
    STEP_APPLY,
    STEP_OPERATOR,  // `value` is the operator
    STEP_LAMBDA,    // binds `count` variables from number `value` on, in one term
    STEP_BOUND,     // variable number `value`
    STEP_CHILD,     // the meanings of item number `value`
    STEP_CONSTANT,  // `value` is its text
    STEP_TYPE,      // @type: the property that gives a class
    STEP_COLUMN,    // @column: a variable for this question word
    STEP_DIMENSION, // @dimension: a variable for this "per"
    STEP_HEAD,      // @head: a description that "this" can later make "is ?x"
    STEP_PRONOUN,   // @pronoun: the subject of the nearest @subject around it
    STEP_OUTER,     // @outer: the subject of the second nearest
    STEP_SUBJECT,   // @subject d is d, with its argument for the pronouns in it
    STEP_WIDE,      // @wide t is t, with FLAG_WIDE
    STEP_FOLD,      // @fold x f g is g (f x)
    STEP_NEST,      // @nest f g x is f (g x)
    STEP_CHAIN,     // @chain x f g is: for some y, f x y and g y rdf:nil
} MeaningStepKind;

typedef struct {
    uint8_t kind, count;
    uint16_t value;
} MeaningStep;

extern const Nonterminal squall_nonterminals[];
extern const GrammarRule squall_rules[];
extern const RuleItem squall_items[];
extern const TerminalSet squall_sets[];
extern const RuleSet squall_rule_sets[];
extern const RuleSet squall_exact_rules[]; // one set: the rules before "%everyday"
extern const RuleFilter squall_filters[];  // for each terminal, and then what holds for any token
extern const GrammarTerminal squall_terminals[];
extern const uint16_t squall_keywords[]; // terminals, by `keyword_slot`; 0 where there is none
extern const MeaningStep squall_steps[];
extern const char squall_strings[];

static inline const char *terminal_text(size_t terminal) {
    return &squall_strings[squall_terminals[terminal].text];
}

static inline bool set_has(const TerminalSet *set, size_t terminal) {
    return set->words[terminal / 64] >> terminal % 64 & 1;
}

static inline void set_add(TerminalSet *set, size_t terminal) {
    set->words[terminal / 64] |= UINT64_C(1) << terminal % 64;
}

static inline void set_include(TerminalSet *set, const TerminalSet *more) {
    for (size_t i = 0; i < SET_WORDS; i++)
        set->words[i] |= more->words[i];
}

static inline bool sets_meet(const TerminalSet *left, const TerminalSet *right) {
    uint64_t common = 0;
    for (size_t i = 0; i < SET_WORDS; i++)
        common |= left->words[i] & right->words[i];
    return common;
}

#endif
