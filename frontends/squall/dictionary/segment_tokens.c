// Gives a phrase just the token classes of the senses that it has.
#include "frontends/lexical.h"
#include "frontends/squall/dictionary/glossary.h"
#include "frontends/squall/dictionary/segmenter.h"

bool is_built_in_noun(const Token *token) {
    return is_any(token, "lang language datatype length uppercase lowercase year month day hours "
                         "minutes seconds timezone ");
}

void remove_class(Token *token, TokenClass class) {
    token->terminals.words[class / 64] &= ~(UINT64_C(1) << class % 64);
}

// Leaves a token its keywords, and what makes it a number, a variable or a function.
static void remove_parts_of_speech(Token *token) {
    static const TokenClass classes[] = {
        TOKEN_NAME,     TOKEN_APPOSITE, TOKEN_CLASS,  TOKEN_INTRANSITIVE, TOKEN_PROPERTY,
        TOKEN_PREFIXED, TOKEN_PAST,     TOKEN_GERUND, TOKEN_ADDRESS,      TOKEN_ANAPHOR};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        remove_class(token, classes[i]);
}

static bool has_names(Senses senses) {
    for (size_t i = 0; i < senses.count; i++)
        if (senses.items[i].kind == SENSE_NAME)
            return true;
    return false;
}

static void add_classes(Token *token, const Lexeme *lexeme) {
    const Senses *senses = lexeme->senses;
    bool is_noun = senses[SPEECH_NOUN].count || senses[SPEECH_RELATION].count;
    token->lexeme = lexeme;
    add_if(token, TOKEN_NAME, senses[SPEECH_NAME].count && !token->value);
    add_if(token, TOKEN_APPOSITE, senses[SPEECH_NAME].count && !token->value);
    add_if(token, TOKEN_NAMESAKE, has_names(senses[SPEECH_NAME]));
    add_if(token, senses[SPEECH_NAME].count ? TOKEN_UPPER : TOKEN_LOWER, !token->value);
    add_if(token, TOKEN_CLASS, senses[SPEECH_NOUN].count);
    add_if(token, TOKEN_PROPERTY, senses[SPEECH_RELATION].count);
    add_if(token, TOKEN_ANAPHOR, is_noun);
    add_if(token, TOKEN_PLURAL, is_noun && lexeme->is_plural);
    add_if(token, TOKEN_ADJECTIVE, senses[SPEECH_ADJECTIVE].count);
    add_if(token, TOKEN_INTRANSITIVE, senses[SPEECH_ADJECTIVE].count && lexeme->is_intransitive);
    add_if(token, TOKEN_VERB, senses[SPEECH_VERB].count);
    add_if(token, TOKEN_PARTICIPLE, senses[SPEECH_PARTICIPLE].count);
    add_if(token, TOKEN_TIMED, senses[SPEECH_EVENT].count);
    add_if(token, TOKEN_GRADABLE, lexeme->is_gradable && !lexeme->degree);
    add_if(token, TOKEN_COMPARATIVE, lexeme->degree & INFLECTION_COMPARATIVE);
    add_if(token, TOKEN_SUPERLATIVE, lexeme->degree & INFLECTION_SUPERLATIVE);
    const Senses *nouns =
        senses[SPEECH_NOUN].count ? &senses[SPEECH_NOUN] : &senses[SPEECH_RELATION];
    if (is_noun && nouns->items[0].entry)
        token->stem = nouns->items[0].entry->iri; // so that "this city" finds "cities"
}

Token token_of_segment(const Segmenter *segmenter, Segment segment, const Lexeme *lexeme) {
    Token token = segmenter->words[segment.start];
    if (segment.end > segment.start + 1 || (segment.is_proper && !is_lone_capital(&token))) {
        Text text = text_between(segmenter, segment.start, segment.end);
        token = (Token){FORM_WORD, span_cover(token.span, segmenter->words[segment.end - 1].span),
                        text, .stem = text, .keyword = ""};
    }
    remove_parts_of_speech(&token);
    add_classes(&token, lexeme);
    add_if(&token, TOKEN_PROPERTY, is_built_in_noun(&token));
    return token;
}

