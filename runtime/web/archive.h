// Fetched documents in the store, with the notes by which a later run finds them again.
#ifndef RUNTIME_WEB_ARCHIVE_H
#define RUNTIME_WEB_ARCHIVE_H

#include "runtime/http/fetch.h"
#include "runtime/web/web.h"

// Why an IRI is requested. A document is stored as a graph. The others are attachments, which
// documents need, and are stored as they came.
typedef enum {
    ROLE_DOCUMENT,
    ROLE_CONTEXT, // of JSON-LD
    ROLE_LINKED,  // data that is added to that of a page
    ROLE_COUNT,
} ResourceRole;

// How surely a reply is the document itself, and not something that a server put in its place.
// Stores hold these numbers.
typedef enum {
    GRADE_UNKNOWN,
    GRADE_EMPTY,
    GRADE_GATE,     // a page that asks for a password, or asks not to be indexed
    GRADE_METADATA, // a page that has only a title, a preview image and the like
    GRADE_PAGE,
    GRADE_OWN_PAGE, // a page that describes its own URL
    GRADE_DATA,     // a syntax of RDF
} DocumentGrade;

// What came of requesting an IRI: a redirect, or a document.
typedef struct {
    int64_t time; // in microseconds since 1970
    Text target;  // of a redirect

    Text graph;
    Text version; // a random token; the graph's note has the same while it holds this document
    Text policy, premises; // as in a WebPolicy
    Validators validators;
    bool is_empty;
    bool is_partial; // a part of it could not be had, so the next run asks again
    DocumentGrade grade;
} Record;

// The record without its policy, premises and validators, which only a refresh needs.
static inline Record record_outcome(Record record) {
    record.policy = record.premises = TEXT("");
    record.validators = (Validators){0};
    return record;
}

typedef struct {
    Text type, bytes;
} Attachment;

typedef struct {
    ResourceRole role;
    Text iri;
    Record record;
    bool replaces_graph;
    FetchedTriples triples;
    Attachment attachment; // its bytes are NULL to leave any as it is
} Deposit;

// Start one as `Archive archive = {runtime}`, and give its arena an escape. Deposits wait, so that
// many go in one short transaction.
typedef struct {
    Runtime *runtime;
    Arena arena; // for whatever waits
    VECTOR(Deposit) deposits;
    Table notes; // those that wait, but for the deposits' own: from a key to its Text
    size_t triple_count;
    double due;
    Term *probe, *probed_graph; // whether a graph has triples; NULL until it is asked
} Archive;

// Each function that returns a bool returns false if the store failed.

// The record stays zeroed if there is none, or if its graph no longer holds its document. Its texts
// are in the archive's arena.
bool archive_recall(Archive *archive, ResourceRole role, Text iri, Record *record);
// Adds the triples of a graph, in the archive's arena.
bool archive_read(Archive *archive, Text graph, FetchedTriples *triples);
// It may be one that still waits. Empty if there is none, or the store failed.
Attachment archive_attachment(Archive *archive, Arena *arena, ResourceRole role, Text iri);
// A site has asked to be left alone, which later runs must respect too.
void archive_pause_site(Archive *archive, Text origin, long seconds);
// The seconds that are left of that, or 0.
long archive_pause_of_site(Archive *archive, Text origin);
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
