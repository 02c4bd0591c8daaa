// From a phrase to its senses.
#ifndef FRONTENDS_SQUALL_DICTIONARY_LOOKUP_H
#define FRONTENDS_SQUALL_DICTIONARY_LOOKUP_H

#include "frontends/squall/dictionary/senses.h"

// lookup.c: what the data and the files of words say. The phrase is as the user typed it, and the
// result is never NULL.
const Lexeme *look_up_plainly(Dictionary *dictionary, Text phrase);
// A quoted string or a number is itself, or else a name. NULL if the data adds nothing to that.
const Lexeme *look_up_literal(Dictionary *dictionary, const RdfTerm *literal, bool keeps_case);
// The entry that a bare word is in the default namespace, if it has one of those roles.
const VocabularyEntry *exact_entry(Dictionary *dictionary, Text word, Roles roles);
// What an IRI means where a definition gives it alone.
const Lexeme *lexeme_of_entry(Dictionary *dictionary, const VocabularyEntry *entry);

// aliases.c

typedef struct {
    WordMatch match;
    bool is_verb; // and no noun
} AliasMatch;

typedef VECTOR(AliasMatch) AliasMatches;

// The properties whose labels say more than these folded words do.
AliasMatches match_aliases(Dictionary *dictionary, Text words);

// derivation.c: the same, and what English derives from it.
const Lexeme *look_up_phrase(Dictionary *dictionary, Text phrase);
// What a name or a string value means before a noun, as in "Texas cities" and "red cars".
Senses modifier_senses(Dictionary *dictionary, Senses names);

#endif
