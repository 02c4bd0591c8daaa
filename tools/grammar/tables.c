// Expands a grammar's parameters, finds what can start each rule, and writes the parser's tables.
#include <stdlib.h>

#include "tools/grammar/grammar.h"

enum { SET_WORDS = 5, MOST_TERMINALS = SET_WORDS * 64, MOST_ITEMS = 16, MOST_RULES = 32 };

typedef struct {
    uint64_t words[SET_WORDS];
} Set;

typedef struct Symbol Symbol;

typedef struct {
    char mode;
    Symbol *symbol; // NULL for terminals
    Set terminals;
    Text name; // in the rule's meaning; empty if it has none
    const char *token;
} Item;

typedef struct {
    Item items[MOST_ITEMS];
    size_t count;
    const Alternative *alternative;
    Set first;
    bool may_be_empty;
} Rule;

struct Symbol {
    Text name;
    const Definition *definition;
    size_t index;
    VECTOR(Rule) rules;
    Set first;
    bool may_be_empty;
};

typedef struct {
    const Grammar *grammar;
    Arena *arena;
    Table terminals; // to its index: the tokens, then the keywords in order
    Table symbols;
    Table sets; // from a Set's bytes to its index
    Meanings meanings;
} Expander;

static size_t *index_in(Arena *arena, Table *table, Text key) {
    size_t *index = table_get(table, key);
    if (!index) {
        index = NEW(arena, size_t);
        *index = table->entries.count;
        table_set(arena, table, text_copy(arena, key), index);
    }
    return index;
}

// Words are "a|b", where each may also be a token or a named set.
static void add_words(Expander *expander, Set *set, Text words) {
    while (words.length) {
        Text word = text_split(&words, '|');
        const Lexeme *named = table_get(&expander->grammar->word_sets, word);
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
    return text_equal(name, TEXT("Δ")) ? TEXT("δ") : buffer_text(&lower);
}

static Symbol *instantiate(Expander *expander, const Reference *reference, Symbol *parameter);

// A second item of one name gets a prime.
static void add_item(Expander *expander, Rule *rule, Item item) {
    if (rule->count == MOST_ITEMS)
        fail_at(expander->grammar, rule->alternative->start, "too many items");
    for (size_t i = 0; i < rule->count && item.name.length; i++)
        if (text_equal(rule->items[i].name, item.name))
            item.name = text_join(expander->arena, item.name, TEXT("'"));
    rule->items[rule->count++] = item;
}

static bool has_meaning(const Grammar *grammar, const Definition *definition) {
    const Alternative *alternative = definition->alternatives.items;
    bool found = alternative->meaning;
    for (size_t i = 0; i < alternative->items.count; i++) {
        const Reference *item = &alternative->items.items[i];
        found |= item->name->kind == LEX_WORD && item->mode != '&' && item->mode != '!' &&
                 !table_get(&grammar->word_sets, item->name->text);
    }
    return found;
}

static void expand_item(Expander *expander, Rule *rule, const Reference *reference,
                        Symbol *parameter) {
    const Grammar *grammar = expander->grammar;
    Text name = reference->name->text;
    bool is_word = reference->name->kind == LEX_WORD;
    bool is_token = is_word && table_get(&grammar->tokens, name);
    Item item = {.mode = reference->mode};
    if (is_word && !is_token && !table_get(&grammar->word_sets, name)) {
        item.symbol = instantiate(expander, reference, parameter);
        if (item.mode && item.mode != '*')
            fail_at(grammar, reference->name, "only words may be optional or looked ahead for");
        if (has_meaning(grammar, item.symbol->definition))
            item.name = lower_case(expander->arena, name);
        add_item(expander, rule, item);
        return;
    }
    if (is_token && !item.mode) {
        item.name = lower_case(expander->arena, name);
        item.token = text_format(expander->arena, "TOKEN_%.*s", TEXT_ARGUMENTS(name)).bytes;
    }
    while (name.length) {
        item.terminals = (Set){{0}};
        add_words(expander, &item.terminals, text_split(&name, ' '));
        add_item(expander, rule, item);
    }
}

static void expand_rules(Expander *expander, Symbol *symbol, Symbol *parameter) {
    for (size_t i = 0; i < symbol->definition->alternatives.count; i++) {
        Rule rule = {.alternative = &symbol->definition->alternatives.items[i]};
        if (i == MOST_RULES)
            fail_at(expander->grammar, rule.alternative->start, "too many rules");
        size_t meanings = 0;
        for (size_t j = 0; j < rule.alternative->items.count; j++)
            expand_item(expander, &rule, &rule.alternative->items.items[j], parameter);
        for (size_t j = 0; j < rule.count; j++)
            meanings += rule.items[j].name.length > 0;
        if (meanings > 1 && !rule.alternative->meaning)
            fail_at(expander->grammar, rule.alternative->start, "this rule needs a meaning");
        PUSH(expander->arena, symbol->rules, rule);
    }
}

static Symbol *instantiate(Expander *expander, const Reference *reference, Symbol *parameter) {
    Text name = reference->name->text;
    if (parameter && text_equal(name, TEXT("Δ")))
        return parameter;
    const Definition *definition = table_get(&expander->grammar->definitions, name);
    if (!definition || definition->has_parameter != (reference->argument != NULL))
        fail_at(expander->grammar, reference->name, "nothing is defined in this form");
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

static bool include(Set *set, const Set *more) {
    Set before = *set;
    for (size_t i = 0; i < SET_WORDS; i++)
        set->words[i] |= more->words[i];
    return memcmp(&before, set, sizeof before) != 0;
}

static void find_first_of_rule(Rule *rule) {
    for (size_t i = 0; i < rule->count; i++) {
        const Item *item = &rule->items[i];
        if (item->mode == '!')
            continue;
        include(&rule->first, item->symbol ? &item->symbol->first : &item->terminals);
        if (item->mode != '?' && item->mode != '*' && !(item->symbol && item->symbol->may_be_empty))
            return;
    }
    rule->may_be_empty = true;
}

static void find_first_sets(const Expander *expander) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < expander->symbols.entries.count; i++) {
            Symbol *symbol = expander->symbols.entries.items[i].value;
            for (size_t j = 0; j < symbol->rules.count; j++) {
                Rule *rule = &symbol->rules.items[j];
                find_first_of_rule(rule);
                changed |= include(&symbol->first, &rule->first);
                changed |= rule->may_be_empty && !symbol->may_be_empty;
                symbol->may_be_empty |= rule->may_be_empty;
            }
        }
    }
}

