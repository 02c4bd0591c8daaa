// What SQUALL tells an editor: the kind of each word, and the words that may come next.
#include "frontends/squall/compose/editor.h"

#include "frontends/squall/reading/words.h"
#include "frontends/squall/syntax/chart.h"

static WordKind kind_of_name(const Token *token) {
    if (is_variable(token->meaning) && !token->lexeme)
        return WORD_VARIABLE;
    switch (token->class) {
    case TOKEN_CLASS:
    case TOKEN_CLASS_OR_ROLE:
    case TOKEN_INTRANSITIVE:
    case TOKEN_ADJECTIVE:
        return WORD_CLASS;
    case TOKEN_FUNCTION:
        return WORD_FUNCTION;
    default:
        return names_property(token->class) ? WORD_PROPERTY : WORD_NAME;
    }
}

static WordKind kind_of(const Token *token, bool has_parsed) {
    if (token->value)
        return rdf_kinds(token->value->rdf) & KINDS_TEXT ? WORD_STRING : WORD_NUMBER;
    if (token->meaning)
        return kind_of_name(token);
    if (token->form == FORM_SIGN)
        return WORD_SIGN;
    if (token->form == FORM_VARIABLE || token->form == FORM_BLANK)
        return WORD_VARIABLE;
    return has_parsed || *token->keyword ? WORD_KEYWORD : WORD_NAME;
}

void outline_sentence(Program *program, const Source *source, Tokens tokens, bool has_parsed) {
    Arena *arena = &program->context->arena;
    Outline *outline = program->context->outline;
    table_set(arena, &outline->keywords, TEXT("prefix"), outline);
    table_set(arena, &outline->keywords, TEXT("base"), outline);
    if (!has_parsed)
        classify_sentence(program, source, tokens);
    for (const Token *token = tokens.items; token->form != FORM_END; token++)
        PUSH(arena, outline->words, ((Word){token->span, kind_of(token, has_parsed)}));
}

// A sentence so far, with room for one word more.
typedef struct {
    Program *program;
    const Source *source;
    Tokens tokens;
} NextWordTrial;

// Puts the word next, and then an end that no rule takes, so that every parse is tried.
static Token *place_word(const NextWordTrial *trial, Text word) {
    Token *next = &trial->tokens.items[trial->tokens.count - 2];
    *next = (Token){.form = FORM_WORD, .text = word};
    arena_reset(&trial->program->context->scratch);
    classify_sentence(trial->program, trial->source, trial->tokens);
    next[1].terminals = (TerminalSet){{0}};
    return next;
}

static Expectation expectation_of(const NextWordTrial *trial) {
    Expectation expectation;
    parse_sentence(trial->program->context, trial->tokens, &expectation);
    return expectation;
}

// Whether some parse gets past the word, if that can be only this terminal.
static bool may_follow(const NextWordTrial *trial, Text word, size_t terminal) {
    Token *next = place_word(trial, word);
    TerminalSet terminals = {{0}};
    for (size_t hint = TOKEN_END + 1; hint < TOKEN_COUNT; hint++)
        if (set_has(&next->terminals, hint))
            set_add(&terminals, hint);
    set_add(&terminals, terminal);
    next->terminals = terminals;
    return expectation_of(trial).token == trial->tokens.count - 1;
}

// All that may follow, and some terminals that a rule's lookahead then rules out.
static TerminalSet candidates_of(const NextWordTrial *trial) {
    place_word(trial, TEXT("word"))->terminals = (TerminalSet){{0}};
    Expectation expectation = expectation_of(trial);
    if (expectation.token + 2 < trial->tokens.count)
        return (TerminalSet){{0}};
    for (size_t i = 0; i < NONTERMINAL_COUNT; i++)
        if (expectation.nonterminals[i])
            set_include(&expectation.terminals, &squall_sets[squall_nonterminals[i].first_set]);
    return expectation.terminals;
}

static void find_next_kinds(const NextWordTrial *trial, Outline *outline) {
    static const struct {
        TokenClass class;
        WordKind kind;
    } classes[] = {{TOKEN_CLASS, WORD_CLASS},
                   {TOKEN_PROPERTY, WORD_PROPERTY},
                   {TOKEN_NAME, WORD_NAME},
                   {TOKEN_VARIABLE, WORD_VARIABLE}};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (may_follow(trial, TEXT("word"), classes[i].class))
            outline->next_kinds |= 1U << classes[i].kind;
    outline->takes_bare_names = true;
}

static Text with_capital(Arena *arena, Text word) {
    char initial = (char)(*word.bytes - 'a' + 'A');
    return text_join(arena, (Text){&initial, 1}, text_slice(word, 1, word.length));
}

// "Year" and its kin are properties to the parser, and keywords to the writer.
static bool is_built_in_noun(Text word) {
    Token token = {.keyword = word.bytes};
    return is_any(&token, "language datatype length uppercase lowercase year month day hours "
                          "minutes seconds timezone ");
}

static void find_next_keywords(const NextWordTrial *trial, Outline *outline) {
    Arena *arena = &trial->program->context->arena;
    TerminalSet candidates = candidates_of(trial);
    for (size_t terminal = TOKEN_COUNT; terminal < TERMINAL_COUNT; terminal++) {
        Text word = text_of(terminal_text(terminal));
        if (!set_has(&candidates, terminal) || !ascii_is_lower(*word.bytes) ||
            !(is_built_in_noun(word) ? outline->next_kinds & 1U << WORD_PROPERTY
                                     : may_follow(trial, word, terminal)))
            continue;
        bool needs_capital = trial->tokens.count == 2 && !text_has(word, ':');
        PUSH(arena, outline->next_keywords, needs_capital ? with_capital(arena, word) : word);
    }
}

// The tokens of the sentence that the text ends in, which has no stop yet.
static Tokens unfinished_sentence(Lexer *lexer) {
    Tokens tokens = lexer_read_sentence(lexer);
    while (tokens.count > 1 && ends_sentence(lexer, &tokens.items[tokens.count - 2]))
        tokens = lexer_read_sentence(lexer);
    return tokens;
}

void outline_next_words(Program *program, Lexer *lexer) {
    Context *context = program->context;
    Tokens written = unfinished_sentence(lexer);
    NextWordTrial trial = {.program = program, .source = lexer->source};
    for (size_t i = 0; i <= written.count; i++)
        PUSH(&context->arena, trial.tokens, written.items[i - (i == written.count)]);
    find_next_kinds(&trial, context->outline);
    find_next_keywords(&trial, context->outline);
}
