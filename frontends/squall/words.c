// What each word of a sentence can be: keywords, parts of speech, and hints from its neighbours.
#include "frontends/squall/words.h"

#include "frontends/lexical.h"
#include "frontends/squall/squall.h"
#include "frontends/squall/wikidata.h"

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

// Returns whether the word is reserved.
static bool add_keyword(Token *token, Text word) {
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

static void remove_prefix(const Program *program, Token *token) {
    static const char prefixes[][6] = {"is-", "are-", "be-", "was-", "were-"};
    Text name_space = {token->text.bytes, text_find(token->text, ':')};
    if (token->form == FORM_PREFIXED_NAME && prologue_find(&program->prologue, name_space))
        return;
    for (size_t i = 0; i < COUNT_OF(prefixes) && !token->is_prefixed; i++) {
        token->is_prefixed = text_starts_with(token->stem, text_of(prefixes[i]));
        if (token->is_prefixed)
            token->stem = text_slice(token->stem, strlen(prefixes[i]), token->stem.length);
    }
}

static void remove_ending(Token *token) {
    static const struct {
        char text[5];
        Ending ending;
    } endings[] = {{"-s", ENDING_S}, {"-es", ENDING_S}, {"-ed", ENDING_ED}, {"-ing", ENDING_ING}};
    for (size_t i = 0; i < COUNT_OF(endings) && !token->ending; i++) {
        Text ending = text_of(endings[i].text);
        if (token->stem.length > ending.length && text_ends_with(token->stem, ending) &&
            token->stem.bytes[token->stem.length - ending.length - 1] != '\\') {
            token->ending = endings[i].ending;
            token->stem.length -= ending.length;
        }
    }
}

bool names_property(TokenClass class) {
    return class == TOKEN_ROLE || class == TOKEN_PROPERTY || class == TOKEN_PREFIXED ||
           class == TOKEN_PAST || class == TOKEN_GERUND;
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

// Returns whether the word can only be a keyword.
static bool find_keywords(Program *program, Token *token, bool starts_sentence) {
    Arena *scratch = &program->context->scratch;
    if (token->is_prefixed)
        return false;
    if (token->ending == ENDING_ING)
        return add_keyword(token, text_join(scratch, token->stem, TEXT("ing")));
    if (token->ending == ENDING_ED)
        return false;
    if (starts_sentence && ascii_is_upper(token->stem.bytes[0])) {
        char initial = ascii_lower(token->stem.bytes[0]);
        Text rest = text_slice(token->stem, 1, token->stem.length);
        if (add_keyword(token, text_join(scratch, (Text){&initial, 1}, rest)))
            return rest.length > 0; // "A" may also be a name
    }
    return add_keyword(token, token->stem);
}

// Three names of RDF are built in, however they are spelled.
static void find_built_in_name(Program *program, Token *token) {
    static const char names[][3][56] = {{"Resource", RDFS, "rdfs:Resource"},
                                        {"element", RDF, "rdf:element"},
                                        {"last", RDF, "rdf:last"}};
    Text name = token->stem;
    name.length -= token->form == FORM_IRI;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!text_equal(iri_local_name(name), text_of(names[i][0])))
            continue;
        const Prefix *prefix =
            prologue_find(&program->prologue, (Text){name.bytes, text_find(name, ':')});
        Text space = token->form == FORM_IRI
                         ? text_slice(name, 1, name.length - strlen(names[i][0]))
                     : prefix ? prefix->iri
                              : TEXT("");
        if (text_equal(space, text_of(names[i][1])))
            add_keyword(token, text_of(names[i][2]));
    }
}

static void add_if(Token *token, TokenClass class, bool condition) {
    if (condition)
        set_add(&token->terminals, class);
}

static void add_parts_of_speech(Program *program, Token *token) {
    bool is_variable = token->form == FORM_VARIABLE;
    char entity = wikidata_sort_of(program, token);
    bool is_plain = !token->is_prefixed && token->ending == ENDING_NONE;
    bool is_noun = !token->is_prefixed && token->ending <= ENDING_S;
    add_if(token, is_variable ? TOKEN_VARIABLE : TOKEN_NAME, is_plain);
    add_if(token, TOKEN_APPOSITE, is_plain && !is_variable);
    add_if(token, TOKEN_INTRODUCED, is_plain && is_variable);
    add_if(token, TOKEN_ADDRESS, is_plain && !is_variable);
    add_if(token, entity == 'P' ? TOKEN_ROLE : TOKEN_CLASS, is_noun);
    add_if(token, TOKEN_INTRANSITIVE, is_noun && !is_plain && entity != 'P');
    add_if(token, TOKEN_PROPERTY, is_noun && entity != 'Q');
    add_if(token, TOKEN_PREFIXED, token->is_prefixed && token->ending == ENDING_NONE);
    add_if(token, TOKEN_PAST, !token->is_prefixed && token->ending == ENDING_ED);
    add_if(token, TOKEN_GERUND, !token->is_prefixed && token->ending == ENDING_ING);
    add_if(token, TOKEN_DECLARED, is_plain && is_lone_capital(token));
    if (is_variable)
        return;
    Text local = iri_local_name(token->stem);
    bool is_label = program->settings->wikidata && token->form == FORM_IRI;
    add_if(token, TOKEN_LOWER,
           entity == 'P' || (!is_label && local.length && ascii_is_lower(*local.bytes)));
    add_if(token, TOKEN_UPPER,
           entity == 'Q' || (!entity && local.length && ascii_is_upper(*local.bytes)));
}

