// What the parts of the JSON-LD reader share. Section and step numbers in them are those of
// "JSON-LD 1.1 Processing Algorithms and API". Where the algorithms have null, a Text has NULL
// bytes.
#ifndef RUNTIME_RDF_JSONLD_H
#define RUNTIME_RDF_JSONLD_H

#include "runtime/rdf/json_tree.h"
#include "runtime/rdf/reader.h"

// Each is a bit, so that a set of them is a number.
typedef enum {
    NO_KEYWORD = 0,
    AT_BASE = 1 << 0,
    AT_CONTAINER = 1 << 1,
    AT_CONTEXT = 1 << 2,
    AT_DIRECTION = 1 << 3,
    AT_GRAPH = 1 << 4,
    AT_ID = 1 << 5,
    AT_IMPORT = 1 << 6,
    AT_INCLUDED = 1 << 7,
    AT_INDEX = 1 << 8,
    AT_JSON = 1 << 9,
    AT_LANGUAGE = 1 << 10,
    AT_LIST = 1 << 11,
    AT_NEST = 1 << 12,
    AT_NONE = 1 << 13,
    AT_PREFIX = 1 << 14,
    AT_PROPAGATE = 1 << 15,
    AT_PROTECTED = 1 << 16,
    AT_REVERSE = 1 << 17,
    AT_SET = 1 << 18,
    AT_TYPE = 1 << 19,
    AT_VALUE = 1 << 20,
    AT_VERSION = 1 << 21,
    AT_VOCAB = 1 << 22,
} LdKeyword;

LdKeyword ld_keyword(Text text);

// A term definition.
typedef struct {
    Text iri; // or a keyword
    Text type, index, nest;
    const JsonNode *language, *direction, *context; // each NULL if it has none
    Text context_url;                               // of the document that holds `context`
    unsigned container;                             // a set of keywords
    bool is_reverse, is_prefix, is_protected;
    bool is_removed; // it only hides the definition of an outer layer
} LdTerm;

// An active context. It holds only the terms that its own layer defines, so that a small context
// on top of a large one costs little.
typedef struct LdContext {
    const struct LdContext *outer;
    struct LdContext *previous; // what applies again in nested nodes, if this does not propagate
    Table terms;                // from a term to its LdTerm
    size_t layer_count, protected_count;
    Text base, vocabulary, language;
    Table keys; // from a key to its LdKey, once the context is complete
} LdContext;

// What a key of a node means in a context.
typedef struct {
    Text iri;
    LdKeyword keyword;
    const LdTerm *term; // may be NULL
    bool is_iri;        // absolute and well formed
} LdKey;

typedef struct LdItem LdItem;

// The result of expansion: null, one item, or an array.
typedef struct {
    LdItem *first, *last;
    bool is_array;
} LdItems;

// A node object, a value object or a list object.
struct LdItem {
    LdItem *next;
    const JsonNode *source;
    const LdKey *property; // of which it is a value
    bool is_reverse;
    unsigned keywords;     // those that it has entries for; AT_VALUE and AT_LIST tell its kind
    bool has_properties;   // even if they have no values
    Text id;               // of a node
    Text type, language;   // of a value
    const JsonNode *value; // likewise
    LdItems values;        // of the properties of a node, rdf:type among them; or of a list
    LdItems graph, included;
};

// Lasts for a whole document, and so serves every script of a page.
typedef struct JsonLd {
    RdfReader *reader;
    Table remote_contexts; // from a URL to its RemoteContext
    Table contexts;        // the results of context processing, by its arguments
    Buffer context_key;
    LdContext *initial;
    size_t fuel; // see `ld_spend`

    Text source;         // the JSON that is being read
    TextPosition origin; // of its first byte
    Text base;
    const JsonNode *site;  // the latest value of `source` that has applied a context
    size_t depth;          // of the definitions and contexts that are being processed
    size_t trial_depth;    // of the scoped contexts that are being checked
    bool has_seen_keyword; // so that this is not plain JSON
    Failure fault;
    jmp_buf escape;
} JsonLd;

// Ends the reading of `source`. The error has one of the specification's names.
PRINTF_LIKE(4)
_Noreturn void ld_fail(JsonLd *ld, const JsonNode *node, const char *error, const char *format,
                       ...);
// Counts a value that gives no triple. The reason follows the quoted text in the message.
void ld_omit(JsonLd *ld, const JsonNode *node, Text quoted, const char *reason);
// Pays for bytes of memory. Contexts and prefixes let a small document ask for any amount, so the
// fuel is in proportion to the bytes that were read.
void ld_spend(JsonLd *ld, size_t bytes);

// jsonld_contexts.c

enum { LD_OVERRIDES_PROTECTED = 1, LD_DOES_NOT_PROPAGATE = 2 };

// Section 4.1: a context of the document itself.
LdContext *ld_apply_context(JsonLd *ld, LdContext *active, const JsonNode *context);
// The term may be NULL, or have no scoped context.
LdContext *ld_apply_scoped_context(JsonLd *ld, LdContext *active, const LdTerm *term,
                                   unsigned flags);
// Step 21.3 of section 4.2.
void ld_check_scoped_context(JsonLd *ld, LdContext *active, const LdTerm *term);

// jsonld_terms.c

// A context definition while its terms are being defined.
typedef struct {
    JsonLd *ld;
    LdContext *active;
    Table pending; // from a term to its PendingTerm
    Text url;
    bool is_protected, overrides_protected;
} LdDefinitions;

enum { LD_RELATIVE_TO_VOCABULARY = 1, LD_RELATIVE_TO_BASE = 2 };

// NULL if it is not defined.
const LdTerm *ld_term(const LdContext *context, Text name);
// Section 5.2.
Text ld_expand_iri(JsonLd *ld, Arena *arena, const LdContext *context, Text value, unsigned flags);
const LdKey *ld_key(JsonLd *ld, LdContext *context, Text key);
// Section 4.2, for each term of the definition and of the one that it imports, which may be NULL.
void ld_define_terms(LdDefinitions *definitions, const JsonNode *imported, const JsonNode *own);
void ld_check_direction(JsonLd *ld, const JsonNode *direction);

static inline bool ld_is_blank(Text iri) {
    return text_starts_with(iri, TEXT("_:"));
}

// jsonld_expansion.c

// Section 5.1. It hands each top-level node to `ld_emit` as soon as that is expanded.
void ld_expand_document(JsonLd *ld, LdContext *initial, const JsonNode *document);

// jsonld_quads.c

// Section 8: the quads of nodes in the default graph.
void ld_emit(JsonLd *ld, LdItems nodes);

#endif
