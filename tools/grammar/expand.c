// Expands a grammar's parameters, and numbers its terminals.
#include "tools/grammar/expanded_grammar.h"

size_t *index_in(Arena *arena, Table *table, Text key) {
    size_t *index = table_get(table, key);
    if (!index) {
        index = NEW(arena, size_t);
        *index = table->entries.count;
        table_set(arena, table, text_copy(arena, key), index);
    }
    return index;
}

void add_words(RuleExpander *expander, TerminalBits *set, Text words) {
    while (words.length) {
        Text word = text_split(&words, '|');
        const GrammarToken *named = table_get(&expander->grammar->word_sets, word);
        if (named) {
            add_words(expander, set, named->text);
            continue;
        }
        size_t index = *index_in(expander->arena, &expander->terminals, word);
        if (index < MOST_TERMINALS)
            set->words[index / 64] |= UINT64_C(1) << index % 64;
    }
}

static Text lower_case(Arena *arena, Text name) {
    Buffer lower = {.arena = arena};
    for (size_t i = 0; i < name.length; i++)
        buffer_add_byte(&lower, ascii_lower(name.bytes[i]));
    return TEXT_IS(name, "Δ") ? TEXT("δ") : buffer_text(&lower);
}

static Symbol *instantiate(RuleExpander *expander, const WrittenItem *reference, Symbol *parameter);

// A repeated name gets a prime: NP, then NP'.
static void add_item(RuleExpander *expander, ExpandedRule *rule, ExpandedItem item, Text name) {
    if (rule->count == MOST_ITEMS)
        fail_at(rule->alternative->start, "too many items");
    for (size_t i = 0; i < rule->count && name.length; i++)
        if (text_equal(rule->names[i], name))
            name = text_join(expander->arena, name, TEXT("'"));
    if (!rule->alternative->is_everyday)
        include(&expander->exact, &item.terminals);
    rule->names[rule->count] = name;
    rule->items[rule->count++] = item;
}

static bool has_meaning(const Grammar *grammar, const Definition *definition) {
    const Alternative *alternative = definition->alternatives.items;
    bool found = alternative->meaning;
    for (size_t i = 0; i < alternative->items.count; i++) {
        const WrittenItem *item = &alternative->items.items[i];
        found |= item->name->kind == LEX_WORD && item->mode != '&' && item->mode != '!' &&
                 !table_get(&grammar->word_sets, item->name->text);
    }
    return found;
}

static void expand_item(RuleExpander *expander, ExpandedRule *rule, const WrittenItem *reference,
                        Symbol *parameter) {
    const Grammar *grammar = expander->grammar;
    Text name = reference->name->text;
    bool is_word = reference->name->kind == LEX_WORD;
    bool is_token = is_word && table_get(&grammar->tokens, name);
    ExpandedItem item = {.mode = reference->mode};
    if (is_word && !is_token && !table_get(&grammar->word_sets, name)) {
        item.symbol = instantiate(expander, reference, parameter);
        if (item.mode && item.mode != '*')
            fail_at(reference->name, "only words may be optional or looked ahead for");
        add_item(expander, rule, item,
                 has_meaning(grammar, item.symbol->definition) ? lower_case(expander->arena, name)
                                                               : TEXT(""));
        return;
    }
    Text meaning = TEXT("");
    if (is_token && !item.mode) {
        meaning = lower_case(expander->arena, name);
        item.token = text_format(expander->arena, "TOKEN_%.*s", TEXT_ARGUMENTS(name)).bytes;
    }
    while (name.length) {
        item.terminals = (TerminalBits){{0}};
        add_words(expander, &item.terminals, text_split(&name, ' '));
        add_item(expander, rule, item, meaning);
    }
}

static void expand_rules(RuleExpander *expander, Symbol *symbol, Symbol *parameter) {
    for (size_t i = 0; i < symbol->definition->alternatives.count; i++) {
        ExpandedRule rule = {.alternative = &symbol->definition->alternatives.items[i]};
        if (i == MOST_RULES)
            fail_at(rule.alternative->start, "too many rules");
        size_t meanings = 0;
        for (size_t j = 0; j < rule.alternative->items.count; j++)
            expand_item(expander, &rule, &rule.alternative->items.items[j], parameter);
        for (size_t j = 0; j < rule.count; j++)
            meanings += rule.names[j].length > 0;
        if (meanings > 1 && !rule.alternative->meaning)
            fail_at(rule.alternative->start, "this rule needs a meaning");
        rule.passes_meaning_on = rule.alternative->meaning
                                     ? only_joins(rule.alternative->meaning, rule.names, rule.count)
                                     : meanings == 1;
        PUSH(expander->arena, symbol->rules, rule);
    }
}

static Symbol *instantiate(RuleExpander *expander, const WrittenItem *reference,
                           Symbol *parameter) {
    Text name = reference->name->text;
    if (parameter && TEXT_IS(name, "Δ"))
        return parameter;
    const Definition *definition = table_get(&expander->grammar->definitions, name);
    if (!definition || definition->has_parameter != (reference->argument != NULL))
        fail_at(reference->name, "nothing is defined in this form");
    Symbol *argument =
        reference->argument ? instantiate(expander, reference->argument, parameter) : NULL;
    if (argument)
        name = text_format(expander->arena, "%.*s<%.*s>", TEXT_ARGUMENTS(name),
                           TEXT_ARGUMENTS(argument->name));
    Symbol *symbol = table_get(&expander->symbols, name);
    if (!symbol) {
        symbol = NEW(expander->arena, Symbol);
        *symbol = (Symbol){
            .name = name, .definition = definition, .index = expander->symbols.entries.count};
        table_set(expander->arena, &expander->symbols, name, symbol);
        expand_rules(expander, symbol, argument);
    }
    return symbol;
}

void expand_grammar(RuleExpander *expander) {
    const Grammar *grammar = expander->grammar;
    for (size_t i = 0; i < grammar->tokens.entries.count; i++)
        index_in(grammar->arena, &expander->terminals, grammar->tokens.entries.items[i].key);
    GrammarToken start = {.kind = LEX_WORD, .path = grammar->path, .text = TEXT("Sentence")};
    instantiate(expander, &(WrittenItem){.name = &start}, NULL);
    for (size_t i = 0; i < grammar->reserved.entries.count; i++)
        index_in(grammar->arena, &expander->terminals, grammar->reserved.entries.items[i].key);
    if (expander->terminals.entries.count > MOST_TERMINALS)
        fail_at(&start, "too many keywords");
}
