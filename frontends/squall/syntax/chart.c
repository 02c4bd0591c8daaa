// A backtracking parser whose choices are memoised and lazy.
//
// An attempt is one nonterminal at one token. It yields its phrases in the grammar's order of
// preference, only as they are asked for, and only the best one for each end. So the first whole
// parse is the preferred one, the usual sentence takes linear time, and the worst takes cubic.
// To list further parses it keeps a fixed number of phrases for each end, which stays polynomial.
#include "frontends/squall/syntax/chart.h"

#include "frontends/squall/syntax/keywords.h"

enum { BUCKETS = 8, STEPS_PER_CHARGE = 256 };
// The bounds of the search for further parses.
enum { MOST_VARIANTS = 24, MOST_STEPS_FOR_VARIANTS = 200000 };
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

typedef struct ParseAttempt ParseAttempt;

// How far a rule has matched.
typedef struct {
    const Child *children;
    uint32_t position;
    uint32_t item;
    uint32_t phrase_count; // of the children that are phrases with some token
    uint32_t signature;    // of the children
} RuleProgress;

// The choices that remain for the next item.
typedef struct ChoicePoint {
    struct ChoicePoint *previous;
    RuleProgress progress;
    ParseAttempt *source; // of the item's phrases; NULL for a word
    const Phrase *taken;  // the latest of them
} ChoicePoint;

struct ParseAttempt {
    ParseAttempt *neighbour; // in its bucket
    Phrase *first, *last;
    ChoicePoint *choices;
    uint64_t near_ends; // a bit for each end within 64 tokens
    uint32_t start;
    uint32_t rules_left; // a bit for each of the nonterminal's that is still to try
    uint16_t nonterminal;
    uint16_t rule;
};

typedef struct {
    const ParseAttempt *attempt;
    uint32_t step, position;
    uint32_t signature; // 0 for the entry that counts all visits
    uint32_t visits;
} ParseState;

// A set, with open addressing. It is the parser's hot spot, so it is no Table.
typedef struct {
    ParseState *slots;
    size_t count, capacity;
} ParseStates;

typedef struct {
    RuleSet rules;    // those that may match from this token on
    Guards here;      // what the token can be
    Guards ahead;     // and what it or a later one within the same brackets can
    uint32_t closing; // the token that closes those brackets; 0 if there are none
    ParseAttempt *buckets[BUCKETS];
} Column;

typedef struct ChartParser {
    Context *context;
    Arena *arena;
    Tokens tokens;
    Column *columns; // for each token, and for the end
    ParseStates visits;
    ChoicePoint *spare;
    size_t steps; // not yet charged to the context's work limit
    Expectation *expectation;
    bool is_everyday;
    bool lists_variants;
    size_t total_steps;
    uint16_t nesting[NONTERMINAL_COUNT];
} ChartParser;

static bool token_fits(const ChartParser *parser, size_t position, size_t set) {
    return position < parser->tokens.count &&
           sets_meet(&parser->tokens.items[position].terminals, &squall_sets[set]);
}

// A bit for each of the nonterminal's rules that may match.
static uint32_t rules_at(const Column *column, const Nonterminal *symbol) {
    return (uint32_t)(column->rules.words[symbol->first_rule / 64] >> symbol->first_rule % 64) &
           symbol->rule_mask;
}

static ParseAttempt *find_attempt(ChartParser *parser, uint16_t nonterminal, uint32_t position,
                                  uint32_t rules) {
    ParseAttempt **bucket = &parser->columns[position].buckets[nonterminal % BUCKETS];
    for (ParseAttempt *attempt = *bucket; attempt; attempt = attempt->neighbour)
        if (attempt->nonterminal == nonterminal)
            return attempt;
    ParseAttempt *attempt = NEW(parser->arena, ParseAttempt);
    *attempt = (ParseAttempt){
        .neighbour = *bucket, .start = position, .rules_left = rules, .nonterminal = nonterminal};
    return *bucket = attempt;
}

