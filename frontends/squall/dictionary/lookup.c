// The senses that the data and the files of words give to a phrase.
#include "frontends/squall/dictionary/lookup.h"

#include "frontends/squall/dictionary/glossary.h"

enum {
    PAST_FORMS = INFLECTION_PAST | INFLECTION_PAST_PARTICIPLE,
    VERB_FORMS = INFLECTION_THIRD_PERSON | PAST_FORMS | INFLECTION_ING,
    DEGREES = INFLECTION_COMPARATIVE | INFLECTION_SUPERLATIVE,
    RANKS_PER_MEANING = RANK_LINK + 1, // of a scale
};

typedef struct {
    Dictionary *dictionary;
    Context *context;
    Lexeme *lexeme;
    Text words;       // folded
    unsigned defined; // a bit for each HeadKind that the user has defined it as
} WordLookup;

static void add(const WordLookup *lookup, PartOfSpeech part, Sense sense) {
    senses_add(lookup->context, &lookup->lexeme->senses[part], sense);
}

static Sense inverse_of(Sense sense) {
    sense.is_inverse = !sense.is_inverse;
    return sense;
}

const VocabularyEntry *exact_entry(Dictionary *dictionary, Text word, Roles roles) {
    Context *context = dictionary->context;
    const Prefix *space = prologue_find(&dictionary->program->prologue, TEXT(""));
    const VocabularyEntry *entry = vocabulary_entry(context, dictionary->vocabulary,
                                                    text_join(&context->arena, space->iri, word));
    return entry && entry->roles & roles ? entry : NULL;
}

// "Ann mentors Bob" and "Bob's mentor is Ann" say the same, so a property called "mentor" or
// "mentors" may run either way.
static bool is_both_doer_and_deed(Arena *arena, Text word) {
    Lemmas lemmas = english_lemmas(arena, word);
    for (size_t i = 0; i < lemmas.count; i++)
        if (is_listed(lemmas.items[i].base,
                      "author broker captain chair coach cook father guard guide head host judge "
                      "lead mentor mother nurse parent pilot referee sponsor tutor witness"))
            return !(lemmas.items[i].inflections & (PAST_FORMS | INFLECTION_ING));
    return false;
}

static void add_verb(const WordLookup *lookup, Sense sense, Inflections written) {
    add(lookup, written & INFLECTION_ING ? SPEECH_PARTICIPLE : SPEECH_VERB, sense);
}

// A property whose value is true or false describes its subject: "active", "smokes".
static void add_flag(const WordLookup *lookup, Sense sense, const WordMatch *match) {
    static const RdfTerm truth = {RDF_LITERAL, {"true", 4}, {XSD "boolean", sizeof XSD + 6}, {0}};
    static const Sense filler = {SENSE_LITERAL, .literal = &truth};
    sense.filler = &filler;
    add(lookup, SPEECH_ADJECTIVE, sense);
    lookup->lexeme->is_intransitive |= match->defined & INFLECTION_THIRD_PERSON;
}

static void add_property(const WordLookup *lookup, Sense sense, const WordMatch *match) {
    Arena *arena = &lookup->context->arena;
    Text label = english_fold(arena, match->word.text);
    bool is_inflected = match->looseness & LOOSE_INFLECTION;
    bool lacks_has = match->looseness & LOOSE_AUXILIARY && text_starts_with(label, TEXT("has "));
    if (is_preposition(last_word(label))) {
        add(lookup, SPEECH_VERB, sense);
        add(lookup, SPEECH_PARTICIPLE, sense);
        if (text_has(match->word.text, ' ') && !sense.is_exact)
            return;
    }
    bool is_two_way = !sense.is_exact && is_both_doer_and_deed(arena, last_word(label));
    bool is_plural_label = match->defined & INFLECTION_PLURAL;
    if (!is_inflected || !((match->written | match->defined) & (PAST_FORMS | INFLECTION_ING))) {
        sense.is_pluralised = is_inflected && match->written & INFLECTION_PLURAL;
        lookup->lexeme->is_plural |= match->written & INFLECTION_PLURAL;
        add(lookup, SPEECH_RELATION, sense);
        if (is_two_way && is_plural_label && !lacks_has)
            add(lookup, SPEECH_RELATION, inverse_of(sense));
    }
    if (!lacks_has && (is_plural_label || !is_inflected || label.length == last_word(label).length))
        add_verb(lookup, sense, is_inflected ? match->written : 0);
    if (!is_inflected && match->written & INFLECTION_ING && sense.entry->kinds & KINDS_RESOURCE)
        add(lookup, SPEECH_PARTICIPLE, sense); // "starring"
    if (is_two_way)
        add_verb(lookup, inverse_of(sense), match->written);
    if (sense.entry->kinds == KIND_BOOLEAN && !lacks_has)
        add_flag(lookup, sense, match);
}

