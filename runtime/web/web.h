// Looking up URIs in the Web of Linked Data. Each document is fetched once, into the run's store.
#ifndef RUNTIME_WEB_WEB_H
#define RUNTIME_WEB_WEB_H

#include "runtime/rdf/read.h"
#include "runtime/runtime.h"

typedef struct {
    Text prefix;
    Text target; // an http or https URL, or a folder
} Mirror;

typedef struct {
    Text reason;
    size_t count;
    Text example; // the first URI that failed so, or the place of its fault
} WebFailure;

typedef struct {
    size_t fetched; // documents read in this run
    size_t kept;    // documents that the store had already
    size_t failed;
    size_t waiting; // lookups under way
    size_t triples, dropped;
    WebFailure bad_triples; // those among the dropped that were malformed
    VECTOR(WebFailure *) failures;
    bool is_busy;      // a batch has begun, and has lookups left
    bool is_cut_short; // by `most_documents`, so that the run's answer is incomplete
} WebCounts;

typedef struct {
    VECTOR(Text) seeds;     // --seed
    VECTOR(Mirror) mirrors; // --map
    VECTOR(Text) hosts;     // --allow-host, in lower case
    size_t jobs;            // --jobs
    size_t most_documents;  // --max-documents
    double refresh;         // --refresh, in seconds
    bool is_offline;        // --offline
    // May be NULL.
    void (*progress)(void *state, const WebCounts *counts);
    void *progress_state;
} WebOptions;

#define DEFAULT_WEB_OPTIONS ((WebOptions){.jobs = 16, .most_documents = 100000, .refresh = 86400})

typedef VECTOR(Quad) FetchedTriples;

#define NAMED_BLANK_PREFIX "urn:squallc:blank:"

// How a language wants its documents stored. Only the first field may differ within a run.
typedef struct {
    // Every URI that is found names a graph with its document. Otherwise the URIs that lead to one
    // document, by their fragments or by redirects, share the graph of one of them.
    bool has_graph_for_each_uri;
    // Each blank node becomes an IRI with that prefix, the same whenever that document is read.
    bool names_blank_nodes;
    // May be NULL. It is called on each newly fetched document, before that is stored. It may
    // replace triples, with terms in `arena`, and remove them, which counts as dropping. It must
    // not call the store. It returns its premises: a description of the settings that decided its
    // changes, such as the ranges of a schema, which is stored with the document.
    Text (*check)(void *state, Arena *arena, FetchedTriples *triples);
    // NULL if `check` returns nothing. A stored document whose premises no longer hold is stale.
    bool (*holds)(void *state, Text premises);
    // These two are NULL if `holds` is. The first is called on each stored document that is used as
    // it is. The second adds the triples that `check` removed, so that a stale document which
    // cannot be fetched can be checked again.
    void (*reuse)(void *state, Arena *arena, Text premises);
    void (*restore)(Arena *arena, Text premises, FetchedTriples *triples);
    void *state;
    // The policy's name, on one line. A document that was stored under another is fetched again.
    Text name;
} WebPolicy;

typedef struct {
    Text uri; // given by the caller
    bool has_ended, is_found;
    Text graph; // the IRI of the graph that holds its document; it lasts for the run
} Lookup;

// A lookup that has not ended goes on during later calls, and must be asked for again.
typedef enum {
    UNTIL_QUEUED, // none counts as ended
    UNTIL_SENT,   // no request waits for its turn
    UNTIL_ENDED,
} Patience;

typedef struct Web Web;

// Costs nothing until the first lookup. The hosts of the options, and of the IRIs in the program's
// term, count as named by the user.
Web *web_new(Runtime *runtime, const WebOptions *options);
// Accepts NULL.
void web_free(Web *web);
const WebOptions *web_options(const Web *web);
const WebCounts *web_counts(const Web *web);

// Whether the user has named the host of this URL, which may therefore be at a private address.
bool web_trusts_host(Web *web, Text url);
// For LOAD, --data and --graph: reads the file, the folder or the http or https URL that the user
// named. The store's transaction may be open. A JSON-LD context is looked up as any document is.
bool web_load(Web *web, const char *source, Destination destination, Failure *failure);

// Looks them all up concurrently; one that this run has met before costs nothing. A lookup that
// fails or meets a limit is only counted. Returns false if the store failed.
bool web_look_up(Web *web, const WebPolicy *policy, Lookup *lookups, size_t count,
                 Patience patience);

#endif
