// Writes the parser's tables, as frontends/squall/syntax/grammar_tables.h declares them.
#include "frontends/squall/syntax/layout.h"
#include "tools/grammar/expanded_grammar.h"

typedef struct {
    Buffer symbols, rules, items;
    size_t item_count;
    VECTOR(const ExpandedRule *) written; // NULL for padding
    Guards guards[MOST_TERMINALS + 1];
    unsigned guard_count;
} TableRows;

// There are more terminals than bits. Sharing a bit is safe: the parser just skips less.
static unsigned guards_of(TableRows *rows, const TerminalBits *set) {
    enum { FIRST_BIT = 2, BIT_COUNT = 30 };
    Guards guards = 0;
    for (size_t terminal = 0; terminal < MOST_TERMINALS; terminal++) {
        if (!has(set, terminal))
            continue;
        if (!rows->guards[terminal])
            rows->guards[terminal] = 1U << (FIRST_BIT + rows->guard_count++ % BIT_COUNT);
        guards |= rows->guards[terminal];
    }
    return guards;
}

static void add_rule_rows(RuleExpander *expander, TableRows *rows, const ExpandedRule *rule) {
    for (size_t i = 0; i < rule->count; i++) {
        const ExpandedItem *item = &rule->items[i];
        buffer_format(&rows->items, "    {%d, %d, %s, %zu},\n", item->symbol != NULL, item->mode,
                      item->token ? item->token : "TOKEN_COUNT",
                      item->symbol ? item->symbol->index : set_index(expander, &item->terminals));
    }
    size_t meaning =
        add_meaning(&expander->meanings, rule->alternative->meaning, rule->names, rule->count);
    TerminalBits rest = {{0}};
    const Symbol *core = core_of(rule, &rest);
    buffer_format(&rows->rules, "    {%zu, %zu, %zu, %zu, %u, %d},\n", rows->item_count,
                  rule->count, meaning, core ? core->index : 0,
                  core ? GUARD_EXPECTING | guards_of(rows, &rest) : GUARD_ALWAYS,
                  rule->passes_meaning_on);
    rows->item_count += rule->count;
    PUSH(expander->arena, rows->written, rule);
}

static void add_symbol_row(RuleExpander *expander, TableRows *rows, const Symbol *symbol) {
    TerminalBits rivals = {{0}};
    TerminalBits rest = {{0}};
    const Symbol *end = shortcut_of(expander, symbol, &rivals, &rest);
    size_t description = add_string(&expander->meanings, symbol->definition->description);
    buffer_format(&rows->symbols, "    {%zu, %zu, %zu, %zu, ", rows->written.count,
                  symbol->rules.count, description, set_index(expander, &symbol->start.first));
    buffer_format(&rows->symbols, "%zu, %u, ", end->index, guards_of(rows, &rivals));
    buffer_format(&rows->symbols, "%u, %lu, %d}, // %.*s\n",
                  GUARD_EXPECTING | guards_of(rows, &rest), (1UL << symbol->rules.count) - 1,
                  symbol->start.may_be_empty, TEXT_ARGUMENTS(symbol->name));
}

static void write_array(FILE *out, const char *declaration, const Buffer *rows) {
    (void)fprintf(out, "\nconst %s[] = {\n%s};\n", declaration, buffer_text(rows).bytes);
}

static TableRows write_rules(RuleExpander *expander, FILE *out) {
    Buffer empty = {.arena = expander->arena};
    TableRows rows = {.symbols = empty, .rules = empty, .items = empty};
    for (size_t i = 0; i < expander->symbols.entries.count; i++) {
        const Symbol *symbol = symbol_at(expander, i);
        while (rows.written.count % 64 + symbol->rules.count > 64) {
            buffer_add_string(&rows.rules, "    {0},\n");
            PUSH(expander->arena, rows.written, NULL);
        }
        add_symbol_row(expander, &rows, symbol);
        for (size_t j = 0; j < symbol->rules.count; j++)
            add_rule_rows(expander, &rows, &symbol->rules.items[j]);
    }
    write_array(out, "Nonterminal squall_nonterminals", &rows.symbols);
    write_array(out, "GrammarRule squall_rules", &rows.rules);
    write_array(out, "RuleItem squall_items", &rows.items);
    return rows;
}

// The keys are the sets.
static void write_bit_sets(const RuleExpander *expander, FILE *out, const char *declaration,
                           const Table *sets) {
    Buffer rows = {.arena = expander->arena};
    for (size_t i = 0; i < sets->entries.count; i++) {
        Text set = sets->entries.items[i].key;
        buffer_add_string(&rows, "    {{");
        for (size_t at = 0; at < set.length; at += sizeof(uint64_t)) {
            uint64_t word = 0;
            memcpy(&word, set.bytes + at, sizeof word);
            buffer_format(&rows, "0x%llxu, ", (unsigned long long)word);
        }
        buffer_add_string(&rows, "}},\n");
    }
    write_array(out, declaration, &rows);
}

static bool holds_for_any(const ExpandedRule *rule, FilterTest test) {
    if (test >= TEST_MEETS_FIRST)
        return is_within(&rule->needs[test - TEST_MEETS_FIRST], (TerminalBits){{0}});
    if (test == TEST_OPENS)
        return rule->start.may_be_empty && rule->items->mode != '&';
    return test == TEST_CONTINUES && (rule->start.may_be_empty || rule->start.may_be_single);
}

