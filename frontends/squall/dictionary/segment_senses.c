// What some words in a row may mean, as a name or as a common word, between their neighbours.
#include "frontends/squall/dictionary/segmenter.h"

enum { LONGEST_CLASS = 3 }; // in words

Text text_between(const Segmenter *segmenter, size_t start, size_t end) {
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

static bool is_capitalised(const Segmenter *segmenter, size_t index) {
    return index && ascii_is_upper(*segmenter->words[index].text.bytes);
}

// A label may hold signs, but a comma between two names does not make them one.
const Lexeme *look_up_words(const Segmenter *segmenter, size_t start, size_t end) {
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
    for (size_t i = 0; i < classes.count; i++)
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
        const Lexeme *before = look_up_words(segmenter, start, start + length);
        if (before->senses[SPEECH_NOUN].count && !before->is_plural &&
            !is_reserved_word(&segmenter->words[name]))
            add_members(segmenter, names, before, look_up_words(segmenter, name, end));
        const Lexeme *after = look_up_words(segmenter, end - length, end);
        if (after->senses[SPEECH_NOUN].count && !after->is_plural &&
            !is_reserved_word(&segmenter->words[start]))
            add_members(segmenter, names, after, look_up_words(segmenter, start, end - length));
    }
}

// Keywords are a name only where a capital shows it, as in "The Who".
static bool may_be_name(const Segmenter *segmenter, size_t start, size_t end) {
    for (size_t i = start; i < end; i++)
        if (!is_reserved_word(&segmenter->words[i]) && segmenter->words[i].form != FORM_SIGN)
            return true;
    return false;
}

Senses names_of(const Segmenter *segmenter, Segment segment, bool has_article) {
    Senses names = {0};
    if (!may_be_name(segmenter, segment.start, segment.end))
        return names;
    senses_add_all(segmenter->context, &names,
                   look_up_words(segmenter, segment.start, segment.end)->senses[SPEECH_NAME], false,
                   0);
    add_classed_names(segmenter, &names, segment, has_article);
    return names;
}

// In lower case, a common word comes before a name that is spelt as it is.
bool prefers_name(const Segmenter *segmenter, Segment segment) {
    if (is_capitalised(segmenter, segment.start))
        return true;
    const Token *first = &segmenter->words[segment.start];
    bool is_keyword = segment.end == segment.start + 1 && (*first->keyword || first->number);
    Senses names = look_up_words(segmenter, segment.start, segment.end)->senses[SPEECH_NAME];
    bool is_defined = names.count && names.items[0].rank >= RANK_DEFINED;
    return (!is_keyword || is_defined) && !common_lexeme(segmenter, segment);
}

static bool is_noun_at(const Segmenter *segmenter, size_t index) {
    for (size_t end = index + 1; end <= segmenter->count && end <= index + LONGEST_CLASS; end++)
        if (lexeme_has_senses(look_up_words(segmenter, index, end), SPEECH_NOUN, SPEECH_RELATION))
            return true;
    return false;
}

// A string, or a thing such as "Dry" of which the data says nothing more.
static bool is_mere_value(Dictionary *dictionary, const Sense *name) {
    if (name->kind == SENSE_LITERAL)
        return true;
    SortPair given = {sorts_of_name(&dictionary->taxonomy, name->entry),
                      dictionary->taxonomy.anything};
    VocabularyEntries properties =
        name->entry->classes.count
            ? vocabulary_entries(dictionary->context, dictionary->vocabulary, ROLE_PROPERTY)
            : name->entry->as_subject;
    for (size_t i = 0; i < properties.count; i++)
        if (may_link(properties.items[i]) &&
            sorts_shown_linked(&dictionary->taxonomy, properties.items[i], given).subject)
            return false;
    return true;
}

// A name is an adjective before a noun, and after another name: "Springfield, Missouri". A mere
// value is one anywhere, and in "a red colour" it is the colour itself.
static void add_modifier_senses(const Segmenter *segmenter, Lexeme *lexeme, Segment segment) {
    Tokens before = segmenter->result.tokens;
    before.count -= before.count > 1 && is_keyword(&before.items[before.count - 1], ",");
    bool follows_name = before.count && token_has(&before.items[before.count - 1], TOKEN_NAMESAKE);
    bool precedes_noun = is_noun_at(segmenter, segment.end);
    Senses names = lexeme->senses[SPEECH_NAME];
    bool is_value = is_mere_value(segmenter->dictionary, names.items);
    Senses namesakes = {0}; // "Colorado rivers" may be those that have the name
    if (precedes_noun && look_up_words(segmenter, segment.end, segment.end + 1)->is_plural)
        add_members(segmenter, &namesakes, look_up_words(segmenter, segment.end, segment.end + 1),
                    lexeme);
    if ((follows_name || precedes_noun || is_value) && !namesakes.count)
        lexeme->senses[SPEECH_ADJECTIVE] = modifier_senses(segmenter->dictionary, names);
    if (precedes_noun && is_value)
        senses_add_all(segmenter->context, &lexeme->senses[SPEECH_ADJECTIVE], names, false, 0);
}

