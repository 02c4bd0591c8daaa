// What the parser and tools/grammar must agree on, before there are any tables.
#ifndef FRONTENDS_SQUALL_SYNTAX_LAYOUT_H
#define FRONTENDS_SQUALL_SYNTAX_LAYOUT_H

#include <stdint.h>

#include "support/text.h"

// The tests that a rule must pass to be tried at a token.
typedef enum {
    TEST_OPENS,        // the token can start it
    TEST_BARS,         // its first item forbids the token: this one must fail
    TEST_CONTINUES,    // the next token can come second in it
    TEST_MEETS_FIRST,  // some token from here on is of a set that each of its phrases has one of
    TEST_MEETS_SECOND, // the same, for another set
    TEST_COUNT
} FilterTest;

// A bit for each of the few terminals that keep a nonterminal from being skipped.
typedef uint32_t Guards;

enum {
    GUARD_ALWAYS = 1,    // set at every token, so that the nonterminal is never skipped
    GUARD_EXPECTING = 2, // set at every token while the parser collects what it expected
};

enum { MOST_BINDERS = 16, KEYWORD_SLOTS = 2048 };

// The first slot of the keywords' table to try; if another word has it, the next is. The word is
// not empty.
static inline size_t keyword_slot(Text word) {
    const unsigned char *bytes = (const unsigned char *)word.bytes;
    return (bytes[0] * 599U + bytes[word.length / 2] * 53U + bytes[word.length - 1] * 7U +
            word.length) %
           KEYWORD_SLOTS;
}

#endif
