// The classes, properties and names of the user's data, and the words for them. It is
// `settings->vocabulary`, which is NULL with no vocabulary and under --exact.
//
// Classes and properties are all in memory. Names and string values may be millions, so they are
// fetched from an index or a store when they are looked up. An IRI has one entry, so entries can be
// compared by address. They last as long as the vocabulary; lists of matches are in the context's
// arena.
#ifndef IR_VOCABULARY_VOCABULARY_H
#define IR_VOCABULARY_VOCABULARY_H

#include "ir/core/prologue.h"
#include "ir/core/rdf.h"
#include "ir/vocabulary/english.h"

typedef struct Vocabulary Vocabulary;
typedef struct VocabularyEntry VocabularyEntry;
typedef VECTOR(VocabularyEntry *) VocabularyEntries;

// A set of these is `Roles`.
enum {
    ROLE_CLASS = 1 << 0,
    ROLE_PROPERTY = 1 << 1,
    ROLE_NAME = 1 << 2,  // an IRI that is neither
    ROLE_VALUE = 1 << 3, // a string that some property has as its object
    ROLES_ALL = (1 << 4) - 1,
};
typedef unsigned Roles;

// The property links a member of one class to a member of another, or to a literal.
typedef struct {
    VocabularyEntry
        *subject;            // NULL for a thing with no class, or for any if the property is unused
    VocabularyEntry *object; // likewise, and for a literal
    Kinds kinds;             // of the object
    Text datatype;           // of a literal
    bool is_seen;            // the data shows it, and not only rdfs:domain or rdfs:range
} ClassLink;

struct VocabularyEntry {
    Text iri;
    Text label; // for people: its best label, or else the words of its IRI
    Roles roles;

    VocabularyEntries classes; // those that rdf:type gives it, without their superclasses

    // Of a name with no class: all the properties that it has, and all that have it as an object.
    // Both are empty where that is not known.
    VocabularyEntries as_subject, as_object;

    // Of a class.
    VocabularyEntries superclasses; // the direct ones
    VocabularyEntries companions;   // the other classes that one of its members has
    bool has_members;               // some rdf:type names this very class, or may beyond a sample
    bool has_condition;             // OWL makes a member of whatever meets some condition

    // Of a property: what the data shows, together with what is declared.
    VocabularyEntries subjects, objects; // classes
    VECTOR(ClassLink) links;
    VocabularyEntry *inverse;        // by owl:inverseOf; itself if it is symmetric; or NULL
    VocabularyEntries subproperties; // the direct ones
    Kinds kinds;                     // of its objects; 0 if nothing is known
    bool is_label;                   // it gives things their words, as rdfs:label and foaf:name do
    bool is_used;                    // some triple has it
    bool is_multivalued;             // some subject is known to have two values of it

    struct EntryDetails *details; // private to ir/vocabulary/
};

// How a phrase differs from the word that it matched. A set of these is `Looseness`. The empty set
// is an exact match, and a greater number is a looser one.
enum {
    LOOSE_CASE = 1 << 0,       // in capitals, or in how words are joined: "family name", familyName
    LOOSE_ACCENTS = 1 << 1,    // in accents or punctuation: "Zoe", "Zoë"
    LOOSE_INFLECTION = 1 << 2, // "people", "person"
    LOOSE_AUXILIARY = 1 << 3,  // it lacks the word's leading "has" or "is": "manager", hasManager
    LOOSE_LANGUAGE = 1 << 4,   // the word is a label in a language other than English
};
typedef unsigned Looseness;

typedef struct {
    Roles role;             // just one
    VocabularyEntry *entry; // for ROLE_VALUE, the property
    RdfTerm word;           // a literal, as the data spells and tags it
    bool is_from_iri;       // the word is no label, but the split last part of the IRI
    Looseness looseness;
    // The inflections of the one word that may vary, in the phrase and in the data's word: "known"
    // for foaf:knows has PAST_PARTICIPLE and PLURAL | THIRD_PERSON. Where the two are spelt alike,
    // both are all that its words could be: "works for" is PLURAL | THIRD_PERSON.
    Inflections written, defined;
} WordMatch;

typedef VECTOR(WordMatch) WordMatches;

// Whether --vocabulary gave it, so that an unknown word is an error. Otherwise it comes only from
// the data of a run: such a word is a warning, and an update is never reinterpreted.
bool vocabulary_is_declared(const Vocabulary *vocabulary);
// Whether it is a sample, as from an endpoint, so that what it lacks may still be in the data.
bool vocabulary_is_partial(const Vocabulary *vocabulary);

// What the phrase may mean in those roles, the closest first, with one match for each entry and
// role, or for each value. The phrase is as the user typed it, without quotes. A class or a name
// varies only in number, a property in any inflection, and a value in none.
WordMatches vocabulary_match(Context *context, Vocabulary *vocabulary, Text phrase, Roles roles);
// For a phrase that matches nothing: the few words that it is likely a misspelling of, the nearest
// first. This may read every name, so it is for diagnostics only.
WordMatches vocabulary_nearest(Context *context, Vocabulary *vocabulary, Text phrase, Roles roles);
// Up to `most` words that start so, for completion.
WordMatches vocabulary_complete(Context *context, Vocabulary *vocabulary, Text start, Roles roles,
                                size_t most);
// No longer phrase matches anything.
enum { VOCABULARY_MOST_WORDS = 16 };

// NULL if the data does not have the IRI.
VocabularyEntry *vocabulary_entry(Context *context, Vocabulary *vocabulary, Text iri);
// Every class, or every property.
VocabularyEntries vocabulary_entries(Context *context, Vocabulary *vocabulary, Roles role);
// The prefixes that its files declare. A program's prologue has them already.
const Prologue *vocabulary_prefixes(Context *context, Vocabulary *vocabulary);

// Whether the first class is the second, or below it by any number of steps.
bool class_is_within(const VocabularyEntry *class, const VocabularyEntry *ancestor);
// Whether one is within the other, or something is known to be a member of both.
bool classes_overlap(const VocabularyEntry *left, const VocabularyEntry *right);
// Whether a member of the first class may have the property with a member of the second, by the
// hierarchy of classes. NULL stands for any class. True where nothing is known of the property.
bool property_may_link(const VocabularyEntry *property, const VocabularyEntry *subject,
                       const VocabularyEntry *object);

#endif
