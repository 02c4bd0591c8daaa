// Syntax errors in the user's words, and guesses at what was meant.
#include "frontends/squall/compose/advice.h"

#include "frontends/squall/reading/words.h"
#include "frontends/squall/syntax/chart.h"
#include "frontends/squall/syntax/idioms.h"
#include "support/diagnostics.h"
#include "support/spelling.h"

enum { MOST_LISTED = 7, MOST_REPAIRS = 24, LONGEST_REPAIRED = 80 };

typedef struct {
    Arena *arena;
    Table phrases; // descriptions, each once
    TerminalSet terminals;
    bool seen[NONTERMINAL_COUNT];
} Listing;

// A phrase without a description of its own is listed as what can start it.
static void list_nonterminal(Listing *listing, size_t index) {
    const Nonterminal *nonterminal = &squall_nonterminals[index];
    Text description = text_of(&squall_strings[nonterminal->description]);
    if (description.length)
        table_set(listing->arena, &listing->phrases, description, listing);
    if (description.length || listing->seen[index])
        return;
    listing->seen[index] = true;
    for (size_t i = 0; i < nonterminal->rule_count; i++) {
        const GrammarRule *rule = &squall_rules[nonterminal->first_rule + i];
        for (size_t j = 0; j < rule->item_count; j++) {
            const RuleItem *item = &squall_items[rule->first_item + j];
            if (item->mode == '&')
                break;
            if (item->is_nonterminal)
                list_nonterminal(listing, item->index);
            else if (item->mode != '!')
                set_include(&listing->terminals, &squall_sets[item->index]);
            if (!item->mode &&
                !(item->is_nonterminal && squall_nonterminals[item->index].may_be_empty))
                break;
        }
    }
}

// Nearly any phrase may be bracketed, negated, joined to another or computed with.
static bool goes_without_saying(const char *keyword) {
    static const char words[][8] = {"(", "not", "maybe", "if", "both", "either", "neither",
                                    ",", ";",   "+",     "-",  "*",    "/"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(keyword, words[i]) == 0)
            return true;
    return false;
}

static void list_terminals(Listing *listing, size_t first, size_t end, bool obvious) {
    for (size_t terminal = first; terminal < end; terminal++) {
        const char *text = terminal_text(terminal);
        if (!set_has(&listing->terminals, terminal) || !*text || terminal == TOKEN_END ||
            goes_without_saying(text) != obvious)
            continue;
        Text entry =
            terminal < TOKEN_COUNT ? text_of(text) : text_format(listing->arena, "'%s'", text);
        table_set(listing->arena, &listing->phrases, entry, listing);
    }
}

static Text describe(Context *context, const Expectation *expectation) {
    Listing listing = {.arena = &context->scratch, .terminals = expectation->terminals};
    for (size_t i = 0; i < NONTERMINAL_COUNT; i++)
        if (expectation->nonterminals[i])
            list_nonterminal(&listing, i);
    if (set_has(&listing.terminals, TOKEN_END))
        table_set(listing.arena, &listing.phrases, TEXT("the end of the sentence"), &listing);
    list_terminals(&listing, TOKEN_COUNT, TERMINAL_COUNT, false);
    list_terminals(&listing, 0, TOKEN_COUNT, false);
    if (!listing.phrases.entries.count)
        list_terminals(&listing, TOKEN_COUNT, TERMINAL_COUNT, true);
    size_t count = listing.phrases.entries.count;
    size_t shown = count > MOST_LISTED ? MOST_LISTED - 1 : count;
    Buffer out = {.arena = &context->scratch};
    for (size_t i = 0; i < shown; i++) {
        buffer_add_string(&out, !i ? "" : i + 1 == count ? " or " : ", ");
        buffer_add(&out, listing.phrases.entries.items[i].key);
    }
    buffer_add_string(&out, shown < count ? " or the like" : count ? "" : "something else");
    return buffer_text(&out);
}

typedef struct {
    Program *program;
    const Source *source;
    Tokens tokens;
    size_t attempts;
} Repair;

static bool parses_with(Repair *repair, Token *token, Text word) {
    if (repair->attempts++ >= MOST_REPAIRS)
        return false;
    Text written = token->text;
    token->text = word;
    classify_sentence(repair->program, repair->source, repair->tokens);
    bool parses = parse_sentence(repair->program->context, repair->tokens, NULL);
    token->text = written;
    classify_sentence(repair->program, repair->source, repair->tokens);
    return parses;
}

