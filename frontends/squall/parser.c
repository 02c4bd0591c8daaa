// A backtracking parser whose choices are memoised and lazy.
//
// An attempt is one nonterminal at one token. It yields its phrases in the grammar's order of
// preference, only as they are asked for, and only the best one for each end. So the first whole
// parse is the preferred one, the usual sentence takes linear time, and the worst takes cubic.
#include "frontends/squall/parser.h"

enum { BUCKETS = 16 };
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

typedef struct Attempt Attempt;

// A rule that has matched up to an item, with the choices for that item that remain.
typedef struct Choice {
    struct Choice *previous;
    const Child *children;
    Attempt *source;     // of the item's phrases
    const Phrase *taken; // the latest of them
    uint32_t position;
    uint16_t item;
    uint8_t phrase_count; // of the phrases among the children, up to 2
    bool has_tried_token;
} Choice;

struct Attempt {
    Attempt *neighbour; // in its bucket
    Phrase *first, *last;
    Choice *choices;
    uint64_t near_ends; // a bit for each end within 64 tokens
    uint32_t start;
    uint32_t rules_left; // a bit for each of the nonterminal's that is still to try
    uint16_t nonterminal;
    uint16_t rule;
};

typedef struct {
    const Attempt *attempt;
    uint32_t step, position;
} Visit;

// A set, with open addressing. It is the parser's hot spot, so it is no Table.
typedef struct {
    Visit *slots;
    size_t count, capacity;
} Visits;

typedef struct {
    Context *context;
    Arena *arena;
    Tokens tokens;
    Memberships *here;  // for each token: the sets that it fits
    Memberships *ahead; // and those that it or a later one fits
    Attempt **buckets;  // BUCKETS for each token
    Visits visits;
    Choice *spare;
    Expectation *expectation;
    uint16_t nesting[NONTERMINAL_COUNT];
} Parser;

static bool is_member(const Memberships *memberships, size_t set) {
    return memberships->words[set / 64] >> set % 64 & 1;
}

static bool token_fits(const Parser *parser, size_t position, size_t set) {
    return is_member(&parser->here[position], set);
}

static bool may_come(const Parser *parser, const Item *item, uint32_t start) {
    const Nonterminal *phrase = item->is_nonterminal ? &squall_nonterminals[item->index] : NULL;
    return (phrase && phrase->may_be_empty) ||
           is_member(&parser->ahead[start], phrase ? phrase->first_set : item->index);
}

static bool may_be_completed(const Parser *parser, const Rule *rule, uint32_t start) {
    for (size_t i = 1; i < rule->item_count; i++) {
        const Item *item = &squall_items[rule->first_item + i];
        if ((!item->mode || item->mode == '&') && !may_come(parser, item, start))
            return false;
    }
    return true;
}

// A rule that needs a word which never comes would only try every parse of what it needs before
// that. But to say what is missing, it must try.
static uint32_t rules_that_may_match(const Parser *parser, const Nonterminal *symbol,
                                     uint32_t start) {
    const Rule *first = &squall_rules[symbol->first_rule];
    uint32_t rules = 0;
    for (size_t i = 0; i < symbol->rule_count; i++)
        rules |= (uint32_t)(first[i].may_be_empty | token_fits(parser, start, first[i].first_set))
                 << i;
    for (uint32_t left = parser->expectation ? 0 : rules; left; left &= left - 1)
        rules ^= (uint32_t)!may_be_completed(parser, first + __builtin_ctz(left), start)
                 << __builtin_ctz(left);
    return rules;
}

// The rule's first item, if its phrase would be all that the rule matches and means. So it is for
// each level of coordination, when no "and" or "or" is to come.
static const Item *only_item(const Parser *parser, const Rule *rule, uint32_t start) {
    const Item *items = &squall_items[rule->first_item];
    bool is_alone = rule->item_count == 1 || (rule->item_count == 2 && items[1].mode == '*' &&
                                              !may_come(parser, &items[1], start));
    return is_alone && items->is_nonterminal && !items->mode && passes_meaning_on(rule) ? items
                                                                                        : NULL;
}

