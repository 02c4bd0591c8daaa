// Cuts a sentence into the phrases that the dictionary knows, and gives each its token classes.
#include "frontends/squall/reading/phrases.h"

#include "frontends/lexical.h"
#include "frontends/squall/reading/glossary.h"
#include "frontends/squall/reading/lookup.h"
#include "frontends/squall/syntax/keywords.h"

// An article, a class and "of" may come with a name.
enum { LONGEST_PHRASE = VOCABULARY_MOST_WORDS + 4, LONGEST_CLASS = 3 };

typedef struct {
    Dictionary *dictionary;
    Context *context;
    const Token *words;
    size_t count; // without FORM_END
    Segments banned;
    Segmentation result;
    bool asks_when;
    size_t fronted;           // in the result: a preposition that still waits for its verb
    const char *prepositions; // what that stands for; NULL if none waits
} Segmenter;

static Text text_between(const Segmenter *segmenter, size_t start, size_t end) {
    if (end == start + 1)
        return segmenter->words[start].text;
    return source_text(segmenter->context,
                       span_cover(segmenter->words[start].span, segmenter->words[end - 1].span));
}

static Lexeme *copy_of(const Segmenter *segmenter, const Lexeme *lexeme) {
    Lexeme *copy = NEW(&segmenter->context->arena, Lexeme);
    *copy = *lexeme;
    return copy;
}

static bool is_reserved_word(const Token *token) {
    return token->form == FORM_WORD && *token->keyword && !token_has(token, TOKEN_PROPERTY);
}

static bool is_inflected(const Token *token) {
    return token->ending || token->is_prefixed;
}

static bool is_label_word(const Token *token) {
    return (token->form == FORM_WORD && !is_inflected(token)) || token->form == FORM_ORDINAL ||
           (token->form == FORM_LITERAL && ascii_is_digit(*token->text.bytes));
}

static bool is_capitalised(const Segmenter *segmenter, size_t index) {
    return index && ascii_is_upper(*segmenter->words[index].text.bytes);
}

// A label may hold signs, but a comma between two names does not make them one.
static const Lexeme *look_up(const Segmenter *segmenter, size_t start, size_t end) {
    static const Lexeme nothing;
    const Token *first = &segmenter->words[start];
    if (end == start + 1 && first->value && first->form != FORM_ORDINAL)
        return look_up_plainly(segmenter->dictionary, first->value->rdf->text);
    bool has_comma = false;
    for (size_t i = start; i < end; i++) {
        const Token *word = &segmenter->words[i];
        has_comma |= token_is_sign(word, ",;");
        bool may_end = token_is_sign(word, ")") || is_keyword(word, "'s");
        if (!is_label_word(word) &&
            !(word->form == FORM_SIGN && i > start && (i + 1 < end || may_end)))
            return &nothing;
    }
    const Lexeme *lexeme =
        look_up_phrase(segmenter->dictionary, text_between(segmenter, start, end));
    Senses names = lexeme->senses[SPEECH_NAME];
    bool ends_in_sign = segmenter->words[end - 1].form == FORM_SIGN;
    return (has_comma || ends_in_sign) && (!names.count || names.items[0].rank % 2) ? &nothing
                                                                                    : lexeme;
}

// Adds those of the names that are of one of the classes.
static void add_members(const Segmenter *segmenter, Senses *members, const Lexeme *noun,
                        const Lexeme *name) {
    Taxonomy *taxonomy = &segmenter->dictionary->taxonomy;
    Senses classes = noun->senses[SPEECH_NOUN];
    Senses names = name->senses[SPEECH_NAME];
    for (size_t i = 0; i < classes.count && !noun->is_plural; i++)
        for (size_t j = 0; j < names.count && classes.items[i].kind == SENSE_CLASS; j++) {
            Sense member = names.items[j];
            member.rank = RANK_DATA;
            if (member.kind == SENSE_NAME &&
                sorts_meet(sorts_of_name(taxonomy, member.entry),
                           sorts_of_class(taxonomy, classes.items[i].entry)))
                senses_add(segmenter->context, members, member);
        }
}

