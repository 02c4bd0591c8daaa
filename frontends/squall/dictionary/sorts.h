// The types with which a sentence is read: sets of sorts. A sort is a class of the vocabulary, the
// things that have no class, or a family of datatypes.
#ifndef FRONTENDS_SQUALL_DICTIONARY_SORTS_H
#define FRONTENDS_SQUALL_DICTIONARY_SORTS_H

#include "ir/core/term.h"
#include "ir/vocabulary/vocabulary.h"

// A set of these is `BasicSorts`.
enum {
    BASIC_INTEGER = 1 << 0,
    BASIC_YEAR_NUMBER = 1 << 1, // an integer that a property such as "year" has
    BASIC_OTHER_NUMBER = 1 << 2,
    BASIC_STRING = 1 << 3,
    BASIC_TAGGED = 1 << 4,
    BASIC_DATE = 1 << 5,
    BASIC_DATE_TIME = 1 << 6,
    BASIC_PERIOD = 1 << 7, // xsd:gYear and xsd:gYearMonth
    BASIC_BOOLEAN = 1 << 8,
    BASIC_OTHER_LITERAL = 1 << 9,
    BASIC_UNTYPED = 1 << 10,

    BASICS_NUMBER = BASIC_INTEGER | BASIC_YEAR_NUMBER | BASIC_OTHER_NUMBER,
    BASICS_TEXT = BASIC_STRING | BASIC_TAGGED,
    BASICS_MOMENT = BASIC_DATE | BASIC_DATE_TIME | BASIC_PERIOD,
    BASICS_TIME = BASICS_MOMENT | BASIC_YEAR_NUMBER,
    BASICS_ORDERED = BASICS_NUMBER | BASICS_MOMENT | BASIC_OTHER_LITERAL,
    BASICS_LITERAL = BASIC_UNTYPED - 1,
};
typedef unsigned BasicSorts;

typedef struct Sorts Sorts;

// The sorts of the two things that a relation holds between. Both are NULL if there are none.
typedef struct {
    const Sorts *subject, *object;
} SortPair;

SortPair swapped_if(SortPair pair, bool swaps);

// The vocabulary's classes, numbered, and what has been computed of them so far.
typedef struct {
    Context *context;
    VocabularyEntries classes;
    Table nodes;      // from a class's IRI to its ClassNode
    bool is_sample;   // so a class with no members may yet have some
    Table signatures; // from a property's IRI to its PropertySignature
    size_t width;     // of a set, in words of 64 bits
    const Sorts *anything, *resources, *literals;
} Taxonomy;

void taxonomy_init(Taxonomy *taxonomy, Context *context, Vocabulary *vocabulary);

const Sorts *sorts_basic(Taxonomy *taxonomy, BasicSorts basic);
// The class and those below it.
const Sorts *sorts_of_class(Taxonomy *taxonomy, const VocabularyEntry *class);
// The classes that share a member with one of the set.
const Sorts *sorts_of_companions(const Sorts *sorts);
const Sorts *sorts_of_name(Taxonomy *taxonomy, const VocabularyEntry *name);
// Those of the values that the literal can be compared with: 2015 is also a year.
const Sorts *sorts_of_literal(Taxonomy *taxonomy, const RdfTerm *literal);
const Sorts *sorts_of_kinds(Taxonomy *taxonomy, Kinds kinds);
// A property, which may run the other way round.
typedef struct {
    const VocabularyEntry *property;
    bool is_inverse;
} PropertyForm;

typedef VECTOR(PropertyForm) PropertyForms;

// The ways in which the data states the property: as itself, its inverse or a subproperty. If it
// has none of them, just the property itself.
PropertyForms forms_of_property(Taxonomy *taxonomy, const VocabularyEntry *property);
// The part of `given` that the property links, in any of its forms.
SortPair sorts_linked(Taxonomy *taxonomy, const VocabularyEntry *property, SortPair given);

// The same, as far as the data shows it. A declaration counts only for a class that has no members.
SortPair sorts_shown_linked(Taxonomy *taxonomy, const VocabularyEntry *property, SortPair given);

// NULL is the empty set, here and below.
const Sorts *sorts_both(const Sorts *left, const Sorts *right);
const Sorts *sorts_either(const Sorts *left, const Sorts *right);
const Sorts *sorts_except(const Sorts *left, const Sorts *right);
// With every datatype that one of them can be compared with.
const Sorts *sorts_alike(const Sorts *sorts);

bool sorts_meet(const Sorts *left, const Sorts *right);
bool sorts_within(const Sorts *part, const Sorts *whole);
BasicSorts basic_sorts(const Sorts *sorts);
bool sorts_are_only(const Sorts *sorts, BasicSorts basic);
VocabularyEntries classes_among(const Sorts *sorts);
// Its bytes, as the key of a table.
Text sorts_key(const Sorts *sorts);

#endif
