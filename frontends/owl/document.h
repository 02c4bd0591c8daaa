// What the readers of the two syntaxes share: tokens, names, literals, and the mapping to triples.
#ifndef FRONTENDS_OWL_DOCUMENT_H
#define FRONTENDS_OWL_DOCUMENT_H

#include "frontends/owl/owl.h"

typedef enum {
    OWL_END,
    OWL_WORD, // a keyword, a name or a number
    OWL_IRI,
    OWL_STRING,
    OWL_LANGUAGE,
    OWL_SIGN,
} OwlTokenKind;

typedef struct {
    OwlTokenKind kind;
    Text text;
} OwlToken;

typedef struct {
    Context *context;
    const Source *source;
    TripleSink *sink;
    void *state;
    Prologue prologue;
    Table declared; // the properties that their use has given a kind
    OwlToken token; // the next
    size_t place;   // where the token before it starts
    size_t blank_count, depth;
} OwlDocument;

// What an expression stands for in the triples.
typedef struct {
    RdfTerm term;
    Text inverted; // the property, if this is its inverse
    bool is_chain;
} OwlPart;

typedef VECTOR(OwlPart) OwlParts;

#define OWL_PARTS(...)                                                                             \
    ((OwlParts){(OwlPart[]){__VA_ARGS__}, sizeof((OwlPart[]){__VA_ARGS__}) / sizeof(OwlPart), 0})

// owl_lexer.re: the token at the cursor, in a text that ends with NUL.
OwlToken owl_scan(const char *cursor, const char *end);

// document.c

void owl_advance(OwlDocument *document);
bool owl_is_at(const OwlDocument *document, const char *spelling);
// Takes the token if it is spelt so.
bool owl_accept(OwlDocument *document, const char *spelling);
void owl_expect(OwlDocument *document, const char *spelling);
_Noreturn void owl_refuse(OwlDocument *document, const char *expected);
Span owl_span(const OwlDocument *document, OwlToken token);
// Each level of recursion is between these two.
void owl_enter(OwlDocument *document);
void owl_leave(OwlDocument *document);

// Reads `name: <IRI>` or `name: = <IRI>`.
void owl_read_prefix(OwlDocument *document);
// An IRI, a prefixed name, a blank node, or a bare name in the default namespace.
OwlPart owl_read_name(OwlDocument *document);
bool owl_is_at_literal(const OwlDocument *document);
// A quoted literal, a number or a boolean; otherwise a name.
OwlPart owl_read_value(OwlDocument *document);
OwlPart owl_iri(Text iri);

// mapping.c

// Writes the triples of a construct of the functional syntax, and gives the node of an expression.
// "Object" and "Data" may be left out of its name. An error is reported at the token.
OwlPart owl_construct(OwlDocument *document, OwlToken token, Text name, OwlParts parts);

void owl_read_functional(OwlDocument *document);
void owl_read_manchester(OwlDocument *document);

#endif