// Only a word with which the whole sentence parses is worth suggesting. NULL if there is none.
static const char *keyword_near(Repair *repair, Token *token) {
    for (size_t terminal = TOKEN_COUNT; terminal < TERMINAL_COUNT; terminal++) {
        Text keyword = text_of(terminal_text(terminal));
        Suggestion suggestion = {.word = token->text.length > 2 ? token->text : keyword};
        if (!text_equal(keyword, token->text) && ascii_is_lower(*keyword.bytes) &&
            suggestion_offer(&suggestion, token->text.length > 2 ? keyword : token->text) &&
            parses_with(repair, token, keyword))
            return keyword.bytes;
    }
    return NULL;
}

static bool suggest_keyword(Repair *repair, Token *token) {
    const char *keyword = keyword_near(repair, token);
    if (keyword)
        report_suggestion(repair->program->context, token->span, text_of(keyword));
    return keyword;
}

// "Which famous person" and "the oldest person" parse as a class and a name, like "the person ann".
static void warn_of_adjective(Context *context, Tokens tokens, const Token *word) {
    bool is_superlative = text_ends_with(word->text, TEXT("est")) || is_among(word, "worst ");
    if (word->class != TOKEN_CLASS || word[1].form != FORM_WORD || token_has(word, TOKEN_KNOWN) ||
        !(is_superlative || is_request(tokens)))
        return;
    report_warning(context, span_cover(word->span, word[1].span),
                   "'%.*s' is read as a class, and '%.*s' as the name of one of its members",
                   TEXT_ARGUMENTS(word->text), TEXT_ARGUMENTS(word[1].text));
    report_help(
        context,
        "an adjective needs --vocabulary; without one, name the property: the %.*s that has %s",
        TEXT_ARGUMENTS(word[1].text), is_superlative ? "the highest …" : "…");
}

void warn_of_odd_noun(Program *program, const Source *source, Tokens tokens, size_t index) {
    Token *token = &tokens.items[index];
    if (token->form != FORM_WORD || has_exact_keyword(token) || tokens.count > LONGEST_REPAIRED)
        return;
    const char *keyword = token_has(token, TOKEN_KNOWN)
                              ? NULL
                              : keyword_near(&(Repair){program, source, tokens, 0}, token);
    if (!keyword) {
        warn_of_adjective(program->context, tokens, token);
        return;
    }
    report_warning(program->context, token->span, "'%.*s' is read as a noun, not as '%s'",
                   TEXT_ARGUMENTS(token->text), keyword);
    report_suggestion(program->context, token->span, text_of(keyword));
}

static bool suggest_ending(Repair *repair, Token *token) {
    Context *context = repair->program->context;
    if (token->text.length < 3 || !text_ends_with(token->text, TEXT("s")))
        return false;
    Text word =
        text_format(&context->scratch, "%.*s-s", (int)token->text.length - 1, token->text.bytes);
    if (!parses_with(repair, token, word))
        return false;
    report_suggestion(context, token->span, word);
    report_help(context, "an ending takes a hyphen: did you mean '%s'?", word.bytes);
    return true;
}

static bool is_reserved(const Token *token) {
    return token->form == FORM_WORD && !set_has(&token->terminals, TOKEN_PROPERTY) &&
           *token->keyword;
}

static bool suggest_word(Repair *repair, size_t failed) {
    if (repair->tokens.count > LONGEST_REPAIRED)
        return false;
    bool is_name[LONGEST_REPAIRED];
    for (size_t i = 0; i <= failed; i++)
        is_name[i] =
            repair->tokens.items[i].form == FORM_WORD && !is_reserved(&repair->tokens.items[i]);
    for (size_t i = failed + 1; i-- > 0;)
        if (is_name[i] && (suggest_keyword(repair, &repair->tokens.items[i]) ||
                           suggest_ending(repair, &repair->tokens.items[i])))
            return true;
    return false;
}

// The hint for a fault that shows in the word itself or the one before it; otherwise NULL.
static const char *known_cure(Tokens tokens, const Token *token) {
    size_t open = 0;
    for (const Token *before = tokens.items; before < token; before++)
        open += (size_t)is_any(before, "( [ ") - (size_t)is_any(before, ") ] ");
    if (is_any(token, "any "))
        return "say 'some' or 'every', whichever you mean";
    if (!open && is_any(token, ") ] "))
        return "no bracket is open here";
    if (open && token->form == FORM_END)
        return "a bracket is still open";
    if (token > tokens.items && token->form == FORM_LITERAL &&
        is_any(token - 1, "greater higher later larger less lower earlier smaller more fewer "))
        return "a comparison takes 'than', as in: an age greater than 50";
    return NULL;
}

