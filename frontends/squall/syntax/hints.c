// Marks a token with what its neighbours show, where the grammar's one word of lookahead is not
// enough to choose a rule. The marks are the token classes after END in squall.grammar.
#include "frontends/squall/syntax/hints.h"

#include "frontends/squall/syntax/keywords.h"

// Without a vocabulary, any property may be a verb.
static TokenClass verb_class(const Token *token) {
    return token_has(token, TOKEN_KNOWN) ? TOKEN_VERB : TOKEN_PROPERTY;
}

static bool is_auxiliary(const Token *token) {
    return sets_meet(&token->terminals, &squall_sets[WORDS_AUXILIARY]);
}

// After "N and W", W is a verb and this is its object. Only "N or M ?x" keeps its apposition.
static bool is_object(const Token *token) {
    const Token *joint = token - (is_keyword(token - 2, "not") ? 3 : 2);
    bool is_variable = token->form == FORM_VARIABLE || token_has(token, TOKEN_APPOSED);
    return is_joiner(joint) &&
           !(is_variable && is_keyword(joint, "or") && joint[-1].ending == token[-1].ending);
}

static bool is_unlike(const Token *token) {
    return token_has(token, TOKEN_UPPER) && !token->ending && is_joiner(token - 1) &&
           token_has(token - 2, TOKEN_LOWER) && is_any(token - 3, "a an some the ");
}

// "Does not know Bob" has a verb and its object, where "does Ann know" has a subject and its verb.
static bool supports_verb(const Token *token) {
    if (!sets_meet(&token->terminals, &squall_sets[WORDS_DO]))
        return false;
    bool is_denied = is_keyword(token + 1, "not");
    const Token *verb = token + 1 + is_denied;
    return token_has(verb, TOKEN_LOWER) && token_has(verb, verb_class(verb)) &&
           (is_denied || token_has(verb + 1, TOKEN_UPPER) || token_has(verb + 1, TOKEN_VARIABLE));
}

static bool is_function(const Token *token) {
    if (token[1].span.start != token->span.end || !is_keyword(token + 1, "("))
        return false;
    if (token->form != FORM_WORD)
        return token_has(token, TOKEN_TURTLE_IRI);
    return operator_has(operator_named(token->text), TRAIT_FUNCTION);
}

// "A, B, C or": single words with commas between them, and then "or".
static bool starts_or_list(const Token *token) {
    if (!is_keyword(token + 1, ","))
        return false;
    while (is_keyword(token + 1, ",") && token[2].form != FORM_END && !is_keyword(token + 2, "or"))
        token += 2;
    return is_keyword(token + 1, "or") ||
           (is_keyword(token + 1, ",") && is_keyword(token + 2, "or"));
}

// Whether what starts here can only be said of a resource. A token follows it.
static bool needs_resource(const Token *verb) {
    const Token *next = verb + 1 + is_keyword(verb + 1, "not");
    if (is_any(verb, "do does did "))
        return !is_any(next, "contain match start end ");
    if (is_any(verb, "is are was were "))
        return next->ending == ENDING_ED ||
               (is_any(next, "a an ") && !is_any(next + 1, "number literal "));
    return (verb->is_prefixed || is_any(verb, "has have had belong belongs share shares ") ||
            (token_has(verb, TOKEN_LOWER) && token_has(verb, verb_class(verb)) &&
             !has_exact_keyword(verb))) &&
           !is_any(next, "str string lang language datatype length ");
}

// After a literal, or after "greater than the age of Ann", which compares literals.
static bool follows_value(const Token *token, size_t index) {
    return token[-1].value ||
           (index >= 6 && is_keyword(token - 2, "of") && is_keyword(token - 4, "the") &&
            is_keyword(token - 5, "than") && !is_keyword(token - 6, "other"));
}

