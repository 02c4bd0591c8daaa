// Finds what a phrase may mean. The words of classes and properties are kept under the key of each
// base form that they may have, and a phrase is looked up under each of its own, so that "known"
// and "knows" meet at "know". One word of a phrase may vary.
#include <utf8proc.h>

#include "ir/vocabulary/entries.h"
#include "support/spelling.h"

enum { DEGREES = INFLECTION_COMPARATIVE | INFLECTION_SUPERLATIVE };

// A key, with the word at one place taken back to a base form.
typedef struct {
    Text key;
    Inflections inflections;
    size_t place; // from 1; 0 for the key as it is
} Variant;

typedef VECTOR(Variant) Variants;

// What stands under a key in the vocabulary's `senses`.
typedef struct {
    WordMatch match; // but for what depends on the phrase
    size_t place;    // of the word that was varied
} WordSense;

typedef VECTOR(WordSense) WordSenses;

// The key as it is comes first, with all the inflections that its words could be.
static Variants variants_of(Arena *arena, Text key) {
    Variants variants = {0};
    PUSH(arena, variants, ((Variant){.key = key}));
    Text rest = key;
    for (size_t place = 1; rest.length; place++) {
        size_t start = key.length - rest.length;
        Text word = text_split(&rest, ' ');
        Text after = text_slice(key, start + word.length, key.length);
        Lemmas lemmas = english_lemmas(arena, word);
        for (size_t i = 0; i < lemmas.count; i++) {
            Lemma lemma = lemmas.items[i];
            variants.items[0].inflections |= lemma.inflections & ~(Inflections)DEGREES;
            Text varied = text_join(arena, text_slice(key, 0, start), lemma.base);
            if (i)
                PUSH(arena, variants,
                     ((Variant){text_join(arena, varied, after), lemma.inflections, place}));
        }
    }
    return variants;
}

static WordMatch match_of(Roles role, VocabularyEntry *entry, Wording wording) {
    Text datatype = wording.language.length ? TEXT(RDF "langString") : TEXT(XSD "string");
    return (WordMatch){role,
                       entry,
                       {RDF_LITERAL, wording.text, datatype, wording.language},
                       .is_from_iri = !wording.property.length,
                       .looseness = is_english(wording.language) ? 0 : LOOSE_LANGUAGE};
}

static WordMatches words_of_entry(Arena *arena, VocabularyEntry *entry, Roles role) {
    WordMatches words = {0};
    for (size_t i = 0; i < entry->details->labels.count; i++)
        PUSH(arena, words, match_of(role, entry, entry->details->labels.items[i]));
    Wording own = {.text = words_of_iri(arena, entry->iri)};
    if (own.text.length)
        PUSH(arena, words, match_of(role, entry, own));
    return words;
}

static void add_sense(Vocabulary *vocabulary, Text key, WordSense sense) {
    Arena *arena = &vocabulary->arena;
    WordSenses *senses = table_get(&vocabulary->senses, key);
    if (!senses)
        table_set(arena, &vocabulary->senses, text_copy(arena, key),
                  senses = NEW(arena, WordSenses));
    PUSH(arena, *senses, sense);
}

// The data's "owner" is no comparative of "own", and its class "building" is no verb.
static void add_senses(Context *context, Vocabulary *vocabulary, Text key, WordMatch word) {
    Variants variants = variants_of(&context->arena, key);
    Inflections allowed = word.looseness & LOOSE_LANGUAGE ? 0
                          : word.role == ROLE_CLASS       ? INFLECTION_PLURAL
                                                          : ~(Inflections)DEGREES;
    for (size_t i = 0; i < variants.count; i++) {
        word.defined = variants.items[i].inflections;
        if (!i || word.defined & allowed)
            add_sense(vocabulary, variants.items[i].key,
                      (WordSense){word, variants.items[i].place});
    }
}

static void index_entry(Context *context, Vocabulary *vocabulary, VocabularyEntry *entry,
                        Roles role) {
    WordMatches words = words_of_entry(&vocabulary->arena, entry, role);
    for (size_t i = 0; i < words.count; i++) {
        WordMatch word = words.items[i];
        Text key = key_of_string(&context->arena, word.word.text);
        add_senses(context, vocabulary, key, word);
        Text first = text_split(&key, ' ');
        word.looseness |= LOOSE_AUXILIARY;
        if (role == ROLE_PROPERTY && key.length && (TEXT_IS(first, "has") || TEXT_IS(first, "is")))
            add_senses(context, vocabulary, key, word);
    }
}

static void prepare_senses(Context *context, Vocabulary *vocabulary) {
    vocabulary_prepare(context, vocabulary);
    if (vocabulary->has_senses)
        return;
    vocabulary->senses = (Table){0};
    for (size_t i = 0; i < vocabulary->classes.count; i++)
        index_entry(context, vocabulary, vocabulary->classes.items[i], ROLE_CLASS);
    for (size_t i = 0; i < vocabulary->properties.count; i++)
        index_entry(context, vocabulary, vocabulary->properties.items[i], ROLE_PROPERTY);
    vocabulary->has_senses = true;
}