static Sense literal_sense(Arena *arena, const WordMatch *match, size_t rank) {
    RdfTerm *literal = NEW(arena, RdfTerm);
    *literal = match->word;
    return (Sense){SENSE_LITERAL, rank, match->entry, literal, .is_exact = false};
}

// By its spelling, "manager" could be "more manage".
static bool differs_in_degree(const WordMatch *match) {
    return match->looseness & LOOSE_INFLECTION && (match->written | match->defined) & DEGREES;
}

static void add_match(const WordLookup *lookup, const WordMatch *match, bool is_exact) {
    enum { VALUE_DEMOTION = 32 }; // a thing comes before the string that names it
    size_t rank = RANK_DATA + match->looseness / LOOSE_ACCENTS;
    Sense sense = {.rank = rank, .entry = match->entry, .is_exact = is_exact};
    const Senses *nouns = &lookup->lexeme->senses[SPEECH_NOUN];
    if (match->role == ROLE_VALUE) {
        add(lookup, SPEECH_NAME, literal_sense(&lookup->context->arena, match, VALUE_DEMOTION));
    } else if (match->role == ROLE_NAME && !(match->looseness & LOOSE_INFLECTION)) {
        sense.kind = SENSE_NAME;
        sense.rank = match->looseness & LOOSE_ACCENTS ? 1 : 0; // a name has no language
        add(lookup, SPEECH_NAME, sense);
    } else if (match->role == ROLE_CLASS && (!nouns->count || nouns->items[0].rank == rank)) {
        sense.kind = SENSE_CLASS;
        add(lookup, SPEECH_NOUN, sense);
        lookup->lexeme->is_plural |= match->written & INFLECTION_PLURAL;
    } else if (match->role == ROLE_PROPERTY && !differs_in_degree(match)) {
        sense.kind = SENSE_PROPERTY;
        add_property(lookup, sense, match);
    }
}

static void add_entry(const WordLookup *lookup, const VocabularyEntry *entry, Text word) {
    Inflections inflections = inflections_of(&lookup->context->arena, last_word(lookup->words));
    for (Roles role = ROLE_CLASS; role <= ROLE_NAME; role <<= 1) {
        WordMatch match = {role,
                           (VocabularyEntry *)entry,
                           {RDF_LITERAL, .text = word},
                           .written = inflections,
                           .defined = inflections};
        match.word.text = english_split(&lookup->context->arena, word);
        if (entry->roles & role)
            add_match(lookup, &match, true);
    }
}

// A bare word that is an IRI of the data means that alone, in the roles that the IRI has.
static void add_data(const WordLookup *lookup, Text phrase) {
    Dictionary *dictionary = lookup->dictionary;
    const VocabularyEntry *exact =
        !text_has(phrase, ' ') ? exact_entry(dictionary, phrase, ROLES_ALL) : NULL;
    if (exact)
        add_entry(lookup, exact, phrase);
    WordMatches matches = vocabulary_match(lookup->context, dictionary->vocabulary, phrase,
                                           ROLES_ALL & ~(exact ? exact->roles : 0));
    for (size_t i = 0; i < matches.count; i++)
        add_match(lookup, &matches.items[i], false);
    AliasMatches aliases = exact && exact->roles & ROLE_PROPERTY
                               ? (AliasMatches){0}
                               : match_aliases(dictionary, lookup->words);
    for (size_t i = 0; i < aliases.count; i++) {
        const WordMatch *match = &aliases.items[i].match;
        if (aliases.items[i].is_verb && !is_preposition(last_word(match->word.text)))
            add_verb(lookup,
                     (Sense){SENSE_PROPERTY, RANK_DEFINED - 1, match->entry, .is_exact = false},
                     match->written);
        else
            add_match(lookup, match, false);
    }
}