static size_t set_index(Expander *expander, const Set *set) {
    return *index_in(expander->arena, &expander->sets, (Text){(const char *)set, sizeof *set});
}

typedef struct {
    Buffer symbols, rules, items;
    size_t rule_count, item_count;
} Rows;

static void add_rule_rows(Expander *expander, Rows *rows, const Rule *rule) {
    Text names[MOST_ITEMS];
    for (size_t i = 0; i < rule->count; i++) {
        const Item *item = &rule->items[i];
        names[i] = item->name;
        buffer_format(&rows->items, "    {%d, %d, %s, %zu},\n", item->symbol != NULL, item->mode,
                      item->token ? item->token : "TOKEN_COUNT",
                      item->symbol ? item->symbol->index : set_index(expander, &item->terminals));
    }
    size_t meaning =
        add_meaning(&expander->meanings, rule->alternative->meaning, names, rule->count);
    buffer_format(&rows->rules, "    {%zu, %zu, %zu, %zu, %d},\n", rows->item_count, rule->count,
                  meaning, set_index(expander, &rule->first), rule->may_be_empty);
    rows->item_count += rule->count;
    rows->rule_count++;
}

static void write_array(FILE *out, const char *declaration, const Buffer *rows) {
    (void)fprintf(out, "\nconst %s[] = {\n%s};\n", declaration, buffer_text(rows).bytes);
}

static void write_rules(Expander *expander, FILE *out) {
    Buffer empty = {.arena = expander->arena};
    Rows rows = {.symbols = empty, .rules = empty, .items = empty};
    for (size_t i = 0; i < expander->symbols.entries.count; i++) {
        const Symbol *symbol = expander->symbols.entries.items[i].value;
        buffer_format(&rows.symbols, "    {%zu, %zu, %zu, %zu, %d}, // %.*s\n", rows.rule_count,
                      symbol->rules.count,
                      add_string(&expander->meanings, symbol->definition->description),
                      set_index(expander, &symbol->first), symbol->may_be_empty,
                      TEXT_ARGUMENTS(symbol->name));
        for (size_t j = 0; j < symbol->rules.count; j++)
            add_rule_rows(expander, &rows, &symbol->rules.items[j]);
    }
    write_array(out, "Nonterminal squall_nonterminals", &rows.symbols);
    write_array(out, "Rule squall_rules", &rows.rules);
    write_array(out, "Item squall_items", &rows.items);
}

static void write_sets(const Expander *expander, FILE *out) {
    Buffer rows = {.arena = expander->arena};
    for (size_t i = 0; i < expander->sets.entries.count; i++) {
        Set set;
        memcpy(&set, expander->sets.entries.items[i].key.bytes, sizeof set);
        buffer_add_string(&rows, "    {{");
        for (size_t j = 0; j < SET_WORDS; j++)
            buffer_format(&rows, "0x%llxu, ", (unsigned long long)set.words[j]);
        buffer_add_string(&rows, "}},\n");
    }
    write_array(out, "TerminalSet squall_sets", &rows);
}