static void classify_name(Program *program, Token *token, bool starts_sentence) {
    if (text_find(token->text, '-') < token->text.length) {
        remove_prefix(program, token);
        remove_ending(token);
    }
    bool is_inflected = token->stem.length < token->text.length;
    add_if(token, TOKEN_PLURAL, token->ending == ENDING_S);
    add_if(token, TOKEN_ANAPHOR, !token->is_prefixed && token->ending <= ENDING_S);
    add_if(token, TOKEN_TURTLE_IRI,
           token->form == FORM_IRI ? !is_inflected && !wikidata_reads(program, token)
                                   : token->form == FORM_PREFIXED_NAME);
    if (token->form == FORM_WORD) {
        token->stem = lexical_normalise(program->context, token->stem);
        if (find_keywords(program, token, starts_sentence))
            return;
    } else if (token->form != FORM_VARIABLE) {
        find_built_in_name(program, token);
    }
    add_parts_of_speech(program, token);
}

static void classify_token(Program *program, Token *token, bool starts_sentence) {
    token->stem = token->text;
    token->keyword = "";
    token->ending = ENDING_NONE;
    token->is_prefixed = false;
    token->terminals = (TerminalSet){{0}};
    size_t count = 0;
    bool is_count = token->form == FORM_LITERAL && term_as_count(token->value, &count);
    add_if(token, TOKEN_END, token->form == FORM_END);
    add_if(token, TOKEN_BLANK, token->form == FORM_BLANK);
    add_if(token, TOKEN_LITERAL, token->form == FORM_LITERAL);
    add_if(token, TOKEN_INTEGER, is_count);
    add_if(token, TOKEN_YEAR, is_count && token->text.length == 4);
    add_if(token, TOKEN_QUOTE, token->form == FORM_QUOTE);
    add_if(token, TOKEN_ORDINAL, token->form == FORM_ORDINAL);
    if (token->form == FORM_SIGN)
        add_keyword(token, token->text);
    else if (token->form >= FORM_WORD && token->form <= FORM_VARIABLE)
        classify_name(program, token, starts_sentence);
}

static bool has(const Token *token, TokenClass class) {
    return set_has(&token->terminals, class);
}

static bool is_auxiliary(const Token *token) {
    return sets_meet(&token->terminals, &squall_sets[WORDS_AUXILIARY]);
}

// After "N and W", W is a verb and this is its object. Only "N or M ?x" keeps its apposition.
static bool is_object(const Token *token) {
    const Token *joint = token - (is_keyword(token - 2, "not") ? 3 : 2);
    bool is_variable = token->form == FORM_VARIABLE || has(token, TOKEN_APPOSED);
    return is_joiner(joint) &&
           !(is_variable && is_keyword(joint, "or") && joint[-1].ending == token[-1].ending);
}

static bool is_unlike(const Token *token) {
    return has(token, TOKEN_UPPER) && !token->ending && is_joiner(token - 1) &&
           has(token - 2, TOKEN_LOWER) && is_any(token - 3, "a an some the ");
}

// "Does not know Bob" has a verb and its object, where "does Ann know" has a subject and its verb.
static bool supports_verb(const Token *token) {
    if (!sets_meet(&token->terminals, &squall_sets[WORDS_DO]))
        return false;
    bool is_denied = is_keyword(token + 1, "not");
    const Token *verb = token + 1 + is_denied;
    return has(verb, TOKEN_LOWER) && has(verb, TOKEN_PROPERTY) &&
           (is_denied || has(verb + 1, TOKEN_UPPER) || has(verb + 1, TOKEN_VARIABLE));
}

static bool is_function(const Token *token) {
    if (token[1].span.start != token->span.end || !is_keyword(token + 1, "("))
        return false;
    if (token->form != FORM_WORD)
        return has(token, TOKEN_TURTLE_IRI);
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
            (has(verb, TOKEN_LOWER) && has(verb, TOKEN_PROPERTY) && !*verb->keyword)) &&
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
        return token[-1].value && has(token + 2, TOKEN_LOWER) && !is_keyword(token + 3, "of") &&
               !is_any(token + 2, "number literal ");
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

static void add_hints(const Program *program, const Source *source, Tokens tokens, size_t index) {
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
           index >= 2 && !program->settings->wikidata && has(token, TOKEN_LOWER) &&
               has(token, TOKEN_NAME) && is_keyword(token - 2, "of") && is_any(token - 1, "a an "));
}

static void find_repeated_capitals(Arena *scratch, Tokens tokens) {
    Table later = {0};
    for (size_t i = tokens.count; i-- > 0;) {
        Token *token = &tokens.items[i];
        if (!is_lone_capital(token))
            continue;
        add_if(token, TOKEN_APPOSED, has(token, TOKEN_DECLARED) && table_get(&later, token->stem));
        table_set(scratch, &later, token->stem, token);
    }
}

void classify_sentence(Program *program, const Source *source, Tokens tokens) {
    bool starts_sentence = true;
    for (size_t i = 0; i < tokens.count; i++) {
        classify_token(program, &tokens.items[i], starts_sentence);
        starts_sentence &= is_keyword(&tokens.items[i], "(");
    }
    find_repeated_capitals(&program->context->scratch, tokens);
    for (size_t i = 0; i + 1 < tokens.count; i++)
        add_hints(program, source, tokens, i);
}
