// The layout of an index, which collector.c writes and index.c reads.
//
//     header     INDEX_SIGNATURE, then the fixed numbers version, flags, length, count of blocks,
//                and a checksum of all that
//     directory  a fixed number for the start of each block, and one for the end of the last
//     block 0    the prefixes: a count, then each name and IRI
//     block 1    the classes and properties: a count, each IRI and its flags, then for each its
//                inverse, and its classes, superclasses, companions, subproperties, links and
//                labels, as lists with counts
//     the rest   records, in the order of their keys: a key, and its content as a text
//
// A fixed number has 8 bytes, the lowest first. Any other has 7 bits a byte, the lowest first. A
// text is its length and its bytes. A class or a property is its place in block 1, counting from 1;
// 0 is none. Each block ends in its checksum, so a reader checks only the blocks that it touches.
//
// The key of a word is its folded phrase, and its content a property, a subject, a text and a
// language. The key of a name is NAME_MARK and its IRI, and its content a label, its classes,
// and its properties as a subject and as an object.
#ifndef IR_VOCABULARY_PACKING_H
#define IR_VOCABULARY_PACKING_H

#include <stdint.h>

#include "support/text.h"

#define NAME_MARK "\1"

enum { INDEX_VERSION = 1, FIXED_SIZE = 8 };
enum { AT_VERSION = 8, AT_FLAGS = 16, AT_LENGTH = 24, AT_COUNT = 32, AT_CHECKSUM = 40 };
enum { AT_DIRECTORY = 48 };
enum { PREFIX_BLOCK, SCHEMA_BLOCK, FIRST_RECORD_BLOCK };
enum { INDEX_IS_PARTIAL = 1 };
// An entry's flags, above ROLE_CLASS and ROLE_PROPERTY.
enum {
    FLAG_HAS_MEMBERS = 1 << 2,
    FLAG_IS_LABEL = 1 << 3,
    FLAG_IS_USED = 1 << 4,
    FLAG_IS_MULTIVALUED = 1 << 5,
    FLAG_HAS_CONDITION = 1 << 6,
};

static inline uint64_t fixed_at(const char *bytes) {
    uint64_t number = 0;
    for (size_t i = FIXED_SIZE; i-- > 0;)
        number = number << 8 | (unsigned char)bytes[i];
    return number;
}

// FNV-1a. It starts from the block's number, so that a damaged directory shows too.
static inline uint64_t block_checksum(Text bytes, size_t block) {
    uint64_t state = UINT64_C(0xCBF29CE484222325) + block;
    for (size_t i = 0; i < bytes.length; i++)
        state = (state ^ (unsigned char)bytes.bytes[i]) * UINT64_C(0x100000001B3);
    return state;
}

static inline bool is_plain_language_tag(Text tag) {
    for (size_t i = 0; i < tag.length; i++)
        if (!ascii_is_letter(tag.bytes[i]) && !ascii_is_digit(tag.bytes[i]) && tag.bytes[i] != '-')
            return false;
    return true;
}

#endif
