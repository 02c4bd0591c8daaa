// JSON as a tree in an arena. Unlike jansson's, it knows where each value stands, for messages, and
// keeps every digit of a number.
#ifndef RUNTIME_RDF_JSON_TREE_H
#define RUNTIME_RDF_JSON_TREE_H

#include "support/text.h"

typedef enum {
    JSON_IS_NULL,
    JSON_IS_BOOLEAN,
    JSON_IS_NUMBER,
    JSON_IS_STRING,
    JSON_IS_ARRAY,
    JSON_IS_OBJECT,
} JsonKind;

typedef struct JsonNode {
    JsonKind kind;
    Text key;       // of a member of an object
    Text text;      // the characters of a string; of anything else, its source
    const char *at; // in the source: the key of a member, or else the value
    struct JsonNode *first, *next;
} JsonNode;

// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is the name to declare
#define FOR_CHILDREN(child, parent)                                                                \
    for (const JsonNode *child = (parent)->first; child; (child) = (child)->next)
// The items of an array, or else the value alone.
#define FOR_EACH_VALUE(item, value)                                                                \
    for (const JsonNode *item = (value)->kind == JSON_IS_ARRAY ? (value)->first : (value); item;   \
         (item) = (item) == (value) ? NULL : (item)->next)
// NOLINTEND(bugprone-macro-parentheses)

typedef struct {
    Arena *arena;
    Text rest; // UTF-8, which must outlast the tree; after a fault, it starts there
    // Also accept what people write in pages: comments, a comma or semicolon too many, and line
    // breaks in strings.
    bool is_lenient;
    const char *fault;
} JsonParser;

// NULL after a fault.
const JsonNode *json_parse(JsonParser *parser);
// NULL if it is no object, or has no such member. Of several, the last counts.
const JsonNode *json_member(const JsonNode *object, Text key);

static inline bool json_is(const JsonNode *node, JsonKind kind) {
    return node && node->kind == kind;
}

// A number is 0.DIGITS times ten to the power of `point`, with the fewest digits that identify the
// nearest double.
typedef struct {
    bool is_negative, is_infinite;
    Text digits; // empty for zero
    long point;
} JsonDecimal;

JsonDecimal json_decimal(Arena *arena, const JsonNode *number);
// The JSON Canonicalization Scheme (RFC 8785). Returns false if a number is too large for a double.
bool json_write_canonically(const JsonNode *node, Buffer *out);

#endif