// NULL if no such phrase can start at the token. Skips the levels of the grammar that would only
// pass a phrase on, as coordination does when no "and" or "or" follows.
static ParseAttempt *attempt_at(ChartParser *parser, uint16_t nonterminal, uint32_t position) {
    const Column *column = &parser->columns[position];
    for (;;) {
        const Nonterminal *symbol = &squall_nonterminals[nonterminal];
        if (!((column->here & symbol->rivals) | (column->ahead & symbol->rest)))
            nonterminal = symbol->shortcut;
        symbol = &squall_nonterminals[nonterminal];
        uint32_t rules = rules_at(column, symbol);
        if (!rules)
            return NULL;
        const GrammarRule *rule = &squall_rules[symbol->first_rule + __builtin_ctz(rules)];
        if (rules & (rules - 1) || column->ahead & rule->rest)
            return find_attempt(parser, nonterminal, position, rules);
        nonterminal = rule->core;
    }
}

static const GrammarRule *current_rule(const ParseAttempt *attempt) {
    return &squall_rules[attempt->rule];
}

// Where the visit is in the set, or the free slot for it.
static ParseState *slot_of(const ParseStates *visits, ParseState wanted) {
    uint64_t hash = ((uintptr_t)wanted.attempt + ((uint64_t)wanted.step << 48)) * GOLDEN_RATIO;
    for (size_t i =
             (size_t)(((hash >> 32) + wanted.position + wanted.signature) * GOLDEN_RATIO >> 24);
         ; i++) {
        ParseState *slot = &visits->slots[i & (visits->capacity - 1)];
        if (!slot->attempt ||
            (slot->attempt == wanted.attempt && slot->step == wanted.step &&
             slot->position == wanted.position && slot->signature == wanted.signature))
            return slot;
    }
}

static void grow(Arena *arena, ParseStates *visits) {
    ParseStates old = *visits;
    visits->capacity = old.capacity ? old.capacity * 2 : 32;
    visits->slots = NEW_ARRAY(arena, ParseState, visits->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].attempt)
            *slot_of(visits, old.slots[i]) = old.slots[i];
}

// The number of earlier visits.
static uint32_t count_visit(ChartParser *parser, ParseState wanted) {
    ParseStates *visits = &parser->visits;
    if (visits->count * 4 >= visits->capacity * 3)
        grow(parser->arena, visits);
    ParseState *slot = slot_of(visits, wanted);
    if (!slot->attempt) {
        *slot = wanted;
        visits->count++;
    }
    return slot->visits++;
}

// Whether the attempt should go on from this step and token: the first time, or with one of the
// first few distinct meanings.
static bool visit(ChartParser *parser, const ParseAttempt *attempt, uint32_t step,
                  uint32_t position, uint32_t signature) {
    ParseState state = {attempt, step, position, 0, 0};
    if (!parser->lists_variants)
        return !count_visit(parser, state);
    return !count_visit(parser, (ParseState){attempt, step, position, signature | 1, 0}) &&
           count_visit(parser, state) < MOST_VARIANTS;
}

static bool is_new_end(ChartParser *parser, ParseAttempt *attempt, uint32_t end,
                       uint32_t signature) {
    if (end - attempt->start >= 64 || parser->lists_variants)
        return visit(parser, attempt, UINT32_MAX, end, signature);
    uint64_t before = attempt->near_ends;
    attempt->near_ends |= UINT64_C(1) << (end - attempt->start);
    return attempt->near_ends != before;
}

static uint32_t mix(uint32_t signature, uint32_t more) {
    return (uint32_t)((((uint64_t)signature << 32 | more) + 1) * GOLDEN_RATIO >> 29);
}

// A phrase that only passes on its one part has that part's signature.
static uint32_t signature_of(const ParseAttempt *attempt, const RuleProgress *at) {
    const Child *only = at->children;
    if (only && !only->previous && only->phrase && current_rule(attempt)->passes_meaning_on)
        return only->phrase->signature;
    return mix(mix(at->signature, attempt->rule), attempt->start);
}

static void add_phrase(ChartParser *parser, ParseAttempt *attempt, const RuleProgress *at) {
    uint32_t signature = parser->lists_variants ? signature_of(attempt, at) : 0;
    if (!is_new_end(parser, attempt, at->position, signature))
        return;
    Phrase *phrase = NEW(parser->arena, Phrase);
    *phrase =
        (Phrase){current_rule(attempt), at->children, attempt->start, at->position, NULL, signature,
                 parser->is_everyday};
    *(attempt->last ? &attempt->last->next : &attempt->first) = phrase;
    attempt->last = phrase;
}