// NULL if no such phrase can start at the token.
static Attempt *attempt_at(Parser *parser, uint16_t nonterminal, uint32_t position) {
    const Nonterminal *symbol = &squall_nonterminals[nonterminal];
    if (!symbol->may_be_empty && !token_fits(parser, position, symbol->first_set))
        return NULL;
    Attempt **bucket = &parser->buckets[position * BUCKETS + nonterminal % BUCKETS];
    for (Attempt *attempt = *bucket; attempt; attempt = attempt->neighbour)
        if (attempt->nonterminal == nonterminal)
            return attempt;
    uint32_t rules = rules_that_may_match(parser, symbol, position);
    if (!rules)
        return NULL;
    const Item *only =
        rules & (rules - 1) || parser->expectation
            ? NULL
            : only_item(parser, &squall_rules[symbol->first_rule + __builtin_ctz(rules)], position);
    if (only)
        return attempt_at(parser, only->index, position);
    Attempt *attempt = NEW(parser->arena, Attempt);
    *attempt = (Attempt){
        .neighbour = *bucket, .start = position, .rules_left = rules, .nonterminal = nonterminal};
    return *bucket = attempt;
}

static const Rule *current_rule(const Attempt *attempt) {
    return &squall_rules[attempt->rule];
}

// Where the visit is in the set, or the free slot for it.
static Visit *slot_of(const Visits *visits, Visit wanted) {
    uint64_t hash = ((uintptr_t)wanted.attempt + ((uint64_t)wanted.step << 48)) * GOLDEN_RATIO;
    for (size_t i = (size_t)(((hash >> 32) + wanted.position) * GOLDEN_RATIO >> 24);; i++) {
        Visit *slot = &visits->slots[i & (visits->capacity - 1)];
        if (!slot->attempt || (slot->attempt == wanted.attempt && slot->step == wanted.step &&
                               slot->position == wanted.position))
            return slot;
    }
}

static void grow(Arena *arena, Visits *visits) {
    Visits old = *visits;
    visits->capacity = old.capacity ? old.capacity * 2 : 32;
    visits->slots = NEW_ARRAY(arena, Visit, visits->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].attempt)
            *slot_of(visits, old.slots[i]) = old.slots[i];
}

// Whether this is the first time that the attempt is at this step and token.
static bool visit(Parser *parser, const Attempt *attempt, uint32_t step, uint32_t position) {
    Visits *visits = &parser->visits;
    if (visits->count * 4 >= visits->capacity * 3)
        grow(parser->arena, visits);
    Visit wanted = {attempt, step, position};
    Visit *slot = slot_of(visits, wanted);
    if (slot->attempt)
        return false;
    *slot = wanted;
    visits->count++;
    return true;
}

static bool is_new_end(Parser *parser, Attempt *attempt, uint32_t end) {
    if (end - attempt->start >= 64)
        return visit(parser, attempt, UINT32_MAX, end);
    uint64_t before = attempt->near_ends;
    attempt->near_ends |= UINT64_C(1) << (end - attempt->start);
    return attempt->near_ends != before;
}

static void add_phrase(Parser *parser, Attempt *attempt, const Choice *done) {
    if (!is_new_end(parser, attempt, done->position))
        return;
    Phrase *phrase = NEW(parser->arena, Phrase);
    *phrase = (Phrase){current_rule(attempt), done->children, attempt->start, done->position, NULL};
    *(attempt->last ? &attempt->last->next : &attempt->first) = phrase;
    attempt->last = phrase;
}

