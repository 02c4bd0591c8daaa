// What the parser and tools/grammar must agree on, before there are any tables.
#ifndef FRONTENDS_SQUALL_LAYOUT_H
#define FRONTENDS_SQUALL_LAYOUT_H

#include <stdint.h>

#include "support/text.h"

// The tests that a rule must pass to be tried at a token.
typedef enum {
    MESH_OPENS,        // the token can start it
    MESH_BARS,         // its first item forbids the token: this one must fail
    MESH_CONTINUES,    // the next token can come second in it
    MESH_MEETS_FIRST,  // some token from here on is of a set that each of its phrases has one of
    MESH_MEETS_SECOND, // the same, for another set
    MESH_COUNT
} Mesh;

// A bit for each of the few terminals that keep a nonterminal from being skipped.
typedef uint32_t Guards;

enum {
    GUARD_ALWAYS = 1,    // is always to come
    GUARD_EXPECTING = 2, // is to come while the parser notes what it expects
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
