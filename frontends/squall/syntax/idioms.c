// Rewrites everyday turns of phrase before a sentence is parsed. Each is one that the exact style
// refuses, or could only misread.
#include "frontends/squall/syntax/idioms.h"

#include "frontends/squall/syntax/keywords.h"

#define QUESTION_WORDS "what which who whom whose when where why how whether whats whos wheres "
#define AUXILIARIES "is are was were has have had do does did "
#define COMMANDS                                                                                   \
    "give list return describe show tell find get fetch bring display print retrieve select "      \
    "name state identify enumerate count sort order rank search lookup compute calculate explain " \
    "delete remove erase forget set change update rename replace insert make put assign "          \
    "load clear drop create add move copy please kindly let "

// "Count has value 3" and "name a rdf:Property" are about things of those names.
static bool is_said_of_name(const Token *next) {
    if (TEXT_IS(next->text, "a"))
        next++;
    else if (is_among(next, "is was has does of and or not ") || token_is_sign(next, ",=<>") ||
             text_starts_with(next->text, TEXT("is-")))
        return true;
    return text_starts_with(next->text, TEXT("rdf")) || text_starts_with(next->text, TEXT("owl:"));
}

// "Will Ann know Bob", but not "Will know-s Bob".
static bool starts_with_modal(const Token *first) {
    return is_among(first, "can could will would shall should may might must am ") &&
           (is_among(first + 1, "you we anyone someone anybody somebody ") ||
            (first[1].form == FORM_WORD && ascii_is_upper(*first[1].text.bytes)));
}

bool starts_like_command(Tokens tokens) {
    const Token *first = tokens.items;
    if (tokens.count < 2 || first->form != FORM_WORD)
        return false;
    return TEXT_IS(first[1].text, "me") || starts_with_modal(first) ||
           (is_among(first, COMMANDS) && !is_said_of_name(first + 1));
}

bool is_request(Tokens tokens) {
    const Token *last = &tokens.items[tokens.count - 1];
    last -= last->form == FORM_END && tokens.count > 1;
    return token_is_sign(last, "?") || is_among(tokens.items, QUESTION_WORDS AUXILIARIES) ||
           (tokens.count > 1 && is_among(tokens.items + 1, "what which whom ") &&
            is_among(tokens.items, "in on at to for from by with through of ")) ||
           starts_like_command(tokens);
}

// The number of tokens that spell the phrase, in any case, or 0.
static size_t match_phrase(const Token *token, const char *phrase) {
    size_t count = 0;
    for (Text rest = text_of(phrase); rest.length; count++)
        if (token[count].value ||
            !text_equal_ignoring_case(text_split(&rest, ' '), token[count].text))
            return 0;
    return count;
}

typedef struct {
    Arena *arena;
    Tokens written, rewritten;
} IdiomRewriter;

// Writes the words in place of `count` tokens, and returns that number.
static size_t replace(IdiomRewriter *rewriter, const Token *first, size_t count,
                      const char *words) {
    for (Text rest = text_of(words); rest.length;) {
        Token word = {.form = FORM_WORD,
                      .span = span_cover(first->span, first[count - 1].span),
                      .text = text_split(&rest, ' ')};
        PUSH(rewriter->arena, rewriter->rewritten, word);
    }
    return count;
}

// Each of the `rewrite` functions returns the number of tokens that it took, or 0.

static size_t rewrite_courtesy(const Token *token) {
    static const char courtesies[][10] = {"please",    "kindly",    "can you",
                                          "could you", "would you", "will you"};
    for (size_t i = 0; i < COUNT_OF(courtesies); i++) {
        size_t count = match_phrase(token, courtesies[i]);
        count += count && token_is_sign(token + count, ",");
        if (count && !ascii_is_upper(*token[count].text.bytes) &&
            is_among(token + count, COMMANDS QUESTION_WORDS "can could would "))
            return count;
    }
    return 0;
}

