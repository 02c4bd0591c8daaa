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
    uint16_t nonterminal;
    uint16_t next_rule;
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
    TerminalSet *ahead; // for each token: all that it or a later one can be
    Attempt **buckets;  // BUCKETS for each token
    Visits visits;
    Choice *spare;
    Expectation *expectation;
    uint16_t nesting[NONTERMINAL_COUNT];
} Parser;

static bool token_fits(const Parser *parser, size_t position, size_t set) {
    return position < parser->tokens.count &&
           sets_meet(&parser->tokens.items[position].terminals, &squall_sets[set]);
}

// NULL if the token cannot start such a phrase.
static Attempt *attempt_at(Parser *parser, uint16_t nonterminal, uint32_t position) {
    const Nonterminal *symbol = &squall_nonterminals[nonterminal];
    if (!symbol->may_be_empty && !token_fits(parser, position, symbol->first_set))
        return NULL;
    Attempt **bucket = &parser->buckets[position * BUCKETS + nonterminal % BUCKETS];
    for (Attempt *attempt = *bucket; attempt; attempt = attempt->neighbour)
        if (attempt->nonterminal == nonterminal)
            return attempt;
    Attempt *attempt = NEW(parser->arena, Attempt);
    *attempt = (Attempt){.neighbour = *bucket, .start = position, .nonterminal = nonterminal};
    return *bucket = attempt;
}

static const Rule *current_rule(const Attempt *attempt) {
    return &squall_rules[squall_nonterminals[attempt->nonterminal].first_rule + attempt->next_rule -
                         1];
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

// A rule that needs a word which never comes would only try every parse of what it needs before
// that. But to say what is missing, it must try.
static bool may_match(const Parser *parser, const Rule *rule, uint32_t start) {
    if (rule->may_be_empty || !token_fits(parser, start, rule->first_set))
        return rule->may_be_empty;
    for (size_t i = 1; i < rule->item_count && !parser->expectation; i++) {
        const Item *item = &squall_items[rule->first_item + i];
        const Nonterminal *phrase = item->is_nonterminal ? &squall_nonterminals[item->index] : NULL;
        bool is_needed = (!item->mode || item->mode == '&') && !(phrase && phrase->may_be_empty);
        if (is_needed && !sets_meet(&parser->ahead[start],
                                    &squall_sets[phrase ? phrase->first_set : item->index]))
            return false;
    }
    return true;
}

static bool start_next_rule(Parser *parser, Attempt *attempt) {
    while (attempt->next_rule < squall_nonterminals[attempt->nonterminal].rule_count) {
        attempt->next_rule++;
        if (may_match(parser, current_rule(attempt), attempt->start)) {
            proceed(parser, attempt, (Choice){.position = attempt->start});
            return true;
        }
    }
    return false;
}

static Span span_at(const Parser *parser, size_t position) {
    return parser->tokens.items[position - (position == parser->tokens.count)].span;
}

// The attempt's next best phrase, which it looks for only now if it has not yet.
static const Phrase *phrase_after(Parser *parser, Attempt *attempt, const Phrase *previous) {
    Phrase *const *next = previous ? &previous->next : &attempt->first;
    Context *context = parser->context;
    Span span = span_at(parser, attempt->start);
    if (parser->nesting[attempt->nonterminal]++ > context->limits.nesting)
        refuse_nesting(context, span);
    while (!*next) {
        spend(context, 1, span);
        if (attempt->choices)
            choose(parser, attempt);
        else if (!start_next_rule(parser, attempt))
            break;
    }
    parser->nesting[attempt->nonterminal]--;
    return *next;
}

const Phrase *parse_sentence(Context *context, Tokens tokens, Expectation *expectation) {
    Parser parser = {.context = context,
                     .arena = &context->scratch,
                     .tokens = tokens,
                     .expectation = expectation};
    parser.buckets = NEW_ARRAY(parser.arena, Attempt *, (tokens.count + 1) * BUCKETS);
    parser.ahead = NEW_ARRAY(parser.arena, TerminalSet, tokens.count + 1);
    for (size_t i = tokens.count; i-- > 0;) {
        parser.ahead[i] = parser.ahead[i + 1];
        set_include(&parser.ahead[i], &tokens.items[i].terminals);
    }
    if (expectation)
        *expectation = (Expectation){.nonterminals = {true}};
    Attempt *attempt = attempt_at(&parser, 0, 0);
    const Phrase *phrase = NULL;
    while (attempt && (phrase = phrase_after(&parser, attempt, phrase)))
        if (phrase->end + 1 >= tokens.count)
            break;
    return phrase;
}
