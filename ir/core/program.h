// A program on its way through the passes, and the settings that they read.
#ifndef IR_CORE_PROGRAM_H
#define IR_CORE_PROGRAM_H

#include "ir/core/prologue.h"
#include "ir/core/term.h"
#include "support/source.h"
#include "support/table.h"

typedef enum { STATEMENTS_RDF, STATEMENTS_GRAPH, STATEMENTS_WIKIDATA } StatementModel;

typedef struct {
    Prologue prologue; // the presets, then what the user declared outside the source
    StatementModel statements;
    bool wikidata;                        // <...> may be a label, and a class is wdt:P31
    Table item_labels;                    // --lexicon: from a label to a Terms of identifiers
    Table property_labels;                // likewise
    struct Schema *schema;                // NULL without --schema
    struct Vocabulary *vocabulary;        // NULL with none, and under --exact
    struct KnowledgeBase *knowledge_base; // NULL without --kb
    VECTOR(Input) word_files;             // --words
    bool wants_english;
    bool no_update;
    bool no_inlining; // every function stays, and every call is left to the runtime
} Settings;

// A construct that SPARQL cannot express.
typedef struct {
    Span span;
    Text reason; // a clause that names the construct: "us:fac calls itself on data"
} Impurity;

// What inference found, for a thing that is no variable with kinds.
typedef struct {
    Span span;
    Text name; // empty for the program itself
    Text type;
} Typing;

typedef enum { OUTCOME_TABLE, OUTCOME_TRUTH, OUTCOME_GRAPH, OUTCOME_NOTHING } Outcome;

typedef struct {
    Context *context;
    const Settings *settings;
    Prologue prologue; // the settings' and the source's own
    Term *term;        // it ends as a plan: see ir/core/operators/plan.def
    bool is_reduced;   // it was a Montague term, and `reduce` has left no higher-order part
    unsigned features; // bits that a language's pass leaves for its later ones
    Table names;       // from an IRI to the Text that the user called it, where that reads better
    Text english;      // a SQUALL text as it was read, with `wants_english`
    Terms typed;       // the variables that --emit types lists
    VECTOR(Typing) typings; // and what it lists after them
    Table call_results; // from the lambda of an `invoke` to a Variable with the kinds of its value
    const Table *defined_classes, *defined_properties; // by IRI, in a knowledge base; or NULL
    struct Ontology *ontology;                         // λDL's knowledge base
    bool is_update; // it needs --write, and --no-update refuses it

    VECTOR(Impurity) impurities; // none if the plan is one `query` or `request`
    Outcome outcome;             // of a script whose `main` is an expression
} Program;

// Starts a program with the settings' prologue, over rdf:, rdfs:, owl:, xsd: and the default
// namespace if `predeclared`.
Program program_new(Context *context, const Settings *settings, bool predeclared);

static inline bool program_is_pure(const Program *program) {
    return !program->impurities.count;
}

void program_add_impurity(Program *program, Span span, Text reason);
// The `script` that the plan evaluates on the store, or NULL.
Term *program_script(const Program *program);
// The innermost part of the plan, which gives the answers: for a script, its `main`.
Term *program_main(const Program *program);
Outcome program_outcome(const Program *program);
// What a `query` or a `request` gives.
Outcome outcome_of(const Term *sparql);

#endif
