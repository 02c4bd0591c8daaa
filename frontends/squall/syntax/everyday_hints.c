// The hints that the everyday rules need, and the words that the exact rules must not take for
// names.
#include "frontends/squall/syntax/hints.h"
#include "frontends/squall/syntax/idioms.h"
#include "frontends/squall/syntax/keywords.h"
#include "frontends/squall/syntax/numerals.h"

#define DETERMINERS                                                                                \
    "a an the some every each all no any which what whose many this their its his her "
#define RELATIVE_PRONOUNS "that which who whom whose where "
#define EXTREMES "highest greatest largest latest lowest smallest earliest "

// `token` is not the last.
static bool is_never_name(const Token *token, const Token *previous, bool is_after_between) {
    if (is_any(token, "other another "))
        return !token->ending &&
               (is_any(previous, "each one ") ||
                (is_any(previous, "no any every some all ") && token_has(token + 1, TOKEN_CLASS)));
    if (numeral_class(token) == TOKEN_NUMERAL)
        return ascii_is_lower(*token->text.bytes) &&
               (is_any(previous, "than least most exactly between over under above below ") ||
                (is_keyword(previous, "and") && is_after_between));
    return is_any(token, "someone somebody something anyone anybody anything nobody nothing "
                         "everyone everybody everything itself themselves himself herself ") &&
           !token->ending && !is_any(previous, "a an the class property ") &&
           !is_keyword(token + 1, "of");
}

static void keep_only_keyword(Token *token) {
    for (size_t class = 0; class < TOKEN_COUNT; class ++)
        if (class != TOKEN_KNOWN && class != TOKEN_NUMERAL)
            token->terminals.words[class / 64] &= ~(UINT64_C(1) << class % 64);
}

static bool starts_noun(const Token *token) {
    return token_has(token, TOKEN_KNOWN) &&
           (token_has(token, TOKEN_CLASS) || token_has(token, TOKEN_ADJECTIVE) ||
            token_has(token, TOKEN_PROPERTY) || is_keyword(token, "things"));
}

// In "how many shops and cafes", the second noun shares the determiner of the first.
static bool is_bare(Tokens tokens, const Token *noun) {
    const Token *before = noun;
    if (noun - tokens.items > 2 && is_joiner(noun - 1) && token_has(noun - 2, TOKEN_CLASS))
        for (before -= 2; before > tokens.items && token_has(before - 1, TOKEN_ADJECTIVE);)
            before--;
    return starts_noun(noun) && !(before > tokens.items && is_any(before - 1, DETERMINERS));
}

// "The shops in Oslo and Bergen" may be in both or in either, so the writer must say which.
static bool is_both_or_either(const Token *name, const Token *previous) {
    if (!token_has(name, TOKEN_NAME) || !token_has(previous, TOKEN_PARTICIPLE) ||
        !is_any(previous, "in from at on "))
        return false;
    while (is_keyword(name + 1, ",") && token_has(name + 2, TOKEN_NAME))
        name += 2;
    name += is_keyword(name + 1, ",");
    return is_keyword(name + 1, "and") && token_has(name + 2, TOKEN_NAME);
}

// "Books citing Tides" asks for those books, where "Books cite Tides" has a verb of its own.
static bool is_fragment(Tokens tokens) {
    const Token *first = tokens.items;
    const Token *noun = first + is_any(first, "the all ");
    if (!token_has(first, TOKEN_KNOWN) ||
        !(starts_noun(noun) || token_has(noun, TOKEN_SUPERLATIVE) ||
          is_any(noun, "number total average sum top ")) ||
        (token_has(first, TOKEN_NAME) && !token_has(first + 1, TOKEN_CLASS)))
        return false;
    for (const Token *token = noun + 1; token->form != FORM_END; token++) {
        if (is_any(token, RELATIVE_PRONOUNS))
            break;
        if (is_any(token, "is are was were has have had do does did ") ||
            (token_has(token, TOKEN_VERB) && !token_has(token, TOKEN_PARTICIPLE) &&
             !token_has(token, TOKEN_CLASS) && token->form == FORM_WORD))
            return false;
    }
    return true;
}

// What the part of a clause before a token has, that a later "each" would apply to each thing.
typedef enum { SUMMARY_NONE, SUMMARY_OTHER, SUMMARY_HOW_MANY } SummaryKind;

static SummaryKind summary_after(SummaryKind summary, const Token *token, const Token *previous) {
    if (is_any(token, "many much "))
        return is_keyword(previous, "how") ? SUMMARY_HOW_MANY : summary;
    if (is_any(token, RELATIVE_PRONOUNS "per "))
        return SUMMARY_NONE;
    bool summarises = token_has(token, TOKEN_SUPERLATIVE) ||
                      is_any(token, EXTREMES "count number sum total avg average mean min minimum "
                                             "max maximum most fewest ");
    return summarises && !summary ? SUMMARY_OTHER : summary;
}

// "How many authors does each book have" and "the oldest person in each team" have a row for each.
static bool distributes(SummaryKind summary, const Token *token, const Token *previous) {
    return summary && is_keyword(token, "each") && !is_any(token + 1, "other graph ") &&
           (summary == SUMMARY_HOW_MANY || is_any(previous, "of in for by from at on ") ||
            token_has(previous, TOKEN_PARTICIPLE));
}

// The "age" of "the highest age" and of "the 2 highest age-s".
static bool is_ranked_noun(const Token *token, const Token *previous) {
    return is_any(previous, EXTREMES) && token_has(token, TOKEN_LOWER) &&
           token_has(token, TOKEN_CLASS) && !token_has(token, TOKEN_KNOWN) &&
           !is_any(token, "number numbers literal literals count sum total average avg min max "
                          "minimum maximum ");
}

void add_everyday_hints(const Program *program, Tokens tokens) {
    const Token start = {.keyword = ""};
    bool asks_for_things = tokens.count > 1 && is_fragment(tokens);
    add_if(tokens.items, TOKEN_FRAGMENT, asks_for_things);
    add_if(tokens.items, TOKEN_COMMAND, asks_for_things || starts_like_command(tokens));
    bool asks = asks_for_things || is_request(tokens) || is_keyword(tokens.items, "for");
    SummaryKind summary = SUMMARY_NONE;
    for (Token *token = tokens.items; token->form != FORM_END; token++) {
        const Token *previous = token > tokens.items ? token - 1 : &start;
        add_if(token, numeral_class(token), numeral_class(token) != TOKEN_COUNT);
        add_if(token, TOKEN_BARE, asks && is_bare(tokens, token));
        add_if(token, TOKEN_BOTH_OR_EITHER, asks && is_both_or_either(token, previous));
        add_if(token, TOKEN_CLASS_OR_ROLE,
               !program->settings->wikidata && is_ranked_noun(token, previous));
        if (!*token->keyword && !token->number && !token_has(token, TOKEN_SUPERLATIVE))
            continue;
        if (is_never_name(token, previous,
                          token - tokens.items >= 3 && is_keyword(token - 3, "between")))
            keep_only_keyword(token);
        add_if(token, TOKEN_INDEFINITE,
               asks && is_any(token, "any anyone anybody anything ") &&
                   !is_any(previous, "than as "));
        add_if(token, TOKEN_DISTRIBUTES, asks && distributes(summary, token, previous));
        summary = summary_after(summary, token, previous);
    }
}
