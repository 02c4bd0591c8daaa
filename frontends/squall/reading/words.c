// What each word of a sentence can be: a keyword, or a part of speech.
#include "frontends/squall/reading/words.h"

#include "frontends/lexical.h"
#include "frontends/squall/reading/wikidata.h"
#include "frontends/squall/syntax/hints.h"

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
           class == TOKEN_PAST || class == TOKEN_GERUND || class == TOKEN_VERB ||
           class == TOKEN_PARTICIPLE || class == TOKEN_TIMED;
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
    if (text_has(token->text, '-')) {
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

void classify_words(Program *program, Tokens tokens) {
    bool starts_sentence = true;
    for (size_t i = 0; i < tokens.count; i++) {
        if (!token_has(&tokens.items[i], TOKEN_KNOWN))
            classify_token(program, &tokens.items[i], starts_sentence);
        starts_sentence &= is_keyword(&tokens.items[i], "(");
    }
}

void classify_sentence(Program *program, const Source *source, Tokens tokens) {
    classify_words(program, tokens);
    add_hints(program, source, tokens);
}
