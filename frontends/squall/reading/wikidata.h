// Wikidata's vocabulary: identifiers, labels, and the predicates of its statements.
#ifndef FRONTENDS_SQUALL_READING_WIKIDATA_H
#define FRONTENDS_SQUALL_READING_WIKIDATA_H

#include "frontends/squall/syntax/lexer.h"

// Each line has a label and an identifier, in either order, with a tab or a comma between them.
void wikidata_read_lexicon(Context *context, const Source *source, Settings *settings);

// What a lexicon gives for one label.
typedef VECTOR(Text) Identifiers;

// 'P' for "P57", 'Q' for "Q42", and otherwise 0.
char identifier_sort(Text name);
// "_" is a space.
Text label_of_name(Context *context, Text name);

// 'P' for a property's identifier, 'Q' for an item's, and otherwise 0.
char wikidata_sort_of(const Program *program, const Token *token);
// Whether the name is a label or an identifier, and not an IRI.
bool wikidata_reads(const Program *program, const Token *token);
// An IRI or a `label`; NULL if the name means what it would without --wikidata.
Term *wikidata_name(Program *program, const Token *token, bool is_property);
Term *wikidata_instance_of(Program *program, Span span);

// The ways in which one property stands in Wikidata's RDF.
typedef enum { CLAIM_DIRECT, CLAIM_STATEMENT, CLAIM_VALUE, CLAIM_QUALIFIER } Claim;

// The property's IRI for that use; NULL unless it is one of Wikidata's properties.
Term *wikidata_predicate(Program *program, const Term *property, Claim claim);
// The property that links an entity such as wd:P57 to its predicate for that use.
Term *wikidata_link(Context *context, Claim claim, Span span);
// A series ordinal is a string, so "10" would rank before "9". This compares them as numbers.
Term *wikidata_order_ordinals(Context *context, Term *term);

#endif