// "The boat Swift", "the Colorado river" and "the state of Texas".
static void add_classed_names(const Segmenter *segmenter, Senses *names, Segment segment,
                              bool has_article) {
    size_t start = segment.start;
    size_t end = segment.end;
    for (size_t length = 1; length <= LONGEST_CLASS && start + length < end; length++) {
        size_t name = start + length;
        name += has_article && name + 1 < end && is_keyword(&segmenter->words[name], "of");
        const Lexeme *before = look_up(segmenter, start, start + length);
        if (before->senses[SPEECH_NOUN].count && !is_reserved_word(&segmenter->words[name]))
            add_members(segmenter, names, before, look_up(segmenter, name, end));
        const Lexeme *after = look_up(segmenter, end - length, end);
        if (after->senses[SPEECH_NOUN].count && !is_reserved_word(&segmenter->words[start]))
            add_members(segmenter, names, after, look_up(segmenter, start, end - length));
    }
}

// Keywords are a name only where a capital shows it, as in "The Who".
static bool may_be_name(const Segmenter *segmenter, size_t start, size_t end) {
    for (size_t i = start; i < end; i++)
        if (!is_reserved_word(&segmenter->words[i]) && segmenter->words[i].form != FORM_SIGN)
            return true;
    return false;
}

static Senses names_of(const Segmenter *segmenter, Segment segment, bool has_article) {
    Senses names = {0};
    if (!may_be_name(segmenter, segment.start, segment.end))
        return names;
    senses_add_all(segmenter->context, &names,
                   look_up(segmenter, segment.start, segment.end)->senses[SPEECH_NAME], false, 0);
    add_classed_names(segmenter, &names, segment, has_article);
    return names;
}

static Lexeme *common_lexeme(const Segmenter *segmenter, Segment segment);

// In lower case, a common word comes before a name that is spelt as it is.
static bool prefers_name(const Segmenter *segmenter, Segment segment) {
    if (is_capitalised(segmenter, segment.start))
        return true;
    const Token *first = &segmenter->words[segment.start];
    bool is_keyword = segment.end == segment.start + 1 && (*first->keyword || first->number);
    Senses names = look_up(segmenter, segment.start, segment.end)->senses[SPEECH_NAME];
    bool is_defined = names.count && names.items[0].rank >= RANK_DEFINED;
    return (!is_keyword || is_defined) && !common_lexeme(segmenter, segment);
}

static bool is_noun_at(const Segmenter *segmenter, size_t index) {
    for (size_t end = index + 1; end <= segmenter->count && end <= index + LONGEST_CLASS; end++)
        if (lexeme_has_senses(look_up(segmenter, index, end), SPEECH_NOUN, SPEECH_RELATION))
            return true;
    return false;
}

// A name is an adjective before a noun, and after another name: "Springfield, Missouri".
static void add_modifier_senses(const Segmenter *segmenter, Lexeme *lexeme, Segment segment) {
    Tokens before = segmenter->result.tokens;
    before.count -= before.count > 1 && is_keyword(&before.items[before.count - 1], ",");
    bool follows_name = before.count && token_has(&before.items[before.count - 1], TOKEN_NAMESAKE);
    Senses names = lexeme->senses[SPEECH_NAME];
    if (follows_name || names.items[0].kind == SENSE_LITERAL || is_noun_at(segmenter, segment.end))
        lexeme->senses[SPEECH_ADJECTIVE] = modifier_senses(segmenter->dictionary, names);
}

static Lexeme *proper_lexeme(const Segmenter *segmenter, Segment segment) {
    Senses names = names_of(segmenter, segment, false);
    Segment rest = {segment.start + 1, segment.end, true};
    bool has_article = !names.count && rest.start < rest.end &&
                       is_keyword(&segmenter->words[segment.start], "the") &&
                       prefers_name(segmenter, rest);
    if (has_article)
        names = names_of(segmenter, rest, true);
    if (!names.count || (has_article && names.items[0].kind != SENSE_NAME))
        return NULL;
    Lexeme *lexeme = NEW(&segmenter->context->arena, Lexeme);
    lexeme->senses[SPEECH_NAME] = names;
    lexeme->has_article = has_article;
    if (!has_article)
        add_modifier_senses(segmenter, lexeme, segment);
    return lexeme;
}