static bool holds_for(const ExpandedRule *rule, FilterTest test, size_t terminal) {
    if (test >= TEST_MEETS_FIRST)
        return has(&rule->needs[test - TEST_MEETS_FIRST], terminal);
    if (test == TEST_BARS)
        return rule->items->mode == '!' && has(&rule->items->terminals, terminal);
    return has(test == TEST_OPENS ? &rule->start.first : &rule->start.second, terminal);
}

// Rounded up to an even number, so that loops over a RuleSet vectorise.
static size_t rule_words(const TableRows *rules) {
    return (rules->written.count + 127) / 128 * 2;
}

static Text rules_passing(const RuleExpander *expander, const TableRows *rules, FilterTest test,
                          size_t terminal) {
    size_t size = rule_words(rules) * sizeof(uint64_t);
    uint64_t *words = arena_allocate(expander->arena, size);
    bool is_any = terminal == expander->terminals.entries.count;
    for (size_t i = 0; i < rules->written.count; i++) {
        const ExpandedRule *rule = rules->written.items[i];
        bool holds = rule && (is_any ? holds_for_any(rule, test) : holds_for(rule, test, terminal));
        words[i / 64] |= (uint64_t)holds << i % 64;
    }
    return (Text){(const char *)words, size};
}

static void write_exact_rules(const RuleExpander *expander, const TableRows *rules, FILE *out) {
    uint64_t *words = NEW_ARRAY(expander->arena, uint64_t, rule_words(rules));
    for (size_t i = 0; i < rules->written.count; i++) {
        const ExpandedRule *rule = rules->written.items[i];
        words[i / 64] |= (uint64_t)(rule && !rule->alternative->is_everyday) << i % 64;
    }
    Table set = {0};
    index_in(expander->arena, &set, (Text){(const char *)words, rule_words(rules) * sizeof *words});
    write_bit_sets(expander, out, "RuleSet squall_exact_rules", &set);
}

static void write_filters(const RuleExpander *expander, const TableRows *rules, FILE *header,
                          FILE *out) {
    Buffer rows = {.arena = expander->arena};
    Table rule_sets = {0};
    for (size_t terminal = 0; terminal <= expander->terminals.entries.count; terminal++) {
        buffer_add_string(&rows, "    {{");
        for (FilterTest test = 0; test < TEST_COUNT; test++)
            buffer_format(&rows, "%zu, ",
                          *index_in(expander->arena, &rule_sets,
                                    rules_passing(expander, rules, test, terminal)));
        buffer_format(&rows, "}, %u},\n", rules->guards[terminal]);
    }
    (void)fprintf(header, "enum { RULE_WORDS = %zu };\n", rule_words(rules));
    write_array(out, "RuleFilter squall_filters", &rows);
    write_bit_sets(expander, out, "_Alignas(64) RuleSet squall_rule_sets", &rule_sets);
}

static void write_terminals(RuleExpander *expander, FILE *out) {
    const Grammar *grammar = expander->grammar;
    Buffer rows = {.arena = expander->arena};
    for (size_t i = 0; i < expander->terminals.entries.count; i++) {
        Text name = expander->terminals.entries.items[i].key;
        const GrammarToken *description = table_get(&grammar->tokens, name);
        Text text = description ? description->text : name;
        buffer_format(&rows, "    {%zu, %zu, %d, %d},\n", add_string(&expander->meanings, text),
                      text.length, table_get(&grammar->reserved, name) != NULL,
                      has(&expander->exact, i));
    }
    write_array(out, "GrammarTerminal squall_terminals", &rows);
}

static void write_keywords(const RuleExpander *expander, FILE *out) {
    size_t slots[KEYWORD_SLOTS] = {0};
    for (size_t i = expander->grammar->tokens.entries.count; i < expander->terminals.entries.count;
         i++) {
        size_t slot = keyword_slot(expander->terminals.entries.items[i].key);
        while (slots[slot])
            slot = (slot + 1) % KEYWORD_SLOTS;
        slots[slot] = i;
    }
    Buffer rows = {.arena = expander->arena};
    for (size_t i = 0; i < KEYWORD_SLOTS; i++)
        buffer_format(&rows, "%zu,\n", slots[i]);
    write_array(out, "uint16_t squall_keywords", &rows);
}

static void write_word_sets(RuleExpander *expander, FILE *out) {
    const Table *sets = &expander->grammar->word_sets;
    for (size_t i = 0; i < sets->entries.count; i++) {
        Text name = sets->entries.items[i].key;
        TerminalBits set = {{0}};
        add_words(expander, &set, name);
        (void)fprintf(out, "enum { WORDS_%s = %zu };\n", upper_case(expander->arena, name).bytes,
                      set_index(expander, &set));
    }
}

static void write_header(const RuleExpander *expander, FILE *out) {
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
    RuleExpander expander = {.grammar = grammar, .arena = grammar->arena};
    expander.meanings = (Meanings){.grammar = grammar, .steps = empty, .strings = empty};
    expand_grammar(&expander);
    analyse_grammar(&expander);

    write_header(&expander, header);
    write_word_sets(&expander, header);
    (void)fprintf(tables,
                  "// Made from %s.\n#include \"frontends/squall/syntax/grammar_tables.h\"\n",
                  grammar->path);
    TableRows rules = write_rules(&expander, tables);
    write_bit_sets(&expander, tables, "TerminalSet squall_sets", &expander.sets);
    write_filters(&expander, &rules, header, tables);
    write_exact_rules(&expander, &rules, tables);
    write_keywords(&expander, tables);
    write_terminals(&expander, tables);
    write_array(tables, "MeaningStep squall_steps", &expander.meanings.steps);
    write_array(tables, "char squall_strings", &expander.meanings.strings);
}
