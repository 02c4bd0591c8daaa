// The senses that English derives from a vocabulary's words: "cited by" from "cites", "manages"
// from "manager", "born" from "birth date", and a link between two classes from "in" or "has".
#include "frontends/squall/dictionary/lookup.h"

typedef struct {
    Dictionary *dictionary;
    Arena *arena;
    Lexeme *lexeme;
    Text words;    // folded
    Lemmas lemmas; // of its first word
} Derivation;

// A property that gives the time or the place of something that happened to its subject.
typedef struct {
    Text word; // "birth"; empty if its label has no such single word
    const VocabularyEntry *property;
    bool is_time;
} Event;

typedef struct EventList {
    Event *items;
    size_t count, capacity;
} EventList;

static void add(const Derivation *derivation, PartOfSpeech part, Sense sense) {
    senses_add(derivation->dictionary->context, &derivation->lexeme->senses[part], sense);
}

static Senses plain_senses(const Derivation *derivation, Text start, const char *end,
                           PartOfSpeech part) {
    Text phrase = text_join(derivation->arena, start, text_of(end));
    return look_up_plainly(derivation->dictionary, phrase)->senses[part];
}

// Takes those of the senses that are properties with values of these sorts.
static void derive(const Derivation *derivation, PartOfSpeech part, Senses senses, bool inverts,
                   const Sorts *values) {
    for (size_t i = 0; i < senses.count; i++) {
        Sense sense = senses.items[i];
        if (sense.kind == SENSE_PROPERTY &&
            property_has_values(derivation->dictionary, sense.entry, values))
            add(derivation, part,
                (Sense){SENSE_PROPERTY, RANK_DERIVED, sense.entry,
                        .is_inverse = sense.is_inverse != inverts});
    }
}

// "X manages Y" where Y's manager is X, and "X directs Y" where Y is directed by X.
static void derive_verb(const Derivation *derivation, Lemma lemma) {
    const Sorts *things = derivation->dictionary->taxonomy.resources;
    PartOfSpeech part = lemma.inflections & INFLECTION_ING ? SPEECH_PARTICIPLE : SPEECH_VERB;
    Text gerund = english_inflect(derivation->arena, lemma.base, INFLECTION_ING);
    Text stem = {gerund.bytes, gerund.length - strlen("ing")};
    if (lemma.inflections & (INFLECTION_COMPARATIVE | INFLECTION_SUPERLATIVE) || stem.length < 3)
        return;
    derive(derivation, part, plain_senses(derivation, stem, "er", SPEECH_RELATION), true, things);
    derive(derivation, part, plain_senses(derivation, stem, "or", SPEECH_RELATION), true, things);
    Text participle = english_inflect(derivation->arena, lemma.base, INFLECTION_PAST_PARTICIPLE);
    derive(derivation, part, plain_senses(derivation, participle, " by", SPEECH_PARTICIPLE), true,
           things);
}

// "The owner of X" where someone owns X, or X is owned by someone.
static void derive_doer(const Derivation *derivation, Text noun) {
    if (noun.length < 5 || !(text_ends_with(noun, TEXT("er")) || text_ends_with(noun, TEXT("or"))))
        return;
    Text stem = {noun.bytes, noun.length - strlen("er")};
    Senses verbs = plain_senses(derivation, stem, "ing", SPEECH_PARTICIPLE);
    for (size_t i = 0; i < verbs.count; i++) // a label without "s" may be a noun, as "design" is
        if (verbs.items[i].entry && text_ends_with(verbs.items[i].entry->label, TEXT("s")))
            derive(derivation, SPEECH_RELATION, (Senses){&verbs.items[i], 1, 1}, true,
                   derivation->dictionary->taxonomy.resources);
    derive(derivation, SPEECH_RELATION, plain_senses(derivation, stem, "ing by", SPEECH_PARTICIPLE),
           false, derivation->dictionary->taxonomy.resources);
}

