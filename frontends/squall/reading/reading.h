// One parse of a sentence, with the sorts of its variables. Each word in its formula is a free
// variable, until expansion puts the word's sense there.
#ifndef FRONTENDS_SQUALL_READING_READING_H
#define FRONTENDS_SQUALL_READING_READING_H

#include "frontends/squall/dictionary/senses.h"

// A word, as the parse uses it.
typedef struct {
    Token *token;
    Term *placeholder;
    PartOfSpeech part;
    Senses senses;
    const Sense *chosen; // the latest that expansion took
    bool has_several;    // it took more than one
    bool is_contested;   // a refusal shows it in each of its rival senses
    bool is_stray;       // it is only a string, of properties that the sentence does not have
} Mention;

typedef struct {
    const Sorts *sorts;
    const Sorts *initial, *noted; // before narrowing, and before its latest round
    Mention *mention;             // if the variable stands for a word
    size_t negations;             // around its binder
    size_t uses;
    bool is_existential;
    bool is_name;         // it stands for a name or a constant
    bool is_who, is_what; // the column of "who" or "whom", or of "what" alone
    bool is_role;         // a property's noun describes it, as in "an author"
    bool is_plural;       // a plural noun describes it
    bool is_value;        // of some property
    bool is_opaque;       // of one that the vocabulary lacks
} TypedVariable;

// Where the sorts leave nothing.
typedef struct {
    const Term *term; // NULL if there is no conflict
    const Mention *mention;
    SortPair given;      // to the mention; without one, what a value has and what it needs
    const Term *subject; // what has `given.subject`
} Conflict;

// Where they leave several senses.
typedef struct {
    Mention *mention; // NULL if they do not
    Senses rivals;
} Ambiguity;

typedef struct Reading {
    Dictionary *dictionary;
    Context *context;
    Tokens tokens;
    const Phrase *parse;      // lasts only while its sentence is being read
    Term *composed, *formula; // before and after β-reduction
    unsigned features;
    VECTOR(Mention *) mentions;
    Table variables;        // from a variable's number to its TypedVariable
    Term *subject, *object; // of a definition
    bool has_columns;
    bool is_as_written; // each word is the IRI that it spells, as without a vocabulary
    bool is_lenient;    // a conflict is noted, and then passed over
    bool prefers;       // a sense gives way to one of a lower rank
    bool takes_first;   // of several rivals, to show one whole reading
    Conflict conflict;
    Ambiguity ambiguity;
} Reading;

// A word said of one thing or of two.
typedef struct {
    Term *term;
    Mention *mention; // NULL for an IRI
    Senses senses;
    Term *subject, *object; // `object` is NULL for a noun or an adjective
} Predication;

// A comparison, a ranking or a value on an adjective's scale.
typedef struct {
    Mention *mention;
    Term *degrees[2];
    size_t count;
    bool is_value; // it asks "how old"
} Measurement;

typedef struct {
    const Sense *sense;
    SortPair sorts;
    bool is_shadowed; // for other sorts, which a sense of a lower rank has taken
} SenseFit;

typedef VECTOR(SenseFit) SenseFits;

// reading.c: the parts of a formula.

// Reduces `composed`, and starts every variable at the sorts that it has by itself.
void reading_prepare(Reading *reading);
void reading_restart(Reading *reading);
TypedVariable *typed_variable(Reading *reading, const Term *variable);
// NULL unless the term stands for a word.
Mention *mention_of(Reading *reading, const Term *term);
const Sorts *sorts_of_value(Reading *reading, const Term *value);
const Sorts *sorts_of_constant(Taxonomy *taxonomy, const Sense *sense);
// These two return whether the formula is one.
bool as_predication(Reading *reading, Term *formula, Predication *predication);
bool as_measurement(Reading *reading, Term *formula, Measurement *measurement);

// fitting.c: the senses that the present sorts allow.

SortPair fit_sense(Reading *reading, const Sense *sense, SortPair given);
SenseFits fit_predication(Reading *reading, const Predication *predication);
SenseFits fit_measurement(Reading *reading, const Measurement *measurement);
// False only for a thing with no class that the data never shows at that end of the property.
bool name_may_have(Taxonomy *taxonomy, const VocabularyEntry *name, const Sense *sense,
                   bool is_subject);
// Whether the operand is a value on the scale already, as in "older than 40".
bool is_own_degree(Reading *reading, const Term *operand);

// narrowing.c

// Narrows the sorts until they fit every part of the formula. Returns false on a conflict.
// `negations` is the number of those around it.
bool narrow_sorts(Reading *reading, Term *formula, size_t negations);
// The same for the whole formula, and then again with preferences. Chooses each name's meaning, or
// notes an ambiguity.
bool settle_sorts(Reading *reading);
// Notes the first one.
void note_ambiguity(Reading *reading, Mention *mention, Senses rivals);

#endif