// Items at the start of a phrase are covered by the item that asked for the phrase.
static void expect(ChartParser *parser, const ParseAttempt *attempt, const RuleItem *item,
                   uint32_t position) {
    Expectation *expectation = parser->expectation;
    if (position == attempt->start || position < expectation->token || item->mode == '!' ||
        item->mode == '&' || position == parser->tokens.count)
        return;
    if (position > expectation->token)
        *expectation = (Expectation){.token = position};
    if (item->is_nonterminal)
        expectation->nonterminals[item->index] = true;
    else
        set_include(&expectation->terminals, &squall_sets[item->index]);
}

static void push(ChartParser *parser, ParseAttempt *attempt, const RuleProgress *at,
                 ParseAttempt *source, const Phrase *taken) {
    ChoicePoint *pushed = parser->spare ? parser->spare : NEW(parser->arena, ChoicePoint);
    parser->spare = pushed->previous;
    *pushed = (ChoicePoint){attempt->choices, *at, source, taken};
    attempt->choices = pushed;
}

static void pop(ChartParser *parser, ParseAttempt *attempt) {
    ChoicePoint *popped = attempt->choices;
    attempt->choices = popped->previous;
    popped->previous = parser->spare;
    parser->spare = popped;
}

static void add_child(ChartParser *parser, RuleProgress *at, const Phrase *phrase) {
    Child *child = NEW(parser->arena, Child);
    *child = (Child){at->children, phrase, at->position, at->item};
    at->children = child;
    if (parser->lists_variants)
        at->signature = mix(at->signature, phrase ? phrase->signature : at->position);
}

static Span span_at(const ChartParser *parser, size_t position) {
    return parser->tokens.items[position - (position == parser->tokens.count)].span;
}

static bool is_exhausted(const ParseAttempt *attempt) {
    return !attempt->choices && !attempt->rules_left;
}

static void search(ChartParser *parser, ParseAttempt *attempt, Phrase *const *next);

// The attempt's next best phrase, which it looks for only now if it has not yet.
static inline const Phrase *phrase_after(ChartParser *parser, ParseAttempt *attempt,
                                         const Phrase *previous) {
    Phrase *const *next = previous ? &previous->next : &attempt->first;
    if (!*next && !is_exhausted(attempt))
        search(parser, attempt, next);
    return *next;
}

// Each of the `take` functions matches an item in its next best way, and notes a choice if there
// may be another. Leaving the item out comes last. They return whether the rule can go on.

__attribute__((always_inline)) static inline bool
take_phrase(ChartParser *parser, ParseAttempt *attempt, RuleProgress *at, char mode,
            ParseAttempt *source, const Phrase *previous) {
    const Phrase *phrase = source ? phrase_after(parser, source, previous) : NULL;
    if (phrase) {
        if (mode || phrase->next || !is_exhausted(source))
            push(parser, attempt, at, source, phrase);
        add_child(parser, at, phrase);
        parser->steps++;
        at->phrase_count += phrase->end > at->position;
        at->position = phrase->end;
    }
    at->item += !phrase || !mode;
    return phrase || mode;
}

// Two phrases can reach one token in many ways, and the first way is the best.
static inline bool is_new_way(ChartParser *parser, const ParseAttempt *attempt,
                              const RuleProgress *at) {
    return at->phrase_count < 2 ||
           visit(parser, attempt, current_rule(attempt)->first_item + at->item, at->position,
                 at->signature);
}

static inline bool take_word(ChartParser *parser, ParseAttempt *attempt, RuleProgress *at,
                             const RuleItem *item) {
    bool fits = token_fits(parser, at->position, item->index);
    if (!fits) {
        at->item++;
        return item->mode && item->mode != '&';
    }
    if (item->mode == '?' || item->mode == '*') {
        if (!is_new_way(parser, attempt, at))
            return false;
        push(parser, attempt, at, NULL, NULL);
    }
    if (item->token != TOKEN_COUNT)
        add_child(parser, at, NULL);
    at->position += item->mode != '&';
    at->item += item->mode != '*';
    return item->mode != '!';
}

