// Finds the terminals that a rule's phrases must start with or contain, so that the parser can skip
// a rule that cannot match.
#include "tools/grammar/expanded_grammar.h"

static Start start_of(const ExpandedItem *item) {
    Start start = item->symbol ? item->symbol->start
                               : (Start){.first = item->terminals, .may_be_single = true};
    start.may_be_empty |= item->mode == '?' || item->mode == '*';
    if (item->mode == '*' && start.may_be_single)
        include(&start.second, &start.first);
    return start;
}

// A lookahead (&word) counts as a word of the phrase, but says nothing about the word after it.
static Start start_of_rule(const ExpandedRule *rule) {
    Start whole = {.may_be_empty = true};
    bool is_foreseen = false;
    for (const ExpandedItem *item = rule->items; item < rule->items + rule->count; item++) {
        if (item->mode == '!')
            continue;
        Start next = start_of(item);
        if (whole.may_be_single)
            include(&whole.second, &next.first);
        whole.may_be_single &= next.may_be_empty;
        if (!whole.may_be_empty)
            continue;
        if (!is_foreseen)
            include(&whole.first, &next.first);
        if (item->mode == '&') {
            is_foreseen = true;
            continue;
        }
        include(&whole.second, &next.second);
        whole.may_be_single |= next.may_be_single;
        whole.may_be_empty = next.may_be_empty;
    }
    return whole;
}

// Returns whether it changed.
static bool widen(Start *start, Start more) {
    bool has_changed = include(&start->first, &more.first);
    has_changed |= include(&start->second, &more.second);
    has_changed |=
        more.may_be_empty > start->may_be_empty || more.may_be_single > start->may_be_single;
    start->may_be_empty |= more.may_be_empty;
    start->may_be_single |= more.may_be_single;
    return has_changed;
}

static void find_starts(const RuleExpander *expander) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = 0; i < expander->symbols.entries.count; i++) {
            Symbol *symbol = symbol_at(expander, i);
            for (ExpandedRule *rule = symbol->rules.items;
                 rule < symbol->rules.items + symbol->rules.count; rule++) {
                rule->start = start_of_rule(rule);
                has_changed |= widen(&symbol->start, rule->start);
            }
        }
    }
}

static bool may_lack(const ExpandedRule *rule, const TerminalBits *need) {
    for (const ExpandedItem *item = rule->items; item < rule->items + rule->count; item++)
        if (item->symbol ? !item->mode && !item->symbol->may_lack
                         : (!item->mode || item->mode == '&') && is_within(&item->terminals, *need))
            return false;
    return true;
}

static void find_what_may_lack(const RuleExpander *expander, const TerminalBits *need) {
    for (size_t i = 0; i < expander->symbols.entries.count; i++)
        symbol_at(expander, i)->may_lack = false;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = expander->symbols.entries.count; i-- > 0;) {
            Symbol *symbol = symbol_at(expander, i);
            for (size_t j = 0; j < symbol->rules.count && !symbol->may_lack; j++)
                has_changed |= symbol->may_lack = may_lack(&symbol->rules.items[j], need);
        }
    }
}

// Roughly how often a sentence has one of these terminals: a class of words more than a keyword.
static size_t frequency_of(const RuleExpander *expander, const TerminalBits *set) {
    enum { OF_A_CLASS = 20 };
    size_t frequency = 0;
    for (size_t terminal = 0; terminal < MOST_TERMINALS; terminal++)
        if (has(set, terminal))
            frequency += terminal < expander->grammar->tokens.entries.count ? OF_A_CLASS : 1;
    return frequency ? frequency : SIZE_MAX;
}

// A need is a set of which every phrase of the rule has a terminal. Keeps the two rarest, except
// those that the rule's first terminal or the other need implies.
static void offer_need(const RuleExpander *expander, ExpandedRule *rule, const TerminalBits *need) {
    size_t frequency = frequency_of(expander, need);
    size_t best = frequency_of(expander, &rule->needs[0]);
    if (is_within(&rule->start.first, *need) ||
        (best < SIZE_MAX && is_within(&rule->needs[0], *need)))
        return;
    if (frequency < best) {
        if (!is_within(need, rule->needs[0]))
            rule->needs[1] = rule->needs[0];
        rule->needs[0] = *need;
    } else if (frequency < frequency_of(expander, &rule->needs[1])) {
        rule->needs[1] = *need;
    }
}

// The candidates are the sets written in the grammar, and the FIRST set of each item.
static void find_needs(RuleExpander *expander) {
    for (size_t i = 0; i < expander->symbols.entries.count; i++) {
        const Symbol *symbol = symbol_at(expander, i);
        for (size_t j = 0; j < symbol->rules.count; j++)
            for (size_t k = 0; k < symbol->rules.items[j].count; k++)
                set_index(expander, first_of(&symbol->rules.items[j].items[k]));
    }
    for (size_t index = 0; index < expander->sets.entries.count; index++) {
        TerminalBits need = set_at(expander, index);
        find_what_may_lack(expander, &need);
        for (size_t i = 0; i < expander->symbols.entries.count; i++) {
            Symbol *symbol = symbol_at(expander, i);
            for (size_t j = 0; j < symbol->rules.count; j++)
                if (!may_lack(&symbol->rules.items[j], &need))
                    offer_need(expander, &symbol->rules.items[j], &need);
        }
    }
}

void analyse_grammar(RuleExpander *expander) {
    find_starts(expander);
    find_needs(expander);
}

// A leading lookahead is skipped here, as the parser's rule filters check it.
const Symbol *core_of(const ExpandedRule *rule, TerminalBits *rest) {
    const ExpandedItem *core = rule->items + is_lookahead(rule->items);
    const ExpandedItem *end = rule->items + rule->count;
    if (!rule->passes_meaning_on || core >= end || core->mode)
        return NULL;
    for (const ExpandedItem *item = core + 1; item < end; item++) {
        if (!item->mode || item->mode == '&')
            return NULL;
        include(rest, first_of(item));
    }
    return core->symbol;
}

const Symbol *shortcut_of(const RuleExpander *expander, const Symbol *symbol, TerminalBits *rivals,
                          TerminalBits *rest) {
    enum { MOST_RIVALS = 12 };
    const ExpandedRule *last = &symbol->rules.items[symbol->rules.count - 1];
    TerminalBits others = {{0}};
    TerminalBits after = {{0}};
    const Symbol *core = is_lookahead(last->items) ? NULL : core_of(last, &after);
    for (const ExpandedRule *rule = symbol->rules.items; rule < last; rule++) {
        include(&others, &rule->start.first);
        core = rule->start.may_be_empty ? NULL : core;
    }
    if (!core || (last > symbol->rules.items && frequency_of(expander, &others) > MOST_RIVALS))
        return symbol;
    include(rivals, &others);
    include(rest, &after);
    return shortcut_of(expander, core, rivals, rest);
}