// "Know-s" and "is-author" keep the classes of their form, as far as the stem has such senses.
static Token hyphenated_token(const Segmenter *segmenter, Token token) {
    static const TokenClass classes[] = {TOKEN_CLASS,    TOKEN_INTRANSITIVE, TOKEN_PROPERTY,
                                         TOKEN_PREFIXED, TOKEN_PAST,         TOKEN_GERUND};
    const Lexeme *lexeme = look_up_phrase(segmenter->dictionary, token.stem);
    if (!lexeme_has_senses(lexeme, SPEECH_NOUN, SPEECH_VERB) || is_reserved_word(&token))
        return token;
    Token written = token;
    remove_parts_of_speech(&token);
    token.lexeme = lexeme;
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        add_if(&token, classes[i],
               token_has(&written, classes[i]) &&
                   lexeme->senses[part_of_speech(lexeme, classes[i])].count);
    add_if(&token, TOKEN_ANAPHOR, token_has(&written, TOKEN_ANAPHOR));
    add_if(&token, TOKEN_VERB, token.ending == ENDING_S && lexeme->senses[SPEECH_VERB].count);
    return token;
}

const VocabularyEntry *entry_of_iri(const Segmenter *segmenter, const Token *token) {
    Context *context = segmenter->context;
    const Prologue *prologue = &segmenter->dictionary->program->prologue;
    if (token->form != FORM_IRI &&
        (token->form != FORM_PREFIXED_NAME ||
         !prologue_find(prologue, (Text){token->stem.bytes, text_find(token->stem, ':')})))
        return NULL;
    Text iri = (token->form == FORM_IRI ? lexical_iri : lexical_prefixed_name)(
        context, prologue, token->stem, token->span);
    return vocabulary_entry(context, segmenter->dictionary->vocabulary, iri);
}

// An IRI keeps just the classes of the roles that it has in the data.
static Token iri_token(const Segmenter *segmenter, Token token) {
    const VocabularyEntry *entry = entry_of_iri(segmenter, &token);
    if (entry && !(entry->roles & ROLE_CLASS)) {
        remove_class(&token, TOKEN_CLASS);
        remove_class(&token, TOKEN_INTRANSITIVE);
    }
    if (entry && !(entry->roles & ROLE_PROPERTY))
        remove_class(&token, TOKEN_PROPERTY);
    return token;
}

Token lone_token(const Segmenter *segmenter, size_t index) {
    Token token = segmenter->words[index];
    const Lexeme *lexeme = token.form == FORM_LITERAL
                               ? look_up_literal(segmenter->dictionary, token.value->rdf, false)
                               : NULL;
    if (lexeme)
        add_classes(&token, lexeme);
    if (token.form == FORM_VARIABLE &&
        (!index || is_listed(token.text, DEFINED_SUBJECT " " DEFINED_OBJECT)))
        remove_parts_of_speech(&token); // it is no class and no property
    else if (token.form == FORM_IRI || token.form == FORM_PREFIXED_NAME)
        token = iri_token(segmenter, token);
    else if (token.form == FORM_WORD && is_hyphenated(&token))
        token = hyphenated_token(segmenter, token);
    if (token.form == FORM_WORD && !token.lexeme && (*token.keyword || token.number) &&
        !is_built_in_noun(&token) && !is_lone_capital(&token))
        remove_parts_of_speech(&token);
    add_if(&token, TOKEN_VERB,
           !token.lexeme && !*token.keyword && token_has(&token, TOKEN_PROPERTY));
    return token;
}

bool is_unknown_word(const Token *token) {
    if (token->form != FORM_WORD || token->lexeme || *token->keyword || token->number)
        return false;
    bool is_called = token[1].span.start == token->span.end && is_keyword(token + 1, "(");
    return !is_lone_capital(token) && !is_called;
}