// "Cats", where a thing's kind is the string "cat".
static void derive_kind(const Derivation *derivation, Text noun) {
    Senses values = plain_senses(derivation, noun, "", SPEECH_NAME);
    for (const Sense *value = values.items; value && value < values.items + values.count; value++)
        if (value->kind == SENSE_LITERAL && value->entry &&
            is_listed(last_word(english_fold(derivation->arena, value->entry->label)),
                      "breed category class job kind occupation position profession role species "
                      "type"))
            add(derivation, SPEECH_NOUN,
                (Sense){SENSE_PROPERTY, RANK_DERIVED, value->entry, .filler = value});
}

static void derive_noun(const Derivation *derivation, Lemma lemma) {
    Taxonomy *taxonomy = &derivation->dictionary->taxonomy;
    bool had_senses = lexeme_has_senses(derivation->lexeme, SPEECH_NOUN, SPEECH_RELATION);
    derive(derivation, SPEECH_RELATION,
           plain_senses(derivation, lemma.base, " of", SPEECH_PARTICIPLE), true,
           taxonomy->resources);
    derive_doer(derivation, lemma.base);
    if (!derivation->lexeme->senses[SPEECH_NOUN].count)
        derive_kind(derivation, lemma.base);
    if (lemma.inflections) { // "pages", for "number of pages" and "page count"
        const Sorts *numbers = sorts_basic(taxonomy, BASICS_NUMBER);
        const char *plural = derivation->words.bytes;
        Senses senses[] = {plain_senses(derivation, TEXT("number of "), plural, SPEECH_RELATION),
                           plain_senses(derivation, TEXT("num "), plural, SPEECH_RELATION),
                           plain_senses(derivation, lemma.base, " count", SPEECH_RELATION)};
        for (size_t i = 0; i < COUNT_OF(senses); i++)
            derive(derivation, SPEECH_RELATION, senses[i], false, numbers);
    }
    derivation->lexeme->is_plural |=
        lemma.inflections && !had_senses &&
        lexeme_has_senses(derivation->lexeme, SPEECH_NOUN, SPEECH_RELATION);
}

// The one word of the label besides these, or else nothing.
static Text word_besides(Text label, const char *fillers) {
    Text found = TEXT("");
    while (label.length) {
        Text word = text_split(&label, ' ');
        if (is_listed(word, fillers) || is_listed(word, "at has in is of on was"))
            continue;
        if (found.length)
            return TEXT("");
        found = word;
    }
    return found;
}

static const EventList *events_of(Dictionary *dictionary) {
    Context *context = dictionary->context;
    if (dictionary->events)
        return dictionary->events;
    EventList *events = dictionary->events = NEW(&context->arena, EventList);
    const Sorts *times = sorts_basic(&dictionary->taxonomy, BASICS_TIME);
    VocabularyEntries properties =
        vocabulary_entries(context, dictionary->vocabulary, ROLE_PROPERTY);
    for (size_t i = 0; i < properties.count; i++) {
        const VocabularyEntry *property = properties.items[i];
        Text label = english_fold(&context->arena, property->label);
        bool is_time = property->kinds & (KINDS_MOMENT | KIND_INTEGER | KIND_OTHER) &&
                       property_has_values(dictionary, property, times);
        Text word = word_besides(label, is_time ? "date day time year" : "location place");
        if (is_time || strstr(label.bytes, "place") || strstr(label.bytes, "location"))
            PUSH(&context->arena, *events, ((Event){word, property, is_time}));
    }
    return events;
}

