// What a word or phrase may mean, for each part of speech.
#ifndef FRONTENDS_SQUALL_DICTIONARY_SENSES_H
#define FRONTENDS_SQUALL_DICTIONARY_SENSES_H

#include "frontends/squall/dictionary/sorts.h"
#include "frontends/squall/syntax/chart.h"

typedef enum {
    SPEECH_NAME,       // Tom Vale, "red"
    SPEECH_NOUN,       // x is a city
    SPEECH_ADJECTIVE,  // x is major
    SPEECH_RELATION,   // y is the age of x
    SPEECH_VERB,       // x knows y
    SPEECH_PARTICIPLE, // x is located in y, x is in y
    SPEECH_EVENT,      // x was published at the time y
    SPEECH_SCALE,      // x is old to the degree y
    SPEECH_COUNT,
} PartOfSpeech;

typedef enum {
    SENSE_NAME,
    SENSE_LITERAL,
    SENSE_CLASS,
    SENSE_PROPERTY,
    SENSE_DEFINED,
} SenseKind;

// Where several senses fit, the one of the lowest rank is meant. Those of one rank are rivals.
enum {
    RANK_DATA = 0, // plus how loose the match is
    RANK_DEFINED = 100,
    RANK_DERIVED = 1 << 20, // "manages" for the property "manager"
    RANK_BUILT_IN = RANK_DERIVED + 100,
    RANK_LINK = RANK_BUILT_IN + 100, // "in" for the one property between two classes
};

typedef struct Sense Sense;

struct Sense {
    SenseKind kind;
    size_t rank;
    const VocabularyEntry *entry; // for a literal, the property that has it, or NULL
    const RdfTerm *literal;
    struct DefinedMeaning *meaning;
    const VocabularyEntry *guard; // the class that the subject must have, or NULL
    // A relation serves as a noun or an adjective with this as its object, as "Texas" is in "a
    // Texas city". With none, any object will do, as in "an author".
    const Sense *filler;
    bool is_inverse;    // the word's subject is the relation's object
    bool is_reversed;   // more of the adjective is less of the value, as with "old" and a date
    bool is_exact;      // the word spells the IRI
    bool is_iri;        // it is written as one, with a prefix or in brackets
    bool is_guessed;    // the word does not name it, so only what the data shows of it counts
    bool is_pluralised; // the word is a plural, but the data's is not
};

typedef VECTOR(Sense) Senses;

typedef struct Lexeme {
    Senses senses[SPEECH_COUNT];
    Inflections degree; // of an adjective that has a scale
    bool is_gradable;   // it is one, even if the data has nothing on that scale
    bool is_opposite;   // as "young" is on the scale of "old"
    bool is_plural;
    bool is_role;         // its senses as a noun are those of a relation: "an author" of anything
    bool is_intransitive; // its senses as an adjective are a verb's, as in "who smokes"
    bool has_gloss;       // "(by area)" after it has picked its senses
    bool has_article;     // a name that takes in "the"
} Lexeme;

// Gives a parse its Montague term, in which each token with a lexeme is a new variable, and notes
// the term's features. `is_apart`: it shares no variable with the program. If `parse` is NULL, it
// reports the syntax error instead.
typedef Term *ComposeParse(void *state, Tokens tokens, const Phrase *parse, bool is_apart,
                           unsigned *features);

typedef struct Dictionary Dictionary;
struct DefinedMeaning;

// The senses of a synonym's or a scale's meaning; none if that is faulty. It may read the meaning.
typedef const Lexeme *LookUpMeaning(Dictionary *dictionary, struct DefinedMeaning *meaning);

// The words that one compilation knows.
struct Dictionary {
    Program *program;
    Context *context;
    Vocabulary *vocabulary;
    ComposeParse *compose;
    void *composer;
    LookUpMeaning *look_up_meaning;
    Taxonomy taxonomy;
    struct Glossary *glossary;    // the user's words, or NULL
    struct Glossary *built_in;    // NULL until a word needs it
    Table lexemes, plain_lexemes; // by their phrase

    Table new_words;                   // those that an update brings, and that have been checked
    size_t searches;                   // for the nearest words, so far
    struct DefinedMeaning *being_read; // the innermost, or NULL
    // The look-ups of a synonym or a scale from within its own meaning, which find none of that. No
    // lexeme that needed one is kept. `circular` is the latest.
    size_t circular_count;
    const struct DefinedMeaning *circular;
    size_t reading_depth;      // of meanings within meanings
    struct EventList *events;  // NULL until a word needs them
    struct AliasList *aliases; // likewise
};

// SPEECH_COUNT if a token of that class has no senses.
PartOfSpeech part_of_speech(const Lexeme *lexeme, TokenClass class);

// Keeps them in the order of their ranks, and leaves out one that is there already.
void senses_add(Context *context, Senses *senses, Sense sense);
// Adds each of them with its subject and object swapped if `inverts`, and with a higher rank.
void senses_add_all(Context *context, Senses *senses, Senses more, bool inverts, size_t demotion);
bool lexeme_has_senses(const Lexeme *lexeme, PartOfSpeech first, PartOfSpeech last);
bool is_preposition(Text word);
// The inflections that the folded word may be, of any base.
Inflections inflections_of(Arena *arena, Text word);
Text first_word(Text words);
Text last_word(Text words);
// The properties that describe a vocabulary, or give a thing its words, link nothing.
bool may_link(const VocabularyEntry *property);
// Whether the property has values of one of those sorts.
bool property_has_values(Dictionary *dictionary, const VocabularyEntry *property,
                         const Sorts *sorts);

#endif
