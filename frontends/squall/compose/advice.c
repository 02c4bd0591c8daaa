// Syntax errors in the user's words, and guesses at what was meant.
#include "frontends/squall/compose/advice.h"

#include "frontends/squall/compose/cures.h"
#include "frontends/squall/compose/repairs.h"
#include "frontends/squall/squall.h"
#include "frontends/squall/syntax/chart.h"
#include "frontends/squall/syntax/idioms.h"
#include "frontends/squall/syntax/keywords.h"
#include "support/diagnostics.h"
#include "support/spelling.h"

enum { MOST_LISTED = 7 };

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
    return is_listed(text_of(keyword), "( not maybe if both either neither , ; + - * /");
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
    for (size_t i = 0; i < NONTERMINAL_COUNT; i++) // the commonest comes first
        if (expectation->nonterminals[i] &&
            strcmp(&squall_strings[squall_nonterminals[i].description], "a noun phrase") == 0)
            list_nonterminal(&listing, i);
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

void warn_of_odd_noun(Program *program, Tokens tokens, size_t index) {
    const Token *token = &tokens.items[index];
    if (token->form != FORM_WORD || has_exact_keyword(token))
        return;
    Repair repair = repair_for(program, tokens);
    const char *keyword = keyword_near(&repair, token);
    if (!keyword) {
        warn_of_adjective(program->context, tokens, token);
        return;
    }
    report_warning(program->context, token->span, "'%.*s' is read as a noun, not as '%s'",
                   TEXT_ARGUMENTS(token->text), keyword);
    report_suggestion(program->context, token->span, text_of(keyword));
}

static void report_unknown_command(Program *program, Tokens tokens) {
    Context *context = program->context;
    const Token *first = tokens.items;
    Repair repair = repair_for(program, tokens);
    report_error(context, first->span,
                 "'%.*s' is not a command; as the name of a subject, it is written :%.*s",
                 TEXT_ARGUMENTS(first->text), TEXT_ARGUMENTS(first->text));
    const char *keyword = keyword_near(&repair, first);
    if (keyword)
        report_suggestion(context, first->span, text_of(keyword));
    else
        report_help(context, "%s", cure_for_command(first));
}

// "Who stars in Up?", where the data has only "stars". Returns whether that is the fault.
static bool report_stray_preposition(Context *context, Tokens tokens, const Token *failed) {
    for (const Token *word = failed; word > tokens.items && failed - word < 2; word--) {
        if (!token_has(word - 1, TOKEN_VERB) || !word[-1].lexeme || *word[-1].keyword ||
            (word - 1 > tokens.items && is_any(word - 2, "a an the which what many ")) ||
            !is_any(word, "in on at for to from with "))
            continue;
        Span span = span_cover(word[-1].span, word->span);
        report_error(context, span, "the data has '%.*s', but not '%s'",
                     TEXT_ARGUMENTS(word[-1].text), diagnostic_quote(context, span).bytes);
        report_help(context, "use the verb as the data does, or define this one with --words");
        return true;
    }
    return false;
}

// Returns whether the sentence has a list such as "in Oslo and Bergen".
static bool report_both_or_either(Context *context, Tokens tokens) {
    const Token *first = tokens.items;
    while (first->form != FORM_END && !token_has(first, TOKEN_BOTH_OR_EITHER))
        first++;
    if (first->form == FORM_END)
        return false;
    const Token *joiner = first;
    while (!is_keyword(joiner, "and"))
        joiner++;
    Span span = span_cover(first[-1].span, joiner[1].span);
    report_error(context, span, "'%s' may mean both or either",
                 diagnostic_quote(context, span).bytes);
    report_help(context, "write 'both … and …', or 'or'");
    return true;
}

// Without a vocabulary nearly any word fits anywhere, so a sentence that stops short has too many
// rewordings for one to be a help.
static void add_hint(Program *program, Tokens tokens, const Token *failed) {
    Repair repair = repair_for(program, tokens);
    const char *cure = cure_for_word(tokens, failed);
    bool is_open_ended = !token_has(failed, TOKEN_KNOWN) &&
                         (failed->form == FORM_END || token_is_sign(failed, ".?"));
    if (!cure && (suggest_spelling(&repair, failed) ||
                  (!is_open_ended && suggest_rewording(&repair, failed))))
        return;
    report_help(program->context, "%s", cure ? cure : cure_for_sentence(tokens, failed));
}

void report_syntax_error(Program *program, Tokens tokens) {
    Context *context = program->context;
    if (program->features & IS_TRIAL)
        context_stop(context);
    if (starts_like_command(tokens) && !*tokens.items->keyword) {
        report_unknown_command(program, tokens);
        return;
    }
    if (report_both_or_either(context, tokens))
        return;
    Expectation expectation;
    parse_sentence(context, tokens, &expectation);
    const Token *token = &tokens.items[expectation.token];
    if (report_stray_preposition(context, tokens, token))
        return;
    Text expected = describe(context, &expectation);
    if (token->form == FORM_END)
        report_error(context, token->span, "expected %s, but the sentence ends", expected.bytes);
    else
        report_error(context, token->span, "expected %s, but found '%s'", expected.bytes,
                     diagnostic_quote(context, token->span).bytes);
    add_hint(program, tokens, token);
}

static Text question_word_near(const Token *token, bool starts_sentence) {
    static const char words[][8] = {"what", "which", "who", "whom", "whose", "whether", "how"};
    static const char openers[][8] = {"does", "list", "return", "give", "is", "has"};
    Suggestion suggestion = {.word = token->text};
    if (token->form != FORM_WORD || !set_has(&token->terminals, TOKEN_NAME))
        return TEXT("");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        suggestion_offer(&suggestion, text_of(words[i]));
    if (TEXT_IS(token[1].text, "me"))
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