// Whether the noun names what the verb does: "founding" and "found", "creation" and "create".
static bool names_event(Arena *arena, Text noun, Text verb) {
    static const char irregular[][2][16] = {{"born", "birth birthday"},
                                            {"die", "death"},
                                            {"marry", "marriage wedding"},
                                            {"publish", "publication"},
                                            {"modify", "modification"},
                                            {"expire", "expiry"},
                                            {"sell", "sale"}};
    for (size_t i = 0; i < COUNT_OF(irregular); i++)
        if (text_equal(verb, text_of(irregular[i][0])) && is_listed(noun, irregular[i][1]))
            return true;
    Lemmas lemmas = english_lemmas(arena, noun);
    for (size_t i = 0; i < lemmas.count; i++)
        if (text_equal(lemmas.items[i].base, verb))
            return true;
    verb.length -= text_ends_with(verb, TEXT("e"));
    return verb.length > 3 && text_starts_with(noun, verb) &&
           is_listed(text_slice(noun, verb.length, noun.length), "al ation ement ion ment ure y");
}

static void derive_events(const Derivation *derivation, PartOfSpeech part) {
    const EventList *events = events_of(derivation->dictionary);
    for (size_t i = 0; i < events->count; i++) {
        const Event *event = &events->items[i];
        Sense sense = {SENSE_PROPERTY, RANK_DERIVED, event->property, .is_exact = false};
        if (event->is_time && is_listed(derivation->words, "date dates"))
            add(derivation, SPEECH_RELATION, sense);
        for (size_t j = 0; j < derivation->lemmas.count && event->word.length; j++)
            if (event->is_time == (part == SPEECH_EVENT) &&
                names_event(derivation->arena, event->word, derivation->lemmas.items[j].base))
                add(derivation, part, sense);
    }
}

// "In", "of", "with" and "has" may be any property, either way round; but "in" does not turn
// "located in" around. Another preposition must end the property's label.
static void derive_links(const Derivation *derivation, PartOfSpeech part) {
    Dictionary *dictionary = derivation->dictionary;
    Text word = derivation->words;
    bool is_general = is_listed(word, "in of with has have had having");
    VocabularyEntries properties =
        vocabulary_entries(dictionary->context, dictionary->vocabulary, ROLE_PROPERTY);
    for (size_t i = 0; i < properties.count; i++) {
        Sense sense = {SENSE_PROPERTY, RANK_LINK, properties.items[i], .is_guessed = true};
        if (!may_link(sense.entry))
            continue;
        Text ending = last_word(english_fold(derivation->arena, sense.entry->label));
        if (is_general || text_equal(ending, word) ||
            (is_listed(word, "from on") && sense.entry->kinds & KINDS_LITERAL))
            add(derivation, part, sense);
        sense.is_inverse = true;
        if (is_general && !(TEXT_IS(word, "in") && is_preposition(ending)))
            add(derivation, part, sense);
    }
}

// "With" and "of" follow the user's definition of "has".
static void derive_function_word(const Derivation *derivation) {
    Text word = derivation->words;
    if (is_listed(word, "with of"))
        senses_add_all(derivation->dictionary->context,
                       &derivation->lexeme->senses[SPEECH_PARTICIPLE],
                       plain_senses(derivation, TEXT("has"), "", SPEECH_VERB), TEXT_IS(word, "of"),
                       RANK_DERIVED);
    derive_links(derivation, is_listed(word, "has have had") ? SPEECH_VERB : SPEECH_PARTICIPLE);
}

// "Which author": whatever is the author of something. "Starring" and "joined" name no such thing.
static void derive_roles(const Derivation *derivation) {
    Senses *senses = derivation->lexeme->senses;
    bool is_event =
        senses[SPEECH_EVENT].count &&
        inflections_of(derivation->arena, derivation->words) & INFLECTION_PAST_PARTICIPLE;
    derivation->lexeme->is_role =
        !senses[SPEECH_NOUN].count && !senses[SPEECH_PARTICIPLE].count && !is_event;
    if (derivation->lexeme->is_role)
        senses_add_all(derivation->dictionary->context, &senses[SPEECH_NOUN],
                       senses[SPEECH_RELATION], true, 0);
}

