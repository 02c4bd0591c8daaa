// The inside of a Vocabulary, for the files of this folder.
#ifndef IR_VOCABULARY_ENTRIES_H
#define IR_VOCABULARY_ENTRIES_H

#include "ir/vocabulary/origins.h"

typedef struct EntryDetails {
    Vocabulary *vocabulary;
    Wordings labels; // of a class or a property
    size_t mark;     // these two serve one search of the hierarchy
    const VocabularyEntry *next_to_search;
} EntryDetails;

struct Vocabulary {
    Arena arena; // its escape is that of the context in use
    VECTOR(VocabularyOrigin *) origins;
    size_t loaded_count; // of the origins
    Prologue prefixes;
    Table entries; // from an IRI: every class and property, and the names that have been met
    VocabularyEntries classes, properties;
    Table senses; // see match.c
    bool has_senses, has_failed;
    size_t mark_count;
};

// Loads what has not been loaded. Every function that takes a context starts with this.
void vocabulary_prepare(Context *context, Vocabulary *vocabulary);

// These three are for an origin's `load`. Texts are not copied.
// Finds or makes the entry, and gives it these roles too.
VocabularyEntry *entry_define(Vocabulary *vocabulary, Text iri, Roles roles);
// Leaves out NULL, and what the list has already.
void entries_include(Vocabulary *vocabulary, VocabularyEntries *entries, VocabularyEntry *entry);
void entry_add_link(Vocabulary *vocabulary, VocabularyEntry *property, ClassLink link);

#endif