// The same table on its side: for each terminal, a bit for each set that holds it.
static void write_memberships(const Expander *expander, FILE *header, FILE *out) {
    Buffer rows = {.arena = expander->arena};
    size_t words = (expander->sets.entries.count + 63) / 64;
    for (size_t terminal = 0; terminal < expander->terminals.entries.count; terminal++) {
        uint64_t *row = NEW_ARRAY(expander->arena, uint64_t, words);
        for (size_t i = 0; i < expander->sets.entries.count; i++) {
            Set set;
            memcpy(&set, expander->sets.entries.items[i].key.bytes, sizeof set);
            row[i / 64] |= (set.words[terminal / 64] >> terminal % 64 & 1) << i % 64;
        }
        buffer_add_string(&rows, "    {{");
        for (size_t i = 0; i < words; i++)
            buffer_format(&rows, "0x%llxu, ", (unsigned long long)row[i]);
        buffer_add_string(&rows, "}},\n");
    }
    (void)fprintf(header, "enum { MEMBERSHIP_WORDS = %zu };\n", words);
    write_array(out, "Memberships squall_memberships", &rows);
}

static int compare_keys(const void *left, const void *right) {
    return strcmp(((const TableEntry *)left)->key.bytes, ((const TableEntry *)right)->key.bytes);
}

static void write_terminals(Expander *expander, FILE *out) {
    const Grammar *grammar = expander->grammar;
    TableEntry *entries = expander->terminals.entries.items;
    size_t count = expander->terminals.entries.count;
    size_t tokens = grammar->tokens.entries.count;
    Buffer terminals = {.arena = expander->arena};
    Buffer keywords = {.arena = expander->arena};
    for (size_t i = 0; i < count; i++) {
        const Lexeme *description = table_get(&grammar->tokens, entries[i].key);
        size_t text =
            add_string(&expander->meanings, description ? description->text : entries[i].key);
        buffer_format(&terminals, "    {%zu, %d},\n", text,
                      table_get(&grammar->reserved, entries[i].key) != NULL);
    }
    if (count > tokens)
        qsort(entries + tokens, count - tokens, sizeof *entries, compare_keys);
    for (size_t i = tokens; i < count; i++)
        buffer_format(&keywords, "    %zu,\n", *(size_t *)entries[i].value);
    write_array(out, "Terminal squall_terminals", &terminals);
    write_array(out, "uint16_t squall_keywords", &keywords);
}

static void write_header(const Expander *expander, FILE *out) {
    const Table *tokens = &expander->grammar->tokens;
    (void)fprintf(out, "// Made from %s.\ntypedef enum {\n", expander->grammar->path);
    for (size_t i = 0; i < tokens->entries.count; i++)
        (void)fprintf(out, "    TOKEN_%.*s,\n", TEXT_ARGUMENTS(tokens->entries.items[i].key));
    (void)fprintf(out, "    TOKEN_COUNT\n} TokenClass;\n");
    (void)fprintf(out, "enum { TERMINAL_COUNT = %zu, NONTERMINAL_COUNT = %zu, SET_WORDS = %d };\n",
                  expander->terminals.entries.count, expander->symbols.entries.count, SET_WORDS);
}

void write_tables(const Grammar *grammar, FILE *header, FILE *tables) {
    Buffer empty = {.arena = grammar->arena};
    Expander expander = {.grammar = grammar, .arena = grammar->arena};
    expander.meanings = (Meanings){.grammar = grammar, .steps = empty, .strings = empty};
    for (size_t i = 0; i < grammar->tokens.entries.count; i++)
        index_in(grammar->arena, &expander.terminals, grammar->tokens.entries.items[i].key);
    Lexeme start = {.kind = LEX_WORD, .text = TEXT("Sentence")};
    instantiate(&expander, &(Reference){.name = &start}, NULL);
    for (size_t i = 0; i < grammar->reserved.entries.count; i++)
        index_in(grammar->arena, &expander.terminals, grammar->reserved.entries.items[i].key);
    if (expander.terminals.entries.count > MOST_TERMINALS)
        fail_at(grammar, &start, "too many keywords");
    find_first_sets(&expander);

    write_header(&expander, header);
    (void)fprintf(tables, "// Made from %s.\n#include \"frontends/squall/grammar.h\"\n",
                  grammar->path);
    write_rules(&expander, tables);
    write_sets(&expander, tables);
    write_memberships(&expander, header, tables);
    write_terminals(&expander, tables);
    write_array(tables, "Step squall_steps", &expander.meanings.steps);
    write_array(tables, "char squall_strings", &expander.meanings.strings);
}