// The next character in lower case, passing over what joins words; -1 at the end.
static int take_letter(Text *rest) {
    while (rest->length) {
        int letter = text_take_character(rest);
        if (letter > ' ' && letter != '_' && letter != '-')
            return utf8proc_tolower(letter);
    }
    return -1;
}

// Of a phrase and a word that have one key.
static Looseness difference(Text phrase, const WordMatch *match) {
    Text word = match->word.text;
    if (text_equal(phrase, match->is_from_iri ? iri_local_name(match->entry->iri) : word))
        return 0;
    for (int letter = 0; letter >= 0;)
        if ((letter = take_letter(&phrase)) != take_letter(&word))
            return LOOSE_ACCENTS;
    return LOOSE_CASE;
}

typedef struct {
    Context *context;
    Vocabulary *vocabulary;
    Text phrase;
    Roles roles;
    WordMatches matches;
    Table places; // from a role and an entry to its place in `matches`, as a size_t
} Search;

// Keeps the closest match of each entry. The origins may each give a value, and its copies go.
static void keep(Search *search, WordMatch match) {
    Arena *arena = &search->context->arena;
    Text identity = match.role == ROLE_VALUE ? match.word.text : TEXT("");
    Text key = text_format(arena, "%u %s %.*s@%.*s", match.role, match.entry->iri.bytes,
                           TEXT_ARGUMENTS(identity),
                           TEXT_ARGUMENTS(identity.length ? match.word.language : identity));
    size_t *place = table_get(&search->places, key);
    if (!place) {
        *(place = NEW(arena, size_t)) = search->matches.count;
        table_set(arena, &search->places, key, place);
        PUSH(arena, search->matches, match);
    } else if (search->matches.items && match.looseness < search->matches.items[*place].looseness) {
        search->matches.items[*place] = match;
    }
}

static void match_sense(Search *search, Variant variant, WordSense sense) {
    WordMatch match = sense.match;
    bool is_varied = variant.place || sense.place;
    if (!(match.role & search->roles) ||
        (variant.place && sense.place && variant.place != sense.place))
        return;
    match.written = variant.place || !is_varied ? variant.inflections : 0;
    match.defined = sense.place || !is_varied ? match.defined : 0;
    if (variant.place && match.role == ROLE_CLASS && !(match.written & INFLECTION_PLURAL))
        return;
    if (is_varied)
        match.looseness |= LOOSE_INFLECTION;
    else if (!(match.looseness & LOOSE_AUXILIARY))
        match.looseness |= difference(search->phrase, &match);
    keep(search, match);
}

static void match_name(Search *search, Variant variant, Wording wording) {
    VocabularyEntry *entry = vocabulary_entry(search->context, search->vocabulary, wording.subject);
    if (!entry || entry->roles != ROLE_NAME)
        return;
    if (!wording.property.length)
        wording.text = words_of_iri(&search->context->arena, entry->iri);
    WordMatch match = match_of(ROLE_NAME, entry, wording);
    match.written = variant.place ? INFLECTION_PLURAL : 0;
    match.looseness |= variant.place ? LOOSE_INFLECTION : difference(search->phrase, &match);
    keep(search, match);
}

static void match_wording(Search *search, Variant variant, Wording wording) {
    VocabularyEntry *property = table_get(&search->vocabulary->entries, wording.property);
    bool is_word = !wording.property.length || (property && property->is_label);
    if (search->roles & ROLE_NAME && wording.subject.length && is_word)
        match_name(search, variant, wording);
    if (search->roles & ROLE_VALUE && property && !variant.place) {
        WordMatch match = match_of(ROLE_VALUE, property, wording);
        match.looseness |= difference(search->phrase, &match);
        keep(search, match);
    }
}

static void match_in_origins(Search *search, Variant variant) {
    Wordings found = {0};
    for (size_t i = 0; i < search->vocabulary->origins.count; i++) {
        VocabularyOrigin *origin = search->vocabulary->origins.items[i];
        origin->find(origin, search->context, variant.key, &found);
    }
    for (size_t i = 0; i < found.count; i++)
        match_wording(search, variant, found.items[i]);
}

static void match_variant(Search *search, Variant variant, bool may_be_name) {
    const WordSenses *senses = table_get(&search->vocabulary->senses, variant.key);
    for (size_t i = 0; senses && i < senses->count; i++)
        match_sense(search, variant, senses->items[i]);
    if (may_be_name && search->roles & (ROLE_NAME | ROLE_VALUE))
        match_in_origins(search, variant);
}

// "novels" may be the name :Novel, but "Williams" is not William.
static void match_key(Search *search, Text key) {
    bool has_capital = false;
    for (size_t i = 0; i < search->phrase.length; i++)
        has_capital |= ascii_is_upper(search->phrase.bytes[i]);
    Variants variants = variants_of(&search->context->arena, key);
    for (size_t i = 0; key.length && i < variants.count; i++)
        match_variant(search, variants.items[i],
                      !i || (!has_capital && variants.items[i].inflections & INFLECTION_PLURAL));
}