// Items at the start of a phrase are covered by the item that asked for the phrase.
static void expect(Parser *parser, const Attempt *attempt, const Item *item, uint32_t position) {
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

static void push(Parser *parser, Attempt *attempt, Choice choice) {
    Choice *pushed = parser->spare ? parser->spare : NEW(parser->arena, Choice);
    parser->spare = pushed->previous;
    *pushed = choice;
    pushed->previous = attempt->choices;
    attempt->choices = pushed;
}

static void pop(Parser *parser, Attempt *attempt) {
    Choice *popped = attempt->choices;
    attempt->choices = popped->previous;
    popped->previous = parser->spare;
    parser->spare = popped;
}

static const Child *add_child(Parser *parser, const Choice *choice, const Phrase *phrase) {
    Child *child = NEW(parser->arena, Child);
    *child = (Child){choice->children, phrase, choice->position, choice->item};
    return child;
}

// Goes on through the items that leave no choice, up to one that does or the end of the rule.
static void proceed(Parser *parser, Attempt *attempt, Choice at) {
    const Rule *rule = current_rule(attempt);
    for (; at.item < rule->item_count; at.item++) {
        const Item *item = &squall_items[rule->first_item + at.item];
        if (parser->expectation)
            expect(parser, attempt, item, at.position);
        at.source = item->is_nonterminal ? attempt_at(parser, item->index, at.position) : NULL;
        bool fits =
            at.source || (!item->is_nonterminal && token_fits(parser, at.position, item->index));
        bool is_optional = item->mode == '?' || item->mode == '*';
        if (fits && (at.source || is_optional)) {
            // Two phrases can reach one token in many ways, and the first way is the best.
            if (at.phrase_count < 2 ||
                visit(parser, attempt, rule->first_item + at.item, at.position))
                push(parser, attempt, at);
            return;
        }
        if (fits == (item->mode == '!') && !is_optional)
            return;
        if (item->token != TOKEN_COUNT)
            at.children = add_child(parser, &at, NULL);
        at.position += !item->mode;
    }
    add_phrase(parser, attempt, &at);
}

static const Phrase *phrase_after(Parser *parser, Attempt *attempt, const Phrase *previous);

// Takes the next way to match the latest choice's item. Leaving it out comes last.
static void choose(Parser *parser, Attempt *attempt) {
    Choice *choice = attempt->choices;
    char mode = squall_items[current_rule(attempt)->first_item + choice->item].mode;
    Choice next = {.children = choice->children,
                   .position = choice->position,
                   .item = (uint16_t)(choice->item + (mode != '*')),
                   .phrase_count = choice->phrase_count};
    if (choice->source && (choice->taken = phrase_after(parser, choice->source, choice->taken))) {
        next.children = add_child(parser, choice, choice->taken);
        next.position = choice->taken->end;
        if (next.phrase_count < 2 && next.position > choice->position)
            next.phrase_count++;
    } else if (!choice->source && !choice->has_tried_token) {
        choice->has_tried_token = true;
        next.position++;
    } else {
        next.item = choice->item + 1;
        pop(parser, attempt);
        if (!mode)
            return;
    }
    proceed(parser, attempt, next);
}

static void start_next_rule(Parser *parser, Attempt *attempt) {
    attempt->rule = (uint16_t)(squall_nonterminals[attempt->nonterminal].first_rule +
                               __builtin_ctz(attempt->rules_left));
    attempt->rules_left &= attempt->rules_left - 1;
    proceed(parser, attempt, (Choice){.position = attempt->start});
}

static Span span_at(const Parser *parser, size_t position) {
    return parser->tokens.items[position - (position == parser->tokens.count)].span;
}

static bool is_exhausted(const Attempt *attempt) {
    return !attempt->choices && !attempt->rules_left;
}

static void search(Parser *parser, Attempt *attempt, Phrase *const *next) {
    Context *context = parser->context;
    Span span = span_at(parser, attempt->start);
    if (parser->nesting[attempt->nonterminal]++ > context->limits.nesting)
        refuse_nesting(context, span);
    while (!*next && !is_exhausted(attempt)) {
        spend(context, 1, span);
        if (attempt->choices)
            choose(parser, attempt);
        else
            start_next_rule(parser, attempt);
    }
    parser->nesting[attempt->nonterminal]--;
}

// The attempt's next best phrase, which it looks for only now if it has not yet.
static const Phrase *phrase_after(Parser *parser, Attempt *attempt, const Phrase *previous) {
    Phrase *const *next = previous ? &previous->next : &attempt->first;
    if (!*next && !is_exhausted(attempt))
        search(parser, attempt, next);
    return *next;
}

static void include(Memberships *memberships, const Memberships *more) {
    for (size_t i = 0; i < MEMBERSHIP_WORDS; i++)
        memberships->words[i] |= more->words[i];
}

static void find_memberships(Parser *parser) {
    parser->here = NEW_ARRAY(parser->arena, Memberships, parser->tokens.count + 1);
    parser->ahead = NEW_ARRAY(parser->arena, Memberships, parser->tokens.count + 1);
    for (size_t i = parser->tokens.count; i-- > 0;) {
        for (size_t word = 0; word < SET_WORDS; word++)
            for (uint64_t bits = parser->tokens.items[i].terminals.words[word]; bits;
                 bits &= bits - 1)
                include(&parser->here[i],
                        &squall_memberships[word * 64 + (size_t)__builtin_ctzll(bits)]);
        parser->ahead[i] = parser->ahead[i + 1];
        include(&parser->ahead[i], &parser->here[i]);
    }
}

const Phrase *parse_sentence(Context *context, Tokens tokens, Expectation *expectation) {
    Parser parser = {.context = context,
                     .arena = &context->scratch,
                     .tokens = tokens,
                     .expectation = expectation};
    parser.buckets = NEW_ARRAY(parser.arena, Attempt *, (tokens.count + 1) * BUCKETS);
    find_memberships(&parser);
    if (expectation)
        *expectation = (Expectation){.nonterminals = {true}};
    Attempt *attempt = attempt_at(&parser, 0, 0);
    const Phrase *phrase = NULL;
    while (attempt && (phrase = phrase_after(&parser, attempt, phrase)))
        if (phrase->end + 1 >= tokens.count)
            break;
    return phrase;
}
