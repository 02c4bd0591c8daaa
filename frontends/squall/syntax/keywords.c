// Finds the grammar's keywords among the words of a sentence.
#include "frontends/squall/syntax/keywords.h"

#include "frontends/squall/squall.h"

bool tokens_have(Tokens tokens, size_t terminal) {
    for (size_t i = 0; i < tokens.count; i++)
        if (set_has(&tokens.items[i].terminals, terminal))
            return true;
    return false;
}

bool is_any(const Token *token, const char *keywords) {
    const char *keyword = token->keyword;
    for (const char *at = *keyword ? strchr(keywords, *keyword) : NULL; at;
         at = strchr(at + 1, *keyword)) {
        size_t length = 1;
        while (keyword[length] && keyword[length] == at[length])
            length++;
        if (!keyword[length] && at[length] == ' ' && (at == keywords || at[-1] == ' '))
            return true;
    }
    return false;
}

bool add_keyword(Token *token, Text word) {
    if (!word.length)
        return false;
    for (size_t slot = keyword_slot(word); squall_keywords[slot];
         slot = (slot + 1) % KEYWORD_SLOTS) {
        size_t terminal = squall_keywords[slot];
        if (!text_equal(word, (Text){terminal_text(terminal), squall_terminals[terminal].length}))
            continue;
        set_add(&token->terminals, terminal);
        token->keyword = terminal_text(terminal);
        return squall_terminals[terminal].is_reserved;
    }
    return false;
}

bool has_exact_keyword(const Token *token) {
    for (size_t terminal = TOKEN_COUNT; *token->keyword && terminal < TERMINAL_COUNT; terminal++)
        if (set_has(&token->terminals, terminal) && squall_terminals[terminal].is_exact)
            return true;
    return false;
}

bool is_among(const Token *token, const char *words) {
    for (const char *word = words; *word && token->form == FORM_WORD;) {
        size_t length = (size_t)(strchr(word, ' ') - word);
        if (length == token->text.length &&
            text_equal_ignoring_case((Text){word, length}, token->text))
            return true;
        word += length + 1;
    }
    return false;
}

bool squall_reserves(Text word) {
    return add_keyword(&(Token){0}, word);
}

bool is_lone_capital(const Token *token) {
    if (token->form != FORM_WORD || !ascii_is_upper(token->stem.bytes[0]))
        return false;
    for (size_t i = 1; i < token->stem.length; i++)
        if (!ascii_is_digit(token->stem.bytes[i]))
            return false;
    return true;
}