Lexeme *proper_lexeme(const Segmenter *segmenter, Segment segment) {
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
    const Lexeme *adjective = look_up_words(segmenter, start + 1, end);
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
    return look_up_words(segmenter, owner, owner + 1)->is_plural;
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

// The word after the segment, and after any gloss of it.
static const Token *word_after(const Segmenter *segmenter, Segment segment) {
    const Token *next = &segmenter->words[segment.end];
    if (!is_keyword(next, "(") || !is_keyword(next + 1, "by"))
        return next;
    for (size_t i = 2; i <= LONGEST_PHRASE && next[i].form != FORM_END; i++)
        if (is_keyword(&next[i], ")"))
            return &next[i + 1];
    return next;
}

// Between a subject and an object, as "knows" is in "Ann knows Bob".
static bool stands_as_verb(const Segmenter *segmenter, Segment segment) {
    Tokens before = segmenter->result.tokens;
    const Token *previous = before.count ? &before.items[before.count - 1] : NULL;
    const Token *next = word_after(segmenter, segment);
    return previous &&
           (token_has(previous, TOKEN_NAME) || token_has(previous, TOKEN_VARIABLE) ||
            token_has(previous, TOKEN_CLASS) || is_any(previous, "who that ")) &&
           next->form != FORM_END && next->form != FORM_SIGN && !is_preposition(next->text) &&
           !is_any(next, "is are was were has have had do does did that who whose and or ");
}

// "Which books are cited?" by anything, and "Which orders were shipped?" on any date.
static void add_bare_passive(const Segmenter *segmenter, Segment segment, Lexeme *lexeme) {
    const Token *next = word_after(segmenter, segment);
    if (segment.end > segment.start + 1 || !segment.start || segmenter->asks_when ||
        lexeme->senses[SPEECH_ADJECTIVE].count ||
        !is_any(&segmenter->words[segment.start - 1], "is are was were been not ") ||
        !(next->form == FORM_END || token_is_sign(next, "?")))
        return;
    bool is_event = lexeme->senses[SPEECH_EVENT].count;
    lexeme->senses[SPEECH_ADJECTIVE] = (Senses){0};
    if (is_event || !lexeme->senses[SPEECH_RELATION].count)
        senses_add_all(segmenter->context, &lexeme->senses[SPEECH_ADJECTIVE],
                       lexeme->senses[is_event ? SPEECH_EVENT : SPEECH_VERB], !is_event, 0);
}

// What the neighbours of a phrase rule out. NULL if nothing is left.
static Lexeme *in_context(const Segmenter *segmenter, Segment segment, Lexeme *lexeme) {
    const Token *first = &segmenter->words[segment.start];
    lexeme->senses[SPEECH_NAME] = (Senses){0};
    bool is_ranked =
        segment.end > segment.start + 1 && !lexeme->is_plural &&
        look_up_words(segmenter, segment.start, segment.start + 1)->degree & INFLECTION_SUPERLATIVE;
    if (is_ranked && lexeme->senses[SPEECH_RELATION].count && ranks_instead(segmenter, segment))
        return NULL;
    if (lexeme->is_role &&
        (is_ranked || is_keyword(word_after(segmenter, segment), "of") ||
         (lexeme->senses[SPEECH_VERB].count && stands_as_verb(segmenter, segment))))
        lexeme->senses[SPEECH_NOUN] = (Senses){0};
    Text word = english_fold(&segmenter->context->arena, first->text);
    if (inflections_of(&segmenter->context->arena, word) & INFLECTION_PAST_PARTICIPLE)
        add_bare_passive(segmenter, segment, lexeme);
    else if (!segmenter->asks_when)
        lexeme->senses[SPEECH_EVENT] = (Senses){0};
    return lexeme_has_senses(lexeme, SPEECH_NOUN, SPEECH_SCALE) ? lexeme : NULL;
}

Lexeme *common_lexeme(const Segmenter *segmenter, Segment segment) {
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
    const Lexeme *lexeme = look_up_words(segmenter, segment.start, segment.end);
    if (is_single ? is_reserved_word(first) && !is_function_word && !lexeme->is_gradable
                  : is_any(first, "a an the is are was were ") ||
                        (is_any(first, "has have had ") &&
                         !is_preposition(segmenter->words[segment.end - 1].text)))
        return NULL;
    return first->value && is_single ? NULL
                                     : in_context(segmenter, segment, copy_of(segmenter, lexeme));
}
