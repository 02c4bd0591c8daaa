// Cuts a sentence into the longest phrases that the dictionary knows, from left to right.
#include "frontends/squall/dictionary/segmenter.h"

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

// The senses of the words together with the preposition that waits, unless that follows them too.
static Lexeme *with_preposition(const Segmenter *segmenter, Segment verb) {
    Arena *arena = &segmenter->context->arena;
    Lexeme *lexeme = NEW(arena, Lexeme);
    Text words = text_between(segmenter, verb.start, verb.end);
    for (Text rest = text_of(segmenter->prepositions); rest.length;) {
        Text preposition = text_split(&rest, ' ');
        if (text_equal(segmenter->words[verb.end].text, preposition))
            return NULL;
        const Lexeme *whole = look_up_phrase(
            segmenter->dictionary,
            text_format(arena, "%.*s %.*s", TEXT_ARGUMENTS(words), TEXT_ARGUMENTS(preposition)));
        for (size_t part = SPEECH_VERB; part <= SPEECH_PARTICIPLE; part++)
            senses_add_all(segmenter->context, &lexeme->senses[part], whole->senses[part], false,
                           0);
    }
    return lexeme_has_senses(lexeme, SPEECH_VERB, SPEECH_PARTICIPLE) ? lexeme : NULL;
}

// In "for which company does Ann work", "work" means "work for", and "for" means nothing more.
static Lexeme *fronted_verb(Segmenter *segmenter, Segment *segment) {
    enum { LONGEST_VERB = 5 };
    const Token *first = &segmenter->words[segment->start];
    if (!segmenter->prepositions || (is_reserved_word(first) && !is_any(first, "has have had ")))
        return NULL;
    for (Segment verb = *segment;
         verb.end <= verb.start + LONGEST_VERB && is_label_word(&segmenter->words[verb.end - 1]);
         verb.end++) {
        Lexeme *lexeme = with_preposition(segmenter, verb);
        if (!lexeme)
            continue;
        Token *fronted = &segmenter->result.tokens.items[segmenter->fronted];
        remove_class(fronted, TOKEN_PARTICIPLE);
        set_add(&fronted->terminals, TOKEN_FRONTED);
        fronted->lexeme =
            fronted->lexeme ? fronted->lexeme : NEW(&segmenter->context->arena, Lexeme);
        segmenter->prepositions = NULL;
        *segment = verb;
        return lexeme;
    }
    return NULL;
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
    const VocabularyEntry *entry =
        end == start + 1 ? entry_of_iri(segmenter, &segmenter->words[start]) : NULL;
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
    bool is_inverse = TEXT_IS(words[start + 2].text, "inverse");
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
    Lexeme *lexeme = fronted_verb(segmenter, &segment);
    if (!lexeme && !is_hyphenated(&segmenter->words[start]))
        lexeme = longest_phrase(segmenter, &segment);
    if (!lexeme)
        segment.end = start + 1;
    size_t end = lexeme ? take_gloss(segmenter, lexeme, segment.end) : segment.end;
    Token token =
        lexeme ? token_of_segment(segmenter, segment, lexeme) : lone_token(segmenter, start);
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
        segmenter.asks_when |=
            is_keyword(&words.items[i], "when") || (i && is_keyword(&words.items[i], "year") &&
                                                    is_any(&words.items[i - 1], "which what "));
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
        segmenter.count == start + 1 ? entry_of_iri(&segmenter, word) : NULL;
    if (entry)
        return lexeme_of_entry(dictionary, entry);
    Lexeme *lexeme = NEW(&dictionary->context->arena, Lexeme);
    *lexeme = *look_up_words(&segmenter, start, segmenter.count);
    segment.start = start;
    lexeme->senses[SPEECH_NAME] = names_of(&segmenter, segment, start > 0);
    return lexeme;
}