static bool suggest_colon(Repair *repair, Token *token) {
    if (!is_reserved(token) || is_any(token, "a an the of and or is has ") ||
        repair->tokens.count > LONGEST_REPAIRED || !parses_with(repair, token, TEXT("name")))
        return false;
    Context *context = repair->program->context;
    report_suggestion(context, token->span, text_join(&context->scratch, TEXT(":"), token->text));
    report_help(context, "'%.*s' is a keyword; as a name it is written :%.*s",
                TEXT_ARGUMENTS(token->text), TEXT_ARGUMENTS(token->text));
    return true;
}

// Returns whether the sentence starts with a command that SQUALL lacks.
static bool report_unknown_command(Repair *repair) {
    Context *context = repair->program->context;
    Token *first = repair->tokens.items;
    if (!starts_like_command(repair->tokens) || *first->keyword)
        return false;
    report_error(context, first->span, "'%.*s' is not a command, and does not start a question",
                 TEXT_ARGUMENTS(first->text));
    if (suggest_keyword(repair, first))
        return true;
    report_help(
        context, "%s; if it is a name, write :%.*s",
        is_among(first, "insert make put assign ") ? "to add a fact, write the statement itself"
        : is_among(first, "rename replace ") ? "to change a value, write: Set the … of … to …"
        : is_among(first, "forget ")         ? "write 'Delete'"
        : is_among(first, "can could will would shall should may might must am ")
            ? "start a yes/no question with 'Is', 'Does' or 'Has'"
            : "to ask, start with 'Show', 'List' or 'Count'",
        TEXT_ARGUMENTS(first->text));
    return true;
}

void report_syntax_error(Program *program, const Source *source, Tokens tokens) {
    Context *context = program->context;
    Repair repair = {program, source, tokens, 0};
    if (report_unknown_command(&repair))
        return;
    Expectation expectation;
    parse_sentence(context, tokens, &expectation);
    Token *token = &tokens.items[expectation.token];
    Text expected = describe(context, &expectation);
    if (token->form == FORM_END)
        report_error(context, token->span, "expected %s, but the sentence ends", expected.bytes);
    else
        report_error(context, token->span, "expected %s, but found '%s'", expected.bytes,
                     diagnostic_quote(context, token->span).bytes);
    const char *cure = known_cure(tokens, token);
    if (!cure && (suggest_word(&repair, expectation.token) || suggest_colon(&repair, token)))
        return;
    if (!cure && (token->form == FORM_END || is_any(token, ". ? ")))
        cure = "the sentence stops short; a whole one reads like: "
               "What is the name of the author of A?";
    report_help(context, "%s",
                cure ? cure
                     : "a sentence is a subject and a verb phrase, like: "
                       "Which person has an age greater than 50?");
}

static Text question_word_near(const Token *token, bool starts_sentence) {
    static const char words[][8] = {"what", "which", "who", "whom", "whose", "whether", "how"};
    static const char openers[][8] = {"does", "list", "return", "give", "is", "has"};
    Suggestion suggestion = {.word = token->text};
    if (token->form != FORM_WORD || !set_has(&token->terminals, TOKEN_NAME))
        return TEXT("");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        suggestion_offer(&suggestion, text_of(words[i]));
    if (text_equal(token[1].text, TEXT("me")))
        suggestion_offer(&suggestion, TEXT("give"));
    for (size_t i = 0; i < COUNT_OF(openers) && starts_sentence; i++)
        if (text_equal_ignoring_case(token->text, text_of(openers[i])))
            return text_of(openers[i]);
    return suggestion.best;
}

void warn_of_near_question(Context *context, Tokens tokens) {
    for (const Token *token = tokens.items; token->form != FORM_END; token++) {
        bool is_first = token == tokens.items;
        if (!token->meaning || token->class == TOKEN_FUNCTION ||
            !(is_first || token->class == TOKEN_NAME || token->class == TOKEN_APPOSITE))
            continue;
        Text word = question_word_near(token, is_first);
        if (!word.length)
            continue;
        report_warning(context, token->span,
                       "this is an update about the name '%s', but it reads like a question",
                       diagnostic_quote(context, token->span).bytes);
        report_suggestion(context, token->span, word);
        report_help(context, "did you mean '%s'? If it is a name, write ':' before it", word.bytes);
        return;
    }
}