const Lexeme *lexeme_of_entry(Dictionary *dictionary, const VocabularyEntry *entry) {
    Arena *arena = &dictionary->context->arena;
    Text word = iri_local_name(entry->iri);
    WordLookup lookup = {dictionary, dictionary->context, NEW(arena, Lexeme),
                         english_fold(arena, english_split(arena, word)), 0};
    add_entry(&lookup, entry, word);
    return lookup.lexeme;
}

// A scale has the senses of the noun that it measures.
static void add_scale(const WordLookup *lookup, const Headword *head, Inflections degree) {
    Lexeme *lexeme = lookup->lexeme;
    lexeme->is_gradable = true;
    lexeme->is_opposite = head->is_opposite;
    lexeme->degree = degree;
    for (size_t i = 0; i < head->definition->meanings.count; i++) {
        DefinedMeaning *meaning = &head->definition->meanings.items[i];
        Senses nouns = lookup->dictionary->look_up_meaning(lookup->dictionary, meaning)
                           ->senses[SPEECH_RELATION];
        size_t demotion = lexeme->senses[SPEECH_SCALE].count * RANKS_PER_MEANING;
        for (size_t j = 0; j < nouns.count; j++) {
            Sense sense = nouns.items[j];
            sense.rank += demotion;
            sense.is_reversed = meaning->is_reversed;
            sense.is_guessed = true;
            sense.guard = meaning->guard;
            add(lookup, SPEECH_SCALE, sense);
        }
    }
}

static void add_synonym(const WordLookup *lookup, DefinedMeaning *meaning, Inflections written) {
    const Lexeme *other = lookup->dictionary->look_up_meaning(lookup->dictionary, meaning);
    for (size_t part = 0; part < SPEECH_SCALE; part++) {
        Senses *senses = &lookup->lexeme->senses[part];
        if (part == SPEECH_NAME && !written && other->senses[part].count)
            *senses = (Senses){0}; // the user says which namesake is meant
        if (part == SPEECH_NOUN ? !other->is_role : !written || part == SPEECH_RELATION)
            senses_add_all(lookup->context, senses, other->senses[part], false, RANK_DEFINED);
    }
    lookup->lexeme->is_plural |= written;
}

static void add_meanings(const WordLookup *lookup, const Headword *head, Inflections written) {
    static const PartOfSpeech parts[] = {[HEAD_NOUN] = SPEECH_NOUN,
                                         [HEAD_ADJECTIVE] = SPEECH_ADJECTIVE,
                                         [HEAD_RELATION] = SPEECH_RELATION,
                                         [HEAD_VERB] = SPEECH_VERB,
                                         [HEAD_PARTICIPLE] = SPEECH_PARTICIPLE};
    WordDefinition *definition = head->definition;
    PartOfSpeech part = written & INFLECTION_ING ? SPEECH_PARTICIPLE : parts[head->kind];
    for (size_t i = 0; i < definition->meanings.count; i++) {
        DefinedMeaning *meaning = &definition->meanings.items[i];
        size_t rank = (definition->is_built_in ? RANK_BUILT_IN : RANK_DEFINED) +
                      lookup->lexeme->senses[part].count;
        if (head->kind == HEAD_SYNONYM)
            add_synonym(lookup, meaning, written);
        else
            add(lookup, part,
                (Sense){SENSE_DEFINED, rank, .meaning = meaning, .is_inverse = head->is_inverse});
    }
    if (head->kind == HEAD_NOUN || head->kind == HEAD_RELATION)
        lookup->lexeme->is_plural |=
            inflections_of(&lookup->context->arena, last_word(lookup->words)) & INFLECTION_PLURAL;
}

// A verb varies in its first word, and anything else in its last.
static Inflections inflections_allowed(HeadKind kind, bool is_first, bool is_last) {
    if (kind == HEAD_VERB)
        return is_first ? VERB_FORMS : 0;
    if (kind == HEAD_ADJECTIVE || kind == HEAD_PARTICIPLE || !is_last)
        return 0;
    return kind == HEAD_SCALE ? DEGREES : INFLECTION_PLURAL;
}