// "Most expensive", "less expensive".
static Lexeme *graded_lexeme(const Segmenter *segmenter, size_t start, size_t end) {
    const Token *adverb = &segmenter->words[start];
    const Lexeme *adjective = look_up(segmenter, start + 1, end);
    if (!adjective->is_gradable || adjective->degree)
        return NULL;
    Lexeme *lexeme = NEW(&segmenter->context->arena, Lexeme);
    lexeme->senses[SPEECH_SCALE] = adjective->senses[SPEECH_SCALE];
    lexeme->is_gradable = true;
    lexeme->is_opposite = adjective->is_opposite != is_any(adverb, "least less ");
    lexeme->degree =
        is_any(adverb, "most least ") ? INFLECTION_SUPERLATIVE : INFLECTION_COMPARATIVE;
    return lexeme;
}

// A property such as "highest point" has an owner, and one only: in "has the highest point" and
// "the highest point of the states", "highest" ranks.
static bool ranks_instead(const Segmenter *segmenter, Segment segment) {
    const Token *words = segmenter->words;
    size_t before = segment.start - (segment.start && is_keyword(&words[segment.start - 1], "the"));
    if (before && is_any(&words[before - 1], "has have had having with "))
        return true;
    if (before == segment.start)
        return false;
    if (!is_any(&words[segment.end], "of in for ") || segment.end + 1 >= segmenter->count)
        return true;
    size_t owner = segment.end + 1;
    while (owner + 1 < segmenter->count && is_any(&words[owner], "all the "))
        owner++;
    return look_up(segmenter, owner, owner + 1)->is_plural;
}