static void derive_word(const Derivation *derivation) {
    for (size_t i = 0; i < derivation->lemmas.count; i++) {
        Lemma lemma = derivation->lemmas.items[i];
        derive_verb(derivation, lemma);
        if (!lemma.inflections || lemma.inflections & INFLECTION_PLURAL)
            derive_noun(derivation, lemma);
    }
    derive_events(derivation, SPEECH_EVENT);
}

// "Known by" turns "knows" around, and "born in" gives the place of birth.
static void derive_phrase(const Derivation *derivation) {
    Text preposition = last_word(derivation->words);
    Text verb = {derivation->words.bytes, derivation->words.length - preposition.length - 1};
    if (!is_preposition(preposition) && verb.length == first_word(verb).length) { // "team leader"
        const Sorts *things = derivation->dictionary->taxonomy.resources;
        derive(derivation, SPEECH_RELATION,
               plain_senses(derivation, derivation->words, " of", SPEECH_PARTICIPLE), true, things);
        derive(derivation, SPEECH_RELATION,
               plain_senses(derivation, derivation->words, " for", SPEECH_PARTICIPLE), true,
               things);
    }
    if (!(inflections_of(derivation->arena, first_word(verb)) & INFLECTION_PAST_PARTICIPLE))
        return;
    if (TEXT_IS(preposition, "by"))
        senses_add_all(
            derivation->dictionary->context, &derivation->lexeme->senses[SPEECH_PARTICIPLE],
            look_up_phrase(derivation->dictionary, verb)->senses[SPEECH_VERB], true, RANK_DEFINED);
    if (is_listed(preposition, "in at") && verb.length == first_word(verb).length) {
        derive_events(derivation, SPEECH_PARTICIPLE);
        derive_events(derivation, SPEECH_VERB);
    }
}

const Lexeme *look_up_phrase(Dictionary *dictionary, Text phrase) {
    Context *context = dictionary->context;
    Arena *arena = &context->arena;
    Lexeme *lexeme = table_get(&dictionary->lexemes, phrase);
    if (lexeme)
        return lexeme;
    size_t circular_count = dictionary->circular_count;
    const Lexeme *plain = look_up_plainly(dictionary, phrase);
    *(lexeme = NEW(arena, Lexeme)) = *plain;
    for (size_t part = 0; part < SPEECH_COUNT; part++) {
        lexeme->senses[part] = (Senses){0};
        senses_add_all(context, &lexeme->senses[part], plain->senses[part], false, 0);
    }
    Text words = english_fold(arena, phrase);
    Derivation derivation = {dictionary, arena, lexeme, words,
                             english_lemmas(arena, first_word(words))};
    if (is_preposition(words) || is_listed(words, "has have had having"))
        derive_function_word(&derivation);
    else if (text_has(words, ' '))
        derive_phrase(&derivation);
    else if (words.length > 2)
        derive_word(&derivation);
    derive_roles(&derivation);
    if (circular_count == dictionary->circular_count)
        table_set(arena, &dictionary->lexemes, text_copy(arena, phrase), lexeme);
    return lexeme;
}

Senses modifier_senses(Dictionary *dictionary, Senses names) {
    Taxonomy *taxonomy = &dictionary->taxonomy;
    Senses links = look_up_phrase(dictionary, TEXT("in"))->senses[SPEECH_PARTICIPLE];
    Senses senses = {0};
    for (size_t i = 0; i < names.count; i++) {
        const Sense *name = &names.items[i];
        if (name->kind == SENSE_LITERAL && name->entry && !name->entry->is_label)
            senses_add(dictionary->context, &senses,
                       (Sense){SENSE_PROPERTY, RANK_LINK, name->entry, .filler = name});
        for (size_t j = 0; j < links.count && name->kind == SENSE_NAME; j++) {
            Sense link = links.items[j];
            link.filler = name;
            if (link.kind == SENSE_DEFINED || link.is_inverse ||
                property_has_values(dictionary, link.entry, sorts_of_name(taxonomy, name->entry)))
                senses_add(dictionary->context, &senses, link);
        }
    }
    return senses;
}
