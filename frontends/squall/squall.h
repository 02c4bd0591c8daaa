// SQUALL: its parser, and the passes that take the parts of a sentence to plain logic.
#ifndef FRONTENDS_SQUALL_SQUALL_H
#define FRONTENDS_SQUALL_SQUALL_H

#include "ir/core/program.h"
#include "support/source.h"

// The program's `features`: what the text may have, so that no pass searches for what it has not.
enum {
    HAS_QUESTION = 1 << 0,
    HAS_TARGET = 1 << 1,
    HAS_ATTRIBUTE = 1 << 2,
    HAS_STATEMENT = 1 << 3, // the class rdf:Statement, or a variable that a parameter may make it
    HAS_FREE_VARIABLE = 1 << 4, // besides the columns
    HAS_RANK = 1 << 5,
    HAS_DEFINITE = 1 << 6,
    IS_TRIAL = 1 << 15, // the text is a repair that is being tried, so it needs no advice itself
};

// Gives `sentences` of each sentence's Montague term, not yet reduced.
void squall_parse(Program *program, const Source *source);

// Tells a question from an update, and gives a question its form and its columns.
void squall_resolve_questions(Program *program);
// Takes prepositions and graphs down to the verbs that they modify, and leaves facts.
void squall_resolve_statements(Program *program);
// Binds each named variable, and finds what each superlative ranks.
void squall_resolve_scopes(Program *program);
// Sorts what an update says into conditions, deletions and insertions.
void squall_resolve_updates(Program *program);

// Reads a file of PREFIX and BASE lines.
void squall_parse_prologue(Context *context, const Source *source, Prologue *prologue);
bool squall_is_prefix(Context *context, Text name);
// Whether the word is no name without ':' before it.
bool squall_reserves(Text word);

// Sentences that share no variable, blank node or "this" with those around them.
typedef struct {
    Span span; // from the end of the part before it
    bool has_stop;
} Part;

typedef struct {
    Part *items; // at least one
    size_t count, capacity;
    VECTOR(Span) declarations; // the PREFIX and BASE lines that are whole
} Parts;

// Reports nothing, and forgets the context's diagnostics.
Parts squall_cut(Program *program, const Source *source);

#endif
