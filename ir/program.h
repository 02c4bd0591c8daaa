// A program on its way through the passes, and the settings that they read.
#ifndef IR_PROGRAM_H
#define IR_PROGRAM_H

#include "ir/prologue.h"
#include "ir/term.h"
#include "support/table.h"

typedef enum { STATEMENTS_RDF, STATEMENTS_GRAPH, STATEMENTS_WIKIDATA } StatementModel;

typedef struct {
    Prologue prologue; // the presets, then what the user declared outside the source
    StatementModel statements;
    bool wikidata;         // <...> may be a label, and a class is wdt:P31
    Table item_labels;     // --lexicon: from a label to a Terms of identifiers
    Table property_labels; // likewise
    struct Schema *schema; // NULL without --schema
    bool no_update;
} Settings;

typedef struct {
    Context *context;
    const Settings *settings;
    Prologue prologue; // the settings' and the source's own
    Term *term;
    Table names; // from an IRI to the Text that the user called it, where that reads better
    Terms typed; // the variables that --emit types lists
    bool is_update;
} Program;

// A pass replaces `term`, and may report errors; none runs after one that did.
typedef struct {
    const char *name;
    void (*run)(Program *program);
} Pass;

// Starts a program with the settings' prologue, over rdf:, rdfs:, owl:, xsd: and the default
// namespace if `predeclared`.
Program program_new(Context *context, const Settings *settings, bool predeclared);

#endif
