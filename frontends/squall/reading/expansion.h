// Puts the senses that inference has left in place of a reading's words.
#ifndef FRONTENDS_SQUALL_READING_EXPANSION_H
#define FRONTENDS_SQUALL_READING_EXPANSION_H

#include "frontends/squall/reading/reading.h"

typedef struct {
    Reading *reading;
    Context *context;
    size_t negations;
    bool is_asserted; // an update writes it
} Expander;

// The sorts have been settled. Where several senses are left it notes an ambiguity, and takes the
// first. It reports any other fault.
Term *expand_reading(Reading *reading, bool is_update);

// For the other parts of expansion. The state is an Expander.
Term *expand(void *state, Term *term);
// That the value is of one of the classes that have members.
Term *member_of(Context *context, Term *value, VocabularyEntries classes, Span span);

// constants.c

// The IRI or literal that a name stands for.
Term *constant_of_sense(Expander *expander, const Sense *sense, Span span);
// That a variable of those sorts has the value, which is not expanded yet. NULL where the value
// itself can stand in a triple.
Term *match_value(Expander *expander, Term *variable, const Sorts *sorts, Term *value);
// A test or an identity whose years, dates and strings are compared as the data has them.
Term *expand_test(Expander *expander, Term *test);

// quantities.c

// "How many pages" reads a number that the data has. NULL for a count of things.
Term *read_amount(Expander *expander, Term *aggregate);
// What "has a garden" and "has children" say of a flag or a number; otherwise NULL.
Term *presence_test(Expander *expander, const Predication *predication, const Sorts *values);
// The classes called "person"; NULL if there are none.
const Sorts *people_of(Dictionary *dictionary);
// Whether the formula holds only of values that some fact or name gives the variable.
bool is_grounded(Reading *reading, Term *formula, const TypedVariable *typed);
// Gives a variable that only stands under a negation the classes that it ranges over.
Term *with_range(Expander *expander, Term *binder, Term *expanded);

#endif
