// Where quads are kept and SPARQL is answered: in SQLite, or at an endpoint.
#ifndef RUNTIME_STORE_STORE_H
#define RUNTIME_STORE_STORE_H

#include "ir/core/term.h"
#include "runtime/base/answers.h"
#include "runtime/base/failure.h"

// A function that returns false has recorded why in the run's Failure, unless a sink stopped it.
typedef struct Store Store;
struct Store {
    // `add`, `drop` and `remember` come between `begin` and `end`, and take effect all or none.
    bool (*begin)(Store *store);
    QuadSink *add; // its state is the store
    // Removes a named graph, if there is one.
    bool (*drop)(Store *store, const RdfTerm *graph);
    // Keeps a note, which is no quad and which no query sees. An endpoint's notes end with the run.
    bool (*remember)(Store *store, Text key, Text note);
    bool (*end)(Store *store, bool keep);
    // The note's bytes are NULL if there is none.
    bool (*recall)(Store *store, Text key, Arena *arena, Text *note);

    // Carries out a `query` or a `request` of ir/core/algebra.h, whose variables all have names. A
    // request needs no `answers`, and their `columns` may be NULL. A sink must not call the store.
    bool (*run)(Store *store, Term *program, const Answers *answers);
    bool (*dump)(Store *store, QuadSink *sink, void *state);
    void (*close)(Store *store);

    Context *context;         // in which `run` works
    Context workspace;        // see workspace.h
    struct Quads *quads;      // for the evaluator; NULL at an endpoint
    struct StoreWatch *watch; // for --explain, which stands in for `run`
    bool is_in_memory;        // so that a transaction costs next to nothing
    // The run has put the data there, so it will not change between requests. An answer that an
    // endpoint cuts at its limit on rows is then asked for again, in pages.
    bool reads_pages;
};

// A blank node's label then means nothing outside one answer, and a triple may match once for each
// FROM that has it.
static inline bool store_is_remote(const Store *store) {
    return !store->quads;
}

#endif