// Stable, and linear: there are few degrees of looseness.
static WordMatches closest_first(Arena *arena, WordMatches matches) {
    WordMatches sorted = {0};
    for (Looseness looseness = 0; sorted.count < matches.count; looseness++)
        for (size_t i = 0; i < matches.count; i++)
            if (matches.items[i].looseness == looseness)
                PUSH(arena, sorted, matches.items[i]);
    return sorted;
}

WordMatches vocabulary_match(Context *context, Vocabulary *vocabulary, Text phrase, Roles roles) {
    Arena *arena = &context->arena;
    prepare_senses(context, vocabulary);
    Search search = {context, vocabulary, phrase, .roles = roles};
    Text key = key_of_string(arena, phrase);
    match_key(&search, key);
    Text split = key.length ? key_of_string(arena, english_split(arena, phrase)) : key;
    if (!text_equal(split, key))
        match_key(&search, split);
    return closest_first(arena, search.matches);
}

enum { MOST_NEAREST = 3, MOST_CANDIDATES = 32, MOST_KEYS_READ = 30000, FARTHEST = 3 };

typedef struct {
    Arena *arena;
    Text key;
    VECTOR(Text)
    found[FARTHEST + 1]; // by distance; the farthest are longer, as "Tom Vale" to "Tom"
    size_t keys_left;
} Neighbours;

static bool consider_key(void *state, Text key) {
    Neighbours *near = state;
    Suggestion suggestion = {.word = near->key, .distance = FARTHEST};
    bool is_longer = key.length > near->key.length && key.bytes[near->key.length] == ' ' &&
                     text_starts_with(key, near->key);
    if ((suggestion_offer(&suggestion, key) || is_longer) &&
        near->found[suggestion.distance].count < MOST_CANDIDATES)
        PUSH(near->arena, near->found[suggestion.distance], text_copy(near->arena, key));
    return near->keys_left && near->keys_left--;
}

static void visit_origins(Search *search, Text start, KeyVisitor *visit, void *state) {
    for (size_t i = 0; i < search->vocabulary->origins.count; i++) {
        VocabularyOrigin *origin = search->vocabulary->origins.items[i];
        if (search->roles & (ROLE_NAME | ROLE_VALUE))
            origin->visit_keys(origin, search->context, start, visit, state);
    }
}

// Reads ever more of the keys around this one, until one is a slip away or enough have been read.
static void find_near_names(Search *search, Neighbours *near) {
    size_t known = near->found[1].count;
    near->keys_left = MOST_KEYS_READ;
    for (size_t length = near->key.length; near->keys_left; length = length * 2 / 3) {
        visit_origins(search, text_slice(near->key, 0, length), consider_key, near);
        if (!length || near->found[1].count > known)
            return;
    }
}

static WordMatches first_of(WordMatches matches, size_t most) {
    matches.count = matches.count < most ? matches.count : most;
    return matches;
}

WordMatches vocabulary_nearest(Context *context, Vocabulary *vocabulary, Text phrase, Roles roles) {
    prepare_senses(context, vocabulary);
    Search search = {context, vocabulary, phrase, .roles = roles};
    Variants variants = variants_of(&context->arena, key_of_string(&context->arena, phrase));
    Neighbours near = {.arena = &context->arena};
    for (size_t i = variants.count; i-- > 0;) {
        near.key = variants.items[i].key;
        for (size_t j = 0; j < vocabulary->senses.entries.count; j++)
            consider_key(&near, vocabulary->senses.entries.items[j].key);
    }
    find_near_names(&search, &near);
    for (size_t distance = 0; distance <= FARTHEST && !search.matches.count; distance++)
        for (size_t i = 0; i < near.found[distance].count; i++)
            match_variant(&search, (Variant){.key = near.found[distance].items[i]}, true);
    return first_of(search.matches, MOST_NEAREST);
}

typedef struct {
    Arena *arena;
    VECTOR(Text) keys;
    size_t most;
} Completions;

static bool add_completion(void *state, Text key) {
    Completions *completions = state;
    PUSH(completions->arena, completions->keys, text_copy(completions->arena, key));
    return completions->keys.count < completions->most;
}

WordMatches vocabulary_complete(Context *context, Vocabulary *vocabulary, Text start, Roles roles,
                                size_t most) {
    prepare_senses(context, vocabulary);
    Search search = {context, vocabulary, start, .roles = roles};
    Text folded = english_fold(&context->arena, start);
    for (size_t i = 0; i < vocabulary->senses.entries.count && search.matches.count < most; i++) {
        Text key = vocabulary->senses.entries.items[i].key;
        if (text_starts_with(key, folded))
            match_variant(&search, (Variant){.key = key}, false);
    }
    Completions names = {&context->arena, .most = most};
    visit_origins(&search, folded, add_completion, &names);
    for (size_t i = 0; i < names.keys.count && search.matches.count < most; i++)
        match_in_origins(&search, (Variant){.key = names.keys.items[i]});
    return first_of(search.matches, most);
}