static inline bool take_item(ChartParser *parser, ParseAttempt *attempt, RuleProgress *at,
                             const RuleItem *item) {
    if (parser->expectation)
        expect(parser, attempt, item, at->position);
    if (!item->is_nonterminal)
        return take_word(parser, attempt, at, item);
    ParseAttempt *source = attempt_at(parser, item->index, at->position);
    return (!source || is_new_way(parser, attempt, at)) &&
           take_phrase(parser, attempt, at, item->mode, source, NULL);
}

static inline bool take_choice(ChartParser *parser, ParseAttempt *attempt, RuleProgress *at) {
    const ChoicePoint *choice = attempt->choices;
    *at = choice->progress;
    pop(parser, attempt);
    char mode = squall_items[current_rule(attempt)->first_item + at->item].mode;
    return take_phrase(parser, attempt, at, mode, choice->source, choice->taken);
}

static void start_next_rule(ParseAttempt *attempt) {
    attempt->rule = (uint16_t)(squall_nonterminals[attempt->nonterminal].first_rule +
                               __builtin_ctz(attempt->rules_left));
    attempt->rules_left &= attempt->rules_left - 1;
}

// Goes on from the latest choice, or else with the next rule, until that rule matches or fails.
static inline void try_again(ChartParser *parser, ParseAttempt *attempt) {
    RuleProgress at = {.position = attempt->start};
    if (!attempt->choices)
        start_next_rule(attempt);
    else if (!take_choice(parser, attempt, &at))
        return;
    const GrammarRule *rule = current_rule(attempt);
    while (at.item < rule->item_count)
        if (!take_item(parser, attempt, &at, &squall_items[rule->first_item + at.item]))
            return;
    add_phrase(parser, attempt, &at);
}

static bool has_given_up(const ChartParser *parser) {
    return parser->lists_variants && parser->total_steps > MOST_STEPS_FOR_VARIANTS;
}

static void pay(ChartParser *parser, size_t position) {
    spend(parser->context, parser->steps, span_at(parser, position));
    parser->total_steps += parser->steps;
    parser->steps = 0;
}

static void search(ChartParser *parser, ParseAttempt *attempt, Phrase *const *next) {
    Context *context = parser->context;
    if (parser->nesting[attempt->nonterminal]++ > context->limits.nesting)
        refuse_nesting(context, span_at(parser, attempt->start));
    do {
        try_again(parser, attempt);
        if (++parser->steps >= STEPS_PER_CHARGE)
            pay(parser, attempt->start);
    } while (!*next && !is_exhausted(attempt) && !has_given_up(parser));
    parser->nesting[attempt->nonterminal]--;
}

// Those of a token's terminals.
typedef struct {
    const RuleFilter *items[TERMINAL_COUNT];
    size_t count;
} RuleFilters;

static Guards find_filters(RuleFilters *filters, const Token *token) {
    Guards guards = 0;
    size_t count = 0;
    for (size_t word = 0; word < SET_WORDS; word++)
        for (uint64_t bits = token->terminals.words[word]; bits; bits &= bits - 1) {
            filters->items[count] = &squall_filters[word * 64 + (size_t)__builtin_ctzll(bits)];
            guards |= filters->items[count++]->guard;
        }
    filters->count = count;
    return guards;
}

static inline RuleSet always(FilterTest test) {
    return squall_rule_sets[squall_filters[TERMINAL_COUNT].tests[test]];
}

static inline RuleSet gather(RuleSet rules, const RuleFilters *filters, FilterTest test) {
    for (size_t i = 0; i < filters->count; i++)
#pragma GCC unroll 16
        for (size_t j = 0; j < RULE_WORDS; j++)
            rules.words[j] |= squall_rule_sets[filters->items[i]->tests[test]].words[j];
    return rules;
}

// Brackets pair up within a rule, so no phrase goes on inside other brackets than it began in.
static void look_ahead(ChartParser *parser, size_t position) {
    const Token *token = &parser->tokens.items[position];
    Column *column = &parser->columns[position];
    const Column *next = column + 1;
    if (next->closing && token_is_sign(token, "(["))
        next = &parser->columns[next->closing + 1];
    bool closes = token_is_sign(token, ")]");
    column->closing = closes ? (uint32_t)position : next->closing;
    column->ahead =
        column->here | (closes ? next->ahead & (GUARD_ALWAYS | GUARD_EXPECTING) : next->ahead);
}