static size_t rewrite_wish(IdiomRewriter *rewriter, const Token *token) {
    static const char wishes[][24] = {"do you know",
                                      "i want to know",
                                      "i want to see",
                                      "i need to know",
                                      "i would like to know",
                                      "i would like to see",
                                      "i would like",
                                      "i'd like to know",
                                      "i'd like to see",
                                      "i'd like",
                                      "let me see",
                                      "let me know",
                                      "can i see",
                                      "may i see",
                                      "give me a list of",
                                      "show me a list of"};
    for (size_t i = 0; i < COUNT_OF(wishes); i++) {
        size_t count = match_phrase(token, wishes[i]);
        if (count)
            return replace(rewriter, token, count, "give me");
    }
    size_t count = match_phrase(token, "what can you tell me about");
    return count ? replace(rewriter, token, count, "tell me about") : 0;
}

static size_t rewrite_contraction(IdiomRewriter *rewriter, const Token *token) {
    if (TEXT_IS(token->text, "'s") && token > rewriter->written.items &&
        is_among(token - 1, "what who where when how that there "))
        return replace(rewriter, token, 1, "is");
    if (rewriter->rewritten.count || !is_among(token, "whats whos wheres "))
        return 0;
    replace(rewriter, token, 1, "what is");
    rewriter->rewritten.items[0].text = text_slice(token->text, 0, token->text.length - 1);
    return 1;
}

static bool has_word_among(Tokens tokens, const char *words) {
    for (size_t i = 0; i < tokens.count; i++)
        if (is_among(&tokens.items[i], words))
            return true;
    return false;
}

// "Knows Ann but not Bob" is "and", and "everyone but Bob" is "except".
static const char *sense_of_but(const Token *but) {
    const Token *next = but + 1;
    if (is_among(next,
                 "not no never nobody nothing that who whose which with without " AUXILIARIES))
        return "and";
    return next->form == FORM_WORD && ascii_is_upper(*next->text.bytes) &&
                   !is_among(but - 1, "nobody nothing one ") && but[-1].form == FORM_WORD &&
                   ascii_is_lower(*but[-1].text.bytes)
               ? "except"
               : NULL;
}

// Only words in lower case, in the middle of a sentence.
static size_t rewrite_word(IdiomRewriter *rewriter, const Token *token) {
    Tokens tokens = rewriter->written;
    if (match_phrase(token, "no longer") && !is_among(token + 2, "than "))
        return replace(rewriter, token, 2, "not");
    if (is_among(token, "but ") && sense_of_but(token))
        return replace(rewriter, token, 1, sense_of_but(token));
    if (is_among(token, "any ") && is_among(token - 1, "than "))
        return replace(rewriter, token, 1, "every");
    if (is_among(token, "themselves itself himself herself ") && is_among(token - 1, "than "))
        return replace(rewriter, token, 1, "them");
    if (!is_among(token, "please never excluding besides ") ||
        is_among(token - 1, "a an the of ") || !is_request(tokens))
        return 0;
    if (is_among(token, "please "))
        return token[1].form == FORM_END || token_is_sign(token + 1, ".?");
    if (is_among(token, "never "))
        return token[1].form == FORM_WORD ? replace(rewriter, token, 1, "not") : 0;
    // After "the most books", it is unclear whether a book or an answer is excluded.
    return has_word_among(tokens, "most least fewest ") ? 0 : replace(rewriter, token, 1, "except");
}

static size_t rewrite_at(IdiomRewriter *rewriter, const Token *token) {
    size_t count = rewrite_contraction(rewriter, token);
    if (!count && !rewriter->rewritten.count)
        return (count = rewrite_courtesy(token)) ? count : rewrite_wish(rewriter, token);
    if (!count && token_is_sign(token, ",") && is_among(token + 1, "please "))
        return rewrite_word(rewriter, token + 1) ? 2 : 0;
    if (!count && token->form == FORM_WORD && strchr("abehinpt", *token->text.bytes))
        return rewrite_word(rewriter, token);
    return count;
}

void rewrite_idioms(Arena *arena, Tokens *tokens) {
    IdiomRewriter rewriter = {
        arena, *tokens, {NEW_ARRAY(arena, Token, tokens->count), 0, tokens->count}};
    for (size_t i = 0; i < tokens->count;) {
        size_t count = rewrite_at(&rewriter, &tokens->items[i]);
        if (!count)
            PUSH(arena, rewriter.rewritten, tokens->items[i]);
        i += count ? count : 1;
    }
    *tokens = rewriter.rewritten;
}
