// Making a vocabulary, and the places that its entries come from: indexes and stores.
#ifndef IR_VOCABULARY_ORIGINS_H
#define IR_VOCABULARY_ORIGINS_H

#include "ir/vocabulary/vocabulary.h"

#define SKOS "http://www.w3.org/2004/02/skos/core#"

enum { LONGEST_WORDING = 200 }; // in bytes

// One word of a thing, or one string value.
typedef struct {
    Text subject;  // an IRI; empty for a value that is not known to be a label
    Text property; // empty if the word is the last part of the subject's IRI
    Text text, language;
} Wording;

typedef VECTOR(Wording) Wordings;

typedef VECTOR(Text) IriList;

// What an origin knows of a name.
typedef struct {
    Text label; // may be empty
    IriList classes, as_subject, as_object;
} NameFacts;

// Returns false to stop. The key lasts only for the call.
typedef bool KeyVisitor(void *state, Text key);

// A key is a phrase as `english_fold` gives it. Results go into the context's arena. An origin that
// fails reports why, and calls `vocabulary_fail`.
typedef struct VocabularyOrigin VocabularyOrigin;
struct VocabularyOrigin {
    // Adds its classes and properties, with `index_load`. Called once, when they are first needed.
    void (*load)(VocabularyOrigin *origin, Context *context);
    // Adds the words of names, and the values, that have this key.
    void (*find)(VocabularyOrigin *origin, Context *context, Text key, Wordings *found);
    // Visits the keys that start so. One may come more than once, or lead to nothing.
    void (*visit_keys)(VocabularyOrigin *origin, Context *context, Text start, KeyVisitor *visit,
                       void *state);
    // Adds to the facts, and returns whether it has the name.
    bool (*describe)(VocabularyOrigin *origin, Context *context, Text iri, NameFacts *facts);
    void (*close)(VocabularyOrigin *origin); // may be NULL

    Vocabulary *vocabulary; // `vocabulary_add_origin` sets this
    bool is_declared;       // it comes from --vocabulary
    bool is_partial;
};

// The vocabulary lives in that arena, and must be freed before the arena is.
Vocabulary *vocabulary_new(Arena *arena);
// Accepts NULL.
void vocabulary_free(Vocabulary *vocabulary);
// The origin must last as long as the vocabulary is used.
void vocabulary_add_origin(Context *context, Vocabulary *vocabulary, VocabularyOrigin *origin);
bool vocabulary_has_origins(const Vocabulary *vocabulary);
// Keeps the first prefix of each name, if every syntax can spell it.
void vocabulary_add_prefix(Context *context, Vocabulary *vocabulary, Text name, Text iri);
// Stops the compilation, for a fault that is not the program's.
_Noreturn void vocabulary_fail(Context *context, Vocabulary *vocabulary);
// Whether it has done so since this was last asked. Accepts NULL.
bool vocabulary_take_failure(Vocabulary *vocabulary);

// The key of a string, or of an IRI's last part. It is empty if that is too long to be a word.
Text key_of_string(Arena *arena, Text string);
Text key_of_iri(Arena *arena, Text iri);
// The last part of an IRI, with its percent-escapes decoded, and split into words.
Text words_of_iri(Arena *arena, Text iri);

// Whether the IRI is in RDF, RDFS, OWL or XSD.
bool iri_is_built_in(Text iri);
// Whether a label's language tag is absent or English.
bool is_english(Text language);
// Of a thing's labels, people are shown the one with the least rank.
unsigned label_rank(Text property, Text language);

#endif