// Finds the rules worth trying at each token: a rule that needs a word which the rest of the
// sentence lacks is dropped. While expectations are collected it stays, since that word is what to
// report.
static void filter_rules(ChartParser *parser) {
    RuleSet continued = always(TEST_CONTINUES);
    RuleSet met[] = {always(TEST_MEETS_FIRST), always(TEST_MEETS_SECOND)};
    Column *column = &parser->columns[parser->tokens.count];
    column->rules = always(TEST_OPENS);
    column->ahead = GUARD_ALWAYS | (parser->expectation ? GUARD_EXPECTING : 0);
    for (size_t i = parser->tokens.count; i-- > 0;) {
        RuleFilters filters;
        (--column)->here = find_filters(&filters, &parser->tokens.items[i]);
        look_ahead(parser, i);
        column->rules = gather(always(TEST_OPENS), &filters, TEST_OPENS);
        for (size_t j = 0; j < RULE_WORDS && !parser->is_everyday; j++)
            column->rules.words[j] &= squall_exact_rules->words[j];
        if (parser->expectation)
            continue;
        met[0] = gather(met[0], &filters, TEST_MEETS_FIRST);
        met[1] = gather(met[1], &filters, TEST_MEETS_SECOND);
        RuleSet barred = gather(always(TEST_BARS), &filters, TEST_BARS);
#pragma GCC unroll 16
        for (size_t j = 0; j < RULE_WORDS; j++)
            column->rules.words[j] &=
                continued.words[j] & met[0].words[j] & met[1].words[j] & ~barred.words[j];
        continued = gather(always(TEST_CONTINUES), &filters, TEST_CONTINUES);
    }
}

// The next phrase after `phrase`, or the first, that covers the whole sentence.
static const Phrase *next_sentence(ChartParser *parser, const Phrase *phrase) {
    if (!parser->columns) {
        parser->columns = NEW_ARRAY(parser->arena, Column, parser->tokens.count + 1);
        filter_rules(parser);
    }
    ParseAttempt *attempt = attempt_at(parser, 0, 0);
    while (attempt && (phrase = phrase_after(parser, attempt, phrase)))
        if (phrase->end + 1 >= parser->tokens.count)
            break;
    return has_given_up(parser) ? NULL : phrase;
}

static ChartParser new_parser(Context *context, Tokens tokens, bool is_everyday) {
    return (ChartParser){.context = context,
                         .arena = &context->scratch,
                         .tokens = tokens,
                         .is_everyday = is_everyday};
}

static bool has_everyday_word(Tokens tokens) {
    for (const Token *token = tokens.items; token < tokens.items + tokens.count; token++)
        if (token->number || (token->keyword && *token->keyword && !has_exact_keyword(token)))
            return true;
    return false;
}

// A sentence with no everyday word is told what the exact rules expect.
const Phrase *parse_sentence(Context *context, Tokens tokens, Expectation *expectation) {
    bool is_everyday =
        tokens_have(tokens, TOKEN_KNOWN) || (expectation && has_everyday_word(tokens));
    if (expectation)
        *expectation = (Expectation){.nonterminals = {true}};
    ChartParser parser = new_parser(context, tokens, is_everyday);
    parser.expectation = expectation;
    const Phrase *phrase = next_sentence(&parser, NULL);
    if (phrase || is_everyday || expectation)
        return phrase;
    parser = new_parser(context, tokens, true);
    return next_sentence(&parser, NULL);
}

const Phrase *next_parse(Parses *parses) {
    if (!parses->latest && !parses->parser)
        return parses->latest = parse_sentence(parses->context, parses->tokens, NULL);
    if (!parses->parser) {
        parses->parser = NEW(&parses->context->scratch, ChartParser);
        *parses->parser = new_parser(parses->context, parses->tokens, parses->latest->is_everyday);
        parses->parser->lists_variants = true;
        parses->latest = next_sentence(parses->parser, NULL); // the preferred one again
    }
    return parses->latest = parses->latest ? next_sentence(parses->parser, parses->latest) : NULL;
}
