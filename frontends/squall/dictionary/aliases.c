// The shorter phrases for a property whose label is wordy: "written by" for "was written by", "has
// degree from" for "has a degree from", and "takes" for "takes course".
#include "frontends/squall/dictionary/lookup.h"

typedef struct {
    VocabularyEntry *property;
    Text words; // its label, without auxiliaries or articles
    bool starts_with_has;
    bool is_shortened; // the label has some
} Alias;

typedef struct AliasList {
    Alias *items;
    size_t count, capacity;
} AliasList;

static Text without_articles(Arena *arena, Text words) {
    Buffer kept = {.arena = arena};
    while (words.length) {
        Text word = text_split(&words, ' ');
        if (!is_listed(word, "a an the") || !words.length)
            buffer_format(&kept, "%s%.*s", kept.length ? " " : "", TEXT_ARGUMENTS(word));
    }
    return buffer_text(&kept);
}

static void add_aliases(Arena *arena, AliasList *aliases, VocabularyEntry *property, Text label) {
    Text words = without_articles(arena, label);
    Alias alias = {property, words, TEXT_IS(first_word(words), "has"), true};
    if (alias.starts_with_has && is_preposition(last_word(words)))
        PUSH(arena, *aliases, ((Alias){property, words, false, true}));
    while (is_listed(first_word(alias.words), "are as be being can has is was were"))
        text_split(&alias.words, ' ');
    alias.is_shortened = alias.words.length < label.length;
    if (alias.words.length && (alias.is_shortened || text_has(label, ' ')))
        PUSH(arena, *aliases, alias);
}

static const AliasList *aliases_of(Dictionary *dictionary) {
    Arena *arena = &dictionary->context->arena;
    if (dictionary->aliases)
        return dictionary->aliases;
    dictionary->aliases = NEW(arena, AliasList);
    VocabularyEntries properties =
        vocabulary_entries(dictionary->context, dictionary->vocabulary, ROLE_PROPERTY);
    for (size_t i = 0; i < properties.count; i++) {
        VocabularyEntry *property = properties.items[i];
        Text label = english_fold(arena, property->label);
        Text name = english_fold(arena, english_split(arena, iri_local_name(property->iri)));
        add_aliases(arena, dictionary->aliases, property, label);
        if (!text_equal(name, label))
            add_aliases(arena, dictionary->aliases, property, name);
    }
    return dictionary->aliases;
}

// Notes the inflections by which the two words share a base, if they do.
static bool match_word(Arena *arena, Text written, Text defined, WordMatch *match) {
    enum { DEGREES = INFLECTION_COMPARATIVE | INFLECTION_SUPERLATIVE };
    if (text_equal(written, defined)) {
        match->written = match->defined = inflections_of(arena, written);
        return true;
    }
    Lemmas left = english_lemmas(arena, written);
    Lemmas right = english_lemmas(arena, defined);
    for (size_t i = 0; i < left.count; i++)
        for (size_t j = 0; j < right.count; j++) {
            match->written = left.items[i].inflections;
            match->defined = right.items[j].inflections;
            if (text_equal(left.items[i].base, right.items[j].base) &&
                !((match->written | match->defined) & DEGREES)) {
                match->looseness |= LOOSE_INFLECTION;
                return true;
            }
        }
    return false;
}

// "Takes course" and "adjacent region" end in the class of their objects.
static bool names_objects(Dictionary *dictionary, const VocabularyEntry *property, Text noun) {
    WordMatches classes =
        vocabulary_match(dictionary->context, dictionary->vocabulary, noun, ROLE_CLASS);
    for (size_t i = 0; i < classes.count; i++)
        if (property_has_values(dictionary, property,
                                sorts_of_class(&dictionary->taxonomy, classes.items[i].entry)))
            return true;
    return false;
}

// The phrase may be the whole alias, or a verb that lacks only its object's class.
static bool match_alias(Dictionary *dictionary, const Alias *alias, Text phrase,
                        AliasMatch *found) {
    Arena *arena = &dictionary->context->arena;
    Text rest = alias->words;
    Text verb = text_split(&rest, ' ');
    Text written = text_split(&phrase, ' ');
    bool adds_to =
        TEXT_IS(phrase, "to") && text_equal(written, verb) && !is_preposition(first_word(rest));
    bool is_whole = text_equal(phrase, rest);
    bool is_start = adds_to || !phrase.length ||
                    (text_starts_with(rest, phrase) && rest.bytes[phrase.length] == ' ');
    *found =
        (AliasMatch){{ROLE_PROPERTY, alias->property, .looseness = LOOSE_AUXILIARY}, !is_whole};
    if (!(is_whole ? alias->is_shortened : is_start && !alias->starts_with_has) ||
        !match_word(arena, written, verb, &found->match))
        return false;
    Text label = is_whole ? alias->words
                          : text_format(arena, "%.*s%s%.*s", TEXT_ARGUMENTS(verb),
                                        phrase.length ? " " : "", TEXT_ARGUMENTS(phrase));
    found->match.word.text = alias->starts_with_has ? text_join(arena, TEXT("has "), label) : label;
    Text noun =
        text_slice(rest, adds_to || !phrase.length ? 0 : phrase.length + !is_whole, rest.length);
    bool is_verb = phrase.length ? is_preposition(last_word(phrase))
                                 : found->match.defined & INFLECTION_THIRD_PERSON;
    return is_whole || (is_verb && names_objects(dictionary, alias->property, noun));
}

AliasMatches match_aliases(Dictionary *dictionary, Text words) {
    const AliasList *aliases = aliases_of(dictionary);
    AliasMatches matches = {0};
    if (is_listed(first_word(words), "has have had"))
        words = without_articles(&dictionary->context->arena, words);
    for (size_t i = 0; i < aliases->count; i++) {
        AliasMatch found;
        if (*aliases->items[i].words.bytes == *words.bytes &&
            match_alias(dictionary, &aliases->items[i], words, &found))
            PUSH(&dictionary->context->arena, matches, found);
    }
    return matches;
}