// `token` is not the first, and is followed by two more.
static bool resumes(const Token *token, size_t index) {
    if (!is_joiner(token))
        return false;
    if (is_any(token + 1, "a an no some ")) // "has an age greater than 9 and no email"
        return token[-1].value && token_has(token + 2, TOKEN_LOWER) &&
               !is_keyword(token + 3, "of") && !is_any(token + 2, "number literal ");
    if (!needs_resource(token + 1))
        return false;
    return follows_value(token, index) ||
           (is_keyword(token + 2, "the") &&
            (token[3].form == FORM_ORDINAL ||
             is_any(token + 3,
                    "highest greatest largest latest lowest smallest earliest most least ")));
}

// `token` is not the first, and is followed by one more. "Which property relates A to B" does not
// ask for things of a class named "property".
static bool reflects(Tokens tokens, const Token *token) {
    if (is_keyword(token, "property"))
        return is_any(token + 1, "relate relates ") ||
               (is_keyword(token + 1, "that") && is_any(token + 2, "relate relates "));
    if (!is_keyword(token, "class") || !is_any(token - 1, "which what many a some every "))
        return false;
    for (const Token *other = tokens.items; other->form != FORM_END; other++)
        if (is_any(other, "belong belongs "))
            return other < token ? token - other <= 4 : is_any(token + 1, "do does did ");
    return false;
}

static void add_hints_at(const Program *program, const Source *source, Tokens tokens,
                         size_t index) {
    Token *token = &tokens.items[index];
    size_t following = tokens.count - index - 1;
    add_if(token, TOKEN_FUNCTION, is_function(token));
    add_if(token, TOKEN_SUFFIX, token->form == FORM_SIGN && is_suffix(source, token));
    add_if(token, TOKEN_OR_LIST, !(index && is_keyword(token - 1, ",")) && starts_or_list(token));
    bool is_joined = index && is_joiner(token - 1);
    add_if(token, TOKEN_JOINED, is_joined);
    bool is_inverted = is_joined && is_auxiliary(tokens.items);
    add_if(token, TOKEN_INVERTS, is_auxiliary(token) && (!is_joined || is_inverted));
    add_if(token, TOKEN_SUPPORTS, supports_verb(token));
    add_if(token, TOKEN_FINITE,
           is_joined && !is_inverted &&
               (is_any(token, "is are was were has had ") || token->ending == ENDING_S));
    add_if(token, TOKEN_OBJECT, index >= 4 && is_object(token));
    add_if(token, TOKEN_UNLIKE, index >= 3 && is_unlike(token));
    add_if(token, TOKEN_REFLECTS, index && reflects(tokens, token));
    add_if(token, TOKEN_DANGLES,
           is_keyword(token, "of") &&
               (following == 1 || is_any(token + 1, "? . ) at in from and or ")));
    add_if(token, TOKEN_RESUMES, index && following >= 2 && resumes(token, index));
    add_if(token, TOKEN_OF_PHRASE,
           following >= 2 && is_keyword(token + 2, "of") &&
               is_any(token, "a an the some every each all no "));
    add_if(token, TOKEN_CLASS_OR_ROLE,
           index >= 2 && !program->settings->wikidata && token_has(token, TOKEN_LOWER) &&
               token_has(token, TOKEN_NAME) && is_keyword(token - 2, "of") &&
               is_any(token - 1, "a an "));
}

static void find_repeated_capitals(Arena *scratch, Tokens tokens) {
    Table later = {0};
    for (size_t i = tokens.count; i-- > 0;) {
        Token *token = &tokens.items[i];
        if (!is_lone_capital(token))
            continue;
        add_if(token, TOKEN_APPOSED,
               token_has(token, TOKEN_DECLARED) && table_get(&later, token->stem));
        table_set(scratch, &later, token->stem, token);
    }
}

void add_hints(const Program *program, const Source *source, Tokens tokens) {
    add_everyday_hints(program, tokens);
    find_repeated_capitals(&program->context->scratch, tokens);
    for (size_t i = 0; i + 1 < tokens.count; i++)
        add_hints_at(program, source, tokens, i);
}