// Looks the phrase up with each base form of one of its words.
static void add_defined_by(WordLookup *lookup, const Glossary *glossary, Text word) {
    Arena *arena = &lookup->context->arena;
    Text before = {lookup->words.bytes, (size_t)(word.bytes - lookup->words.bytes)};
    Text after = text_slice(lookup->words, before.length + word.length, lookup->words.length);
    Lemmas lemmas = english_lemmas(arena, word);
    for (size_t i = before.length > 0; i < lemmas.count; i++) {
        Headwords heads = glossary_find(
            glossary, text_join(arena, text_join(arena, before, lemmas.items[i].base), after));
        for (size_t j = 0; j < heads.count; j++) {
            const Headword *head = heads.items[j];
            Inflections written = lemmas.items[i].inflections &
                                  inflections_allowed(head->kind, !before.length, !after.length);
            bool is_built_in = head->definition->is_built_in;
            if ((i && !written) || (is_built_in && lookup->defined >> head->kind & 1))
                continue;
            lookup->defined |= is_built_in ? 0 : 1U << head->kind;
            (head->kind == HEAD_SCALE ? add_scale : add_meanings)(lookup, head, i ? written : 0);
        }
    }
}

static void add_defined(WordLookup *lookup, const Glossary *glossary) {
    add_defined_by(lookup, glossary, first_word(lookup->words));
    if (text_has(lookup->words, ' '))
        add_defined_by(lookup, glossary, last_word(lookup->words));
}

// The built-in file is not even read until a word may be in it.
static void add_built_in(WordLookup *lookup) {
    Dictionary *dictionary = lookup->dictionary;
    if (text_has(lookup->words, ' '))
        return;
    Lemmas lemmas = english_lemmas(&lookup->context->arena, lookup->words);
    for (size_t i = 0; i < lemmas.count && !dictionary->built_in; i++)
        if (built_in_words_may_have(lemmas.items[i].base))
            dictionary->built_in = glossary_read_built_in(dictionary->program);
    if (dictionary->built_in)
        add_defined(lookup, dictionary->built_in);
}

const Lexeme *look_up_plainly(Dictionary *dictionary, Text phrase) {
    Context *context = dictionary->context;
    const Lexeme *known = table_get(&dictionary->plain_lexemes, phrase);
    if (known)
        return known;
    WordLookup lookup = {dictionary, context, NEW(&context->arena, Lexeme),
                         english_fold(&context->arena, phrase), 0};
    if (!lookup.words.length)
        return lookup.lexeme;
    size_t circular_count = dictionary->circular_count;
    add_data(&lookup, phrase);
    if (dictionary->glossary)
        add_defined(&lookup, dictionary->glossary);
    add_built_in(&lookup);
    if (circular_count == dictionary->circular_count)
        table_set(&context->arena, &dictionary->plain_lexemes, text_copy(&context->arena, phrase),
                  lookup.lexeme);
    return lookup.lexeme;
}

// The data's own spellings of a string, which may have a language tag.
static void add_spellings(Context *context, Senses *spellings, Senses senses, const Text *text) {
    for (size_t i = 0; i < senses.count; i++) {
        Sense sense = senses.items[i];
        sense.rank = RANK_DATA;
        if (sense.kind == SENSE_LITERAL && (!text || text_equal(sense.literal->text, *text)))
            senses_add(context, spellings, sense);
    }
}

const Lexeme *look_up_literal(Dictionary *dictionary, const RdfTerm *literal, bool keeps_case) {
    Context *context = dictionary->context;
    bool is_string = rdf_kinds(literal) == KIND_STRING;
    if (!is_string && rdf_kinds(literal) != KIND_INTEGER)
        return NULL;
    Senses senses = look_up_plainly(dictionary, literal->text)->senses[SPEECH_NAME];
    if (!senses.count)
        return NULL;
    Lexeme *lexeme = NEW(&context->arena, Lexeme);
    Senses *names = &lexeme->senses[SPEECH_NAME];
    if (is_string)
        add_spellings(context, names, senses, &literal->text);
    if (is_string && !names->count && !keeps_case)
        add_spellings(context, names, senses, NULL);
    if (!names->count)
        senses_add(context, names, (Sense){SENSE_LITERAL, .literal = literal, .is_exact = true});
    for (size_t i = 0; i < senses.count; i++)
        if (senses.items[i].kind == SENSE_NAME)
            senses_add_all(context, names, (Senses){&senses.items[i], 1, 1}, false, 1);
    return lexeme;
}