// The word that the dictionary knows a keyword by.
static Text entry_word_of(const Token *token) {
    static const char words[][2][8] = {{"'s", "has"},
                                       {"without", "with"},
                                       {"where", "in"},
                                       {"before", "earlier"},
                                       {"after", "later"}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (is_keyword(token, words[i][0]))
            return text_of(words[i][1]);
    return TEXT("");
}

static bool is_role(Senses nouns) {
    return nouns.count && nouns.items[0].kind != SENSE_CLASS && !nouns.items[0].filler &&
           (nouns.items[0].kind == SENSE_PROPERTY || nouns.items[0].is_inverse);
}

// Between a subject and an object, as "knows" is in "Ann knows Bob".
static bool stands_as_verb(const Segmenter *segmenter, Segment segment) {
    Tokens before = segmenter->result.tokens;
    const Token *previous = before.count ? &before.items[before.count - 1] : NULL;
    const Token *next = &segmenter->words[segment.end];
    return previous &&
           (token_has(previous, TOKEN_NAME) || token_has(previous, TOKEN_VARIABLE) ||
            token_has(previous, TOKEN_CLASS) || is_any(previous, "who that ")) &&
           next->form != FORM_END && next->form != FORM_SIGN && !is_preposition(next->text) &&
           !is_any(next, "is are was were has have had do does did that who whose and or ");
}

// What the neighbours of a phrase rule out. NULL if nothing is left.
static Lexeme *in_context(const Segmenter *segmenter, Segment segment, Lexeme *lexeme) {
    const Token *first = &segmenter->words[segment.start];
    lexeme->senses[SPEECH_NAME] = (Senses){0};
    bool is_ranked =
        segment.end > segment.start + 1 && !lexeme->is_plural &&
        look_up(segmenter, segment.start, segment.start + 1)->degree & INFLECTION_SUPERLATIVE;
    if (is_ranked && lexeme->senses[SPEECH_RELATION].count && ranks_instead(segmenter, segment))
        return NULL;
    if (is_role(lexeme->senses[SPEECH_NOUN]) &&
        (is_ranked || is_keyword(&segmenter->words[segment.end], "of") ||
         (lexeme->senses[SPEECH_VERB].count && stands_as_verb(segmenter, segment))))
        lexeme->senses[SPEECH_NOUN] = (Senses){0};
    Text word = english_fold(&segmenter->context->arena, first->text);
    if (!segmenter->asks_when &&
        !(inflections_of(&segmenter->context->arena, word) & INFLECTION_PAST_PARTICIPLE))
        lexeme->senses[SPEECH_EVENT] = (Senses){0};
    return lexeme_has_senses(lexeme, SPEECH_NOUN, SPEECH_SCALE) ? lexeme : NULL;
}

static Lexeme *common_lexeme(const Segmenter *segmenter, Segment segment) {
    const Token *first = &segmenter->words[segment.start];
    bool is_single = segment.end == segment.start + 1;
    if (is_single && entry_word_of(first).length)
        return in_context(
            segmenter, segment,
            copy_of(segmenter, look_up_phrase(segmenter->dictionary, entry_word_of(first))));
    if (!is_single && is_any(first, "most least more less ")) {
        Lexeme *graded = graded_lexeme(segmenter, segment.start, segment.end);
        if (graded)
            return graded;
    }
    bool is_function_word =
        is_any(first, "has have had ") || is_preposition(text_of(first->keyword));
    const Lexeme *lexeme = look_up(segmenter, segment.start, segment.end);
    if (is_single ? is_reserved_word(first) && !is_function_word && !lexeme->is_gradable
                  : is_any(first, "a an the is are was were has have had "))
        return NULL;
    return first->value && is_single ? NULL
                                     : in_context(segmenter, segment, copy_of(segmenter, lexeme));
}

bool is_built_in_noun(const Token *token) {
    return is_any(token, "lang language datatype length uppercase lowercase year month day hours "
                         "minutes seconds timezone ");
}

static void remove_class(Token *token, TokenClass class) {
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

static Token token_of(const Segmenter *segmenter, Segment segment, const Lexeme *lexeme) {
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
static Token inflected_token(const Segmenter *segmenter, Token token) {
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

static const VocabularyEntry *entry_of_iri(const Segmenter *segmenter, const Token *token) {
    Context *context = segmenter->context;
    const Prologue *prologue = &segmenter->dictionary->program->prologue;
    if (token->form == FORM_PREFIXED_NAME &&
        !prologue_find(prologue, (Text){token->stem.bytes, text_find(token->stem, ':')}))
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

// The token for a word, a sign or a literal that is in no phrase.
static Token lone_token(Segmenter *segmenter, size_t index) {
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
    else if (token.form == FORM_WORD && is_inflected(&token))
        token = inflected_token(segmenter, token);
    if (token.form == FORM_WORD && !token.lexeme && (*token.keyword || token.number) &&
        !is_built_in_noun(&token) && !is_lone_capital(&token))
        remove_parts_of_speech(&token);
    add_if(&token, TOKEN_VERB,
           !token.lexeme && !*token.keyword && token_has(&token, TOKEN_PROPERTY));
    return token;
}

bool is_unknown_word(const Token *token) {
    bool is_called = token[1].span.start == token->span.end && is_keyword(token + 1, "(");
    return token->form == FORM_WORD && !token->lexeme && !*token->keyword && !token->number &&
           !is_lone_capital(token) && !is_called;
}

static bool is_banned(const Segmenter *segmenter, Segment segment) {
    for (size_t i = 0; i < segmenter->banned.count; i++) {
        Segment banned = segmenter->banned.items[i];
        if (banned.start == segment.start && banned.end == segment.end &&
            banned.is_proper == segment.is_proper)
            return true;
    }
    return false;
}

static Lexeme *lexeme_of(const Segmenter *segmenter, Segment segment) {
    const Token *first = &segmenter->words[segment.start];
    if (is_banned(segmenter, segment) || (first->value && segment.end == segment.start + 1))
        return NULL;
    return (segment.is_proper ? proper_lexeme : common_lexeme)(segmenter, segment);
}

// The lexeme of the longest phrase that starts at `segment->start`, or NULL.
static Lexeme *longest_phrase(Segmenter *segmenter, Segment *segment) {
    size_t most = segment->start + LONGEST_PHRASE;
    for (segment->end = most < segmenter->count ? most : segmenter->count;
         segment->end > segment->start; segment->end--) {
        spend(segmenter->context, 1, segmenter->words[segment->start].span);
        Lexeme *proper = lexeme_of(segmenter, (Segment){segment->start, segment->end, true});
        Lexeme *common = lexeme_of(segmenter, (Segment){segment->start, segment->end, false});
        if (!proper && !common)
            continue;
        bool is_single = segment->end == segment->start + 1;
        segment->is_proper = proper && prefers_name(segmenter, *segment);
        segment->is_proper |= !common && (!is_single || is_banned(segmenter, *segment));
        bool is_keyword = is_single && *segmenter->words[segment->start].keyword;
        if (!is_single || (proper && (common || is_keyword)))
            PUSH(&segmenter->context->arena, segmenter->result.choices, *segment);
        return segment->is_proper ? proper : common;
    }
    return NULL;
}

// In "for which company does Ann work", "work" means "work for", and "for" means nothing more.
static Lexeme *fronted_verb(Segmenter *segmenter, size_t index) {
    Arena *arena = &segmenter->context->arena;
    const Token *verb = &segmenter->words[index];
    if (!segmenter->prepositions || !is_label_word(verb) || is_reserved_word(verb))
        return NULL;
    Lexeme *lexeme = NEW(arena, Lexeme);
    for (Text rest = text_of(segmenter->prepositions); rest.length;) {
        Text preposition = text_split(&rest, ' ');
        if (text_equal(verb[1].text, preposition))
            return NULL;
        const Lexeme *whole =
            look_up_phrase(segmenter->dictionary,
                           text_join(arena, text_join(arena, verb->text, TEXT(" ")), preposition));
        for (size_t part = SPEECH_VERB; part <= SPEECH_PARTICIPLE; part++)
            senses_add_all(segmenter->context, &lexeme->senses[part], whole->senses[part], false,
                           0);
    }
    if (!lexeme_has_senses(lexeme, SPEECH_VERB, SPEECH_PARTICIPLE))
        return NULL;
    Token *fronted = &segmenter->result.tokens.items[segmenter->fronted];
    remove_class(fronted, TOKEN_PARTICIPLE);
    set_add(&fronted->terminals, TOKEN_FRONTED);
    fronted->lexeme = fronted->lexeme ? fronted->lexeme : NEW(arena, Lexeme);
    segmenter->prepositions = NULL;
    return lexeme;
}

static void note_fronting(Segmenter *segmenter, Segment segment) {
    Arena *arena = &segmenter->context->arena;
    const Token *word = &segmenter->words[segment.start];
    Text folded = english_fold(arena, word->text);
    bool asks_where = is_keyword(word, "where") && is_any(word + 1, "is are was were do does did ");
    if (segment.end > segment.start + 1 ||
        !(asks_where || (is_preposition(folded) && is_any(word + 1, "which what whom whose how "))))
        return;
    segmenter->fronted = segmenter->result.tokens.count;
    segmenter->prepositions = asks_where ? "in at" : folded.bytes;
}

static bool is_glossed(const Sense *sense, Senses meant, bool is_inverse) {
    for (size_t i = 0; i < meant.count; i++)
        if (sense->kind == SENSE_PROPERTY && sense->entry == meant.items[i].entry &&
            sense->is_inverse == is_inverse)
            return true;
    return false;
}

static Senses properties_named(const Segmenter *segmenter, size_t start, size_t end) {
    Senses senses = {0};
    Form form = segmenter->words[start].form;
    const VocabularyEntry *entry =
        end == start + 1 && (form == FORM_IRI || form == FORM_PREFIXED_NAME)
            ? entry_of_iri(segmenter, &segmenter->words[start])
            : NULL;
    const Lexeme *lexeme =
        entry ? lexeme_of_entry(segmenter->dictionary, entry)
              : look_up_plainly(segmenter->dictionary, text_between(segmenter, start, end));
    for (size_t part = SPEECH_RELATION; part <= SPEECH_PARTICIPLE; part++)
        senses_add_all(segmenter->context, &senses, lexeme->senses[part], false, 0);
    return senses;
}

// "(by area)" or "(by inverse capital)" after a word says which property it stands for. Returns the
// place after any such gloss. One that fits no sense is left in the sentence, which then fails.
static size_t take_gloss(const Segmenter *segmenter, Lexeme *lexeme, size_t start) {
    const Token *words = segmenter->words;
    if (!is_keyword(&words[start], "(") || !is_keyword(&words[start + 1], "by"))
        return start;
    bool is_inverse = text_equal(words[start + 2].text, TEXT("inverse"));
    size_t first = start + 2 + is_inverse;
    size_t end = first;
    while (end < segmenter->count && end < first + LONGEST_PHRASE && !is_keyword(&words[end], ")"))
        end++;
    if (end == first || !is_keyword(&words[end], ")"))
        return start;
    Senses meant = properties_named(segmenter, first, end);
    Lexeme glossed = *lexeme;
    for (size_t part = SPEECH_NOUN; part < SPEECH_COUNT; part++) {
        glossed.senses[part] = (Senses){0};
        for (size_t i = 0; i < lexeme->senses[part].count; i++)
            if (is_glossed(&lexeme->senses[part].items[i], meant, is_inverse)) {
                senses_add(segmenter->context, &glossed.senses[part],
                           lexeme->senses[part].items[i]);
                glossed.has_gloss = true;
            }
    }
    *lexeme = glossed.has_gloss ? glossed : *lexeme;
    return glossed.has_gloss ? end + 1 : start;
}

// "The population in Boston" and "the capital for Texas" have an owner, as with "of".
static void allow_owner(const Segmenter *segmenter, Token *token) {
    Tokens before = segmenter->result.tokens;
    const char *keyword = token->keyword;
    if (before.count && token_has(&before.items[before.count - 1], TOKEN_PROPERTY) &&
        before.items[before.count - 1].lexeme && is_any(token, "in for "))
        add_keyword(token, TEXT("of"));
    token->keyword = keyword;
}

// Returns the place after the token that it adds.
static size_t add_token(Segmenter *segmenter, size_t start) {
    Segment segment = {start, start + 1, false};
    Lexeme *lexeme = fronted_verb(segmenter, start);
    if (!lexeme && !is_inflected(&segmenter->words[start]))
        lexeme = longest_phrase(segmenter, &segment);
    if (!lexeme)
        segment.end = start + 1;
    size_t end = lexeme ? take_gloss(segmenter, lexeme, segment.end) : segment.end;
    Token token = lexeme ? token_of(segmenter, segment, lexeme) : lone_token(segmenter, start);
    note_fronting(segmenter, segment);
    allow_owner(segmenter, &token);
    set_add(&token.terminals, TOKEN_KNOWN);
    PUSH(&segmenter->context->arena, segmenter->result.tokens, token);
    return end;
}

static Segmenter segmenter_for(Dictionary *dictionary, Tokens words) {
    Segmenter segmenter = {dictionary, dictionary->context, words.items, words.count - 1,
                           .asks_when = false};
    for (size_t i = 0; i < words.count; i++)
        segmenter.asks_when |= is_any(&words.items[i], "when year ");
    return segmenter;
}

Segmentation segment_sentence(Dictionary *dictionary, Tokens words, Segments banned) {
    Segmenter segmenter = segmenter_for(dictionary, words);
    segmenter.banned = banned;
    for (size_t start = 0; start < words.count;)
        start = add_token(&segmenter, start);
    for (size_t i = 0; i + 1 < segmenter.result.tokens.count; i++)
        segmenter.result.unknown_count += is_unknown_word(&segmenter.result.tokens.items[i]);
    return segmenter.result;
}

const Lexeme *lexeme_of_phrase(Dictionary *dictionary, Tokens words) {
    Segmenter segmenter = segmenter_for(dictionary, words);
    Segment segment = {0, segmenter.count, true};
    size_t start = segmenter.count > 1 && is_any(words.items, "a an the ");
    const Token *word = &words.items[start];
    const VocabularyEntry *entry =
        segmenter.count == start + 1 && (word->form == FORM_IRI || word->form == FORM_PREFIXED_NAME)
            ? entry_of_iri(&segmenter, word)
            : NULL;
    if (entry)
        return lexeme_of_entry(dictionary, entry);
    Lexeme *lexeme = copy_of(&segmenter, look_up(&segmenter, start, segmenter.count));
    segment.start = start;
    lexeme->senses[SPEECH_NAME] = names_of(&segmenter, segment, start > 0);
    return lexeme;
}
