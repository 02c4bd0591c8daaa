// What the parts of the Web share: web.c leads lookups to resources, and replies.c takes what comes
// of asking for one.
#ifndef RUNTIME_WEB_RESOURCES_H
#define RUNTIME_WEB_RESOURCES_H

#include "runtime/rdf/read.h"
#include "runtime/web/archive.h"

typedef enum { UNASKED, ASKED, KNOWN, FAILED } Standing;

// What an IRI without a fragment names, in one role.
typedef struct Resource {
    Text iri;
    ResourceRole role;
    Standing standing;
    Record record; // the stale one from the store, if any, until the reply replaces it
    // A new redirect is on trial until it has led to a real document, as it may lead to a sign-in
    // page. Until then this is the stored record, and nothing is written.
    Record former;
    bool is_temporary; // that redirect is
    bool is_restored;  // it has failed its trial
    bool is_gone;      // status 404 or 410, as opposed to a failure to reach the server
    Text fault;        // why an attachment has failed
    struct UriVisit *waiting;
} Resource;

// The lookup of one URI, as it follows redirects from resource to resource.
typedef struct UriVisit {
    Text uri;
    ResourceRole role;
    Resource *at;       // NULL after too many redirects
    Resource *fallback; // the first on its way whose redirect is on trial
    size_t redirects;
    bool has_ended, has_own_graph;
    struct Arrival *dependents; // the documents that wait for this attachment
    struct UriVisit *next;
} UriVisit;

// A document that has come, but may need attachments before it can be stored.
typedef struct Arrival {
    Resource *resource;
    RdfDocument document;
    Spool *body;
    Validators validators;
    DataLinks links;       // of its Link header
    const char *shortfall; // see `transfer_shortfall`
    bool has_waited;       // then it is in the Web's arena, and holds its body
    Spool own_body;
    struct Arrival *next;
} Arrival;

struct Web {
    Runtime *runtime;
    const WebOptions *options;
    const HttpOptions *http;
    const WebPolicy *policy;
    Arena *arena;
    Fetcher *fetcher; // NULL until it is needed
    Archive archive;
    Spool files[ROLE_COUNT]; // of a mirror, while they are read
    Table visits[ROLE_COUNT], resources[ROLE_COUNT], failures;
    Table pauses;               // the origins whose stored pause has been looked at
    VECTOR(Arrival *) arrivals; // every one that has had to wait
    Arrival *readable;          // those whose attachment has come
    UriVisit *ready;            // those that can go on
    bool has_named_program;     // the hosts of its IRIs; data is loaded before it is parsed
    size_t asked;
    WebCounts counts;
};

// web.c

// Starts it if it is new.
UriVisit *web_visit(Web *web, Text uri, ResourceRole role);
// NULL unless it has ended at a document.
const Record *visit_document(const UriVisit *visit);
// Of an attachment that has ended without one.
Text visit_fault(const UriVisit *visit);
void web_count_failure(Web *web, Text reason, Text example);

// replies.c

// The state is the Web, and the owner a Resource.
void resource_take_reply(void *state, void *owner, const Reply *reply);
void resource_take_file(Web *web, Resource *resource, Text path);
void arrival_read(Web *web, Arrival *arrival);
// Settles the resource with its stored record, if that is still good for anything.
void resource_give_up(Web *web, Resource *resource, Text reason, Text example);
// Counts its stored document, and checks that again if the premises no longer hold.
void resource_use_stored(Web *web, Resource *resource);
void resource_keep_record(Web *web, Resource *resource);
// Whether a document may take the place of what the visit's fallback had.
bool visit_passes_trial(const UriVisit *visit, const Record *document);
// The text of a context whose visit has ended.
bool web_read_context(Web *web, const UriVisit *visit, Arena *arena, LoadedContext *context,
                      Failure *failure);
UriVisit *web_visit_context(Web *web, Text url);

#define NOT_REAL "what came is less than the stored document, as from a sign-in page or a bot check"

#endif
