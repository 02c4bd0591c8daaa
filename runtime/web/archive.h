// Fetched documents in the store, with the notes by which a later run finds them again.
#ifndef RUNTIME_WEB_ARCHIVE_H
#define RUNTIME_WEB_ARCHIVE_H

#include "runtime/http/fetch.h"
#include "runtime/web/web.h"

// What came of requesting an IRI: a redirect, or a document.
typedef struct {
    int64_t time; // in microseconds since 1970
    Text target;  // of a redirect

    Text graph;
    Text version; // a random token; the graph's note has the same while it holds this document
    Text policy, premises; // as in a WebPolicy
    Validators validators;
    bool is_empty;
} Record;

typedef struct {
    Text iri;
    Record record;
    bool replaces_graph;
    FetchedTriples triples;
} Deposit;

// Start one as `Archive archive = {runtime}`, and give its arena an escape. Deposits wait, so that
// many go in one short transaction.
typedef struct {
    Runtime *runtime;
    Arena arena; // for whatever waits
    VECTOR(Deposit) deposits;
    size_t triple_count;
    double due;
    Term *probe, *probed_graph; // whether a graph has triples; NULL until it is asked
} Archive;

// Each function returns false if the store failed.

// The record stays zeroed if there is none, or if its graph no longer holds its document. Its texts
// are in the archive's arena.
bool archive_recall(Archive *archive, Text iri, Record *record);
// A record without a time only erases.
void archive_deposit(Archive *archive, Deposit deposit);
// Whether to flush now. True also without deposits, as the arena may hold documents that failed.
bool archive_is_due(const Archive *archive);
// Stores every deposit, and resets the arena.
bool archive_flush(Archive *archive);

typedef struct {
    Text graph;
    const Record *source; // NULL to leave the graph with no document
} GraphCopy;

// Makes graphs hold the documents of others, where they do not already.
bool archive_copy(Archive *archive, const GraphCopy *copies, size_t count);

#endif
