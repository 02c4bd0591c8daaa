// Leads each URI through its redirects to a document, which comes from the store, a folder or a
// server. URIs that meet on the way share the rest of it.
#include "runtime/web/web.h"

#include <inttypes.h>

#include "runtime/base/clock.h"
#include "runtime/http/download.h"
#include "runtime/web/archive.h"
#include "runtime/web/fetched.h"
#include "runtime/web/mirror.h"

static const double LONGEST_STEP = 0.05;
enum { VISITS_PER_STEP = 32 };

typedef enum { UNASKED, ASKED, KNOWN, FAILED } Standing;

// What an IRI without a fragment names.
typedef struct {
    Text iri;
    Standing standing;
    Record record; // the stale one from the store, if any, until the reply replaces it
    bool is_gone;  // status 404 or 410, as opposed to a failure to reach the server
    struct UriVisit *waiting;
} Resource;

// The lookup of one URI, as it follows redirects from resource to resource.
typedef struct UriVisit {
    Text uri;
    Resource *at; // NULL after too many redirects
    size_t redirects;
    bool has_ended, has_own_graph;
    struct UriVisit *next;
} UriVisit;

struct Web {
    Runtime *runtime;
    const WebOptions *options;
    const HttpLimits *limits;
    const WebPolicy *policy;
    Arena *arena;
    Fetcher *fetcher; // NULL before the first lookup
    Archive archive;
    Spool file; // of a mirror, while it is read
    Table visits, resources, failures;
    UriVisit *ready; // those that can go on
    size_t asked;
    WebCounts counts;
};

Web *web_new(Runtime *runtime, const WebOptions *options) {
    Arena *arena = &runtime->program->context->arena;
    Web *web = NEW(arena, Web);
    *web = (Web){runtime, options, http_limits(runtime->http), .arena = arena,
                 .archive = {.runtime = runtime, .arena = {.escape = arena->escape}}};
    return web;
}

void web_free(Web *web) {
    if (!web)
        return;
    if (web->fetcher)
        fetcher_free(web->fetcher);
    spool_free(&web->file);
    arena_free(&web->archive.arena);
}

const WebOptions *web_options(const Web *web) {
    return web->options;
}

const WebCounts *web_counts(const Web *web) {
    return &web->counts;
}

static void count_failure(Web *web, Text reason, Text example) {
    WebFailure *failure = table_get(&web->failures, reason);
    if (!failure) {
        failure = NEW(web->arena, WebFailure);
        *failure = (WebFailure){text_copy(web->arena, reason), 0, text_copy(web->arena, example)};
        table_set(web->arena, &web->failures, failure->reason, failure);
        PUSH(web->arena, web->counts.failures, failure);
    }
    failure->count++;
    web->counts.failed++;
}

static Text without_fragment(Text iri) {
    return text_split(&iri, '#');
}

static Resource *resource_of(Web *web, Text uri) {
    Resource *resource = table_get(&web->resources, without_fragment(uri));
    if (!resource) {
        resource = NEW(web->arena, Resource);
        resource->iri = text_copy(web->arena, without_fragment(uri));
        table_set(web->arena, &web->resources, resource->iri, resource);
    }
    return resource;
}

static void push_visit(UriVisit **list, UriVisit *visit) {
    visit->next = *list;
    *list = visit;
}

// What comes of asking

static void settle(Web *web, Resource *resource, Standing standing) {
    resource->standing = standing;
    for (UriVisit *visit = NULL; (visit = resource->waiting);) {
        resource->waiting = visit->next;
        push_visit(&web->ready, visit);
    }
}

static void keep_record(Web *web, Resource *resource) {
    web->counts.kept += resource->record.graph.length > 0;
    settle(web, resource, KNOWN);
}

// A stale document is better than none, unless it is gone.
static void give_up(Web *web, Resource *resource, Text reason, Text example) {
    count_failure(web, reason, example);
    if (resource->record.time && !resource->is_gone) {
        keep_record(web, resource);
        return;
    }
    if (resource->record.time)
        archive_deposit(&web->archive, (Deposit){resource->iri,
                                                 {.graph = resource->record.graph},
                                                 .replaces_graph = resource->record.graph.length});
    settle(web, resource, FAILED);
}

// The record without its policy, premises and validators, which only a refresh needs.
static Record outcome_of_record(Record record) {
    return (Record){record.time, record.target, record.graph, record.version,
                    .is_empty = record.is_empty};
}

static void take_record(Web *web, Resource *resource, Record record,
                        const FetchedTriples *triples) {
    record.time = clock_microseconds_since_1970();
    resource->record = outcome_of_record(record);
    archive_deposit(&web->archive, (Deposit){resource->iri, record, triples,
                                             triples ? *triples : (FetchedTriples){0}});
    settle(web, resource, KNOWN);
}

static void take_redirect(Web *web, Resource *resource, Text target) {
    take_record(web, resource, (Record){.target = text_copy(web->arena, target)}, NULL);
}

static void take_triples(Web *web, Resource *resource, Fetched *fetched, Validators validators) {
    Arena *arena = web->arena;
    Text premises = fetched_check(fetched, &web->archive.arena, web->policy);
    web->counts.fetched++;
    web->counts.triples += fetched->triples.count;
    web->counts.dropped += fetched->dropped;
    Record record = {
        .graph = web->policy->has_graph_for_each_uri ? resource->waiting->uri : resource->iri,
        .version = text_format(arena, "%" PRIx64, clock_entropy()),
        .policy = web->policy->name,
        .premises = store_is_remote(web->runtime->store) ? TEXT("") : premises,
        .validators = {text_copy(arena, validators.tag), text_copy(arena, validators.date)},
        .is_empty = !fetched->triples.count};
    take_record(web, resource, record, &fetched->triples);
}

// Empty if the reply is RDF already, or offers none elsewhere.
static Text alternate_of(Web *web, const Resource *resource, const Reply *reply,
                         const Fetched *fetched) {
    Arena *arena = &web->archive.arena;
    Text reference = reply->alternate.length ? reply->alternate : fetched->alternate;
    if (!reference.length || (fetched->triples.count && !fetched->is_page))
        return TEXT("");
    Text target = mirror_iri(arena, mirror_of(web->options, resource->iri),
                             iri_resolve(arena, reply->url, reference));
    return text_equal(without_fragment(target), resource->iri) ? TEXT("") : target;
}

static void take_body(Web *web, Resource *resource, const Reply *reply, Document document) {
    Fetched fetched = {.document = document, .limit = web->limits->document_size};
    bool is_whole = fetched_parse(&fetched, &web->archive.arena, reply->body, web->policy);
    Text alternate = alternate_of(web, resource, reply, &fetched);
    if (alternate.length)
        take_redirect(web, resource, alternate);
    else if (is_whole)
        take_triples(web, resource, &fetched, reply->validators);
    else
        give_up(web, resource, fetched.reason, fetched.example);
}

static void take_reply(void *state, void *owner, const Reply *reply) {
    Web *web = state;
    Resource *resource = owner;
    Arena *arena = &web->archive.arena;
    resource->is_gone = reply->status == 404 || reply->status == 410;
    if (reply->fault.length) {
        give_up(web, resource, reply->fault, resource->iri);
    } else if (reply->status == 304 && resource->record.graph.length) {
        web->counts.kept++;
        take_record(web, resource, resource->record, NULL);
    } else if (reply->redirect.length) {
        take_redirect(web, resource,
                      mirror_iri(arena, mirror_of(web->options, resource->iri), reply->redirect));
    } else if (reply->status / 100 == 2) {
        take_body(web, resource, reply, document_served(resource->iri, reply->type));
    } else {
        give_up(web, resource, text_format(arena, "HTTP status %ld", reply->status), resource->iri);
    }
}

// Asking

static void ask_folder(Web *web, Resource *resource, const Mirror *mirror) {
    Text path = mirror_file(&web->archive.arena, mirror, resource->iri);
    resource->is_gone = !path.length;
    if (path.length && spool_open_file(&web->file, path.bytes))
        take_body(web, resource, &(Reply){.url = resource->iri, .body = &web->file},
                  (Document){resource->iri.bytes, resource->iri, .syntax = syntax_of_path(path)});
    else if (path.length)
        give_up(web, resource, TEXT("the file cannot be read"), path);
    else
        give_up(web, resource, TEXT("no file in the folder of --map"), resource->iri);
    spool_free(&web->file);
}

// The target of a redirect does not count again towards --max-documents.
static bool may_ask(Web *web, const Resource *resource) {
    bool may = resource->waiting->redirects || web->asked++ < web->options->most_documents;
    web->counts.is_cut_short |= !may;
    return may;
}

static void ask(Web *web, Resource *resource) {
    const Mirror *mirror = mirror_of(web->options, resource->iri);
    Arena *scratch = &web->archive.arena;
    bool is_in_folder = mirror && mirror_is_folder(mirror);
    Location location = {0};
    if (!iri_is_well_formed(resource->iri) ||
        !(is_in_folder ||
          location_of_iri(scratch, mirror_url(scratch, mirror, resource->iri), &location)))
        give_up(web, resource, TEXT("not an http or https URL"), resource->iri);
    else if (web->options->is_offline)
        give_up(web, resource, TEXT("not in the store, and --offline is set"), resource->iri);
    else if (!may_ask(web, resource))
        give_up(web, resource, TEXT("beyond --max-documents"), resource->iri);
    else if (is_in_folder)
        ask_folder(web, resource, mirror);
    else
        fetcher_add(web->fetcher, location, resource->record.validators, resource);
}

static bool is_fresh(const Web *web, const Record *record) {
    double age = (double)(clock_microseconds_since_1970() - record->time) / 1e6;
    return record->time && (web->options->is_offline || age < web->options->refresh);
}

static Record lasting_copy(Arena *arena, Record record) {
    Text *texts[] = {&record.target,         &record.graph,    &record.version,
                     &record.policy,         &record.premises, &record.validators.tag,
                     &record.validators.date};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = texts[i]->length ? text_copy(arena, *texts[i]) : TEXT("");
    return record;
}

// If the premises of a stored document no longer hold, it is requested without validators: the
// triples that were dropped from it are needed again, even if it has not changed.
static void recall_or_ask(Web *web, Resource *resource) {
    const WebPolicy *policy = web->policy;
    Record record = {0};
    resource->standing = ASKED;
    if (!archive_recall(&web->archive, resource->iri, &record))
        return;
    bool is_judged = record.graph.length && !web->options->is_offline;
    if (is_judged && !text_equal(record.policy, policy->name))
        record = (Record){0};
    bool is_outdated =
        is_judged && record.premises.length && !policy->holds(policy->state, record.premises);
    bool is_kept = !is_outdated && is_fresh(web, &record);
    if (is_kept || is_outdated)
        record = outcome_of_record(record);
    resource->record = lasting_copy(web->arena, record);
    (is_kept ? keep_record : ask)(web, resource);
}

// Visits

static bool has_redirect(const UriVisit *visit) {
    return visit->at && visit->at->standing == KNOWN && visit->at->record.target.length;
}

static void follow_redirect(Web *web, UriVisit *visit) {
    size_t limit = web->limits->redirects;
    visit->at = visit->redirects++ < limit ? resource_of(web, visit->at->record.target) : NULL;
    if (!visit->at)
        count_failure(web,
                      text_format(&web->archive.arena,
                                  "more than %zu redirects; raise --max-redirects", limit),
                      visit->uri);
}

static void advance(Web *web, UriVisit *visit) {
    while (has_redirect(visit))
        follow_redirect(web, visit);
    Resource *resource = visit->at;
    if (!resource || resource->standing >= KNOWN) {
        visit->has_ended = true;
        web->counts.waiting--;
        return;
    }
    // The first to come stays first, as it may give the graph its name.
    push_visit(resource->waiting ? &resource->waiting->next : &resource->waiting, visit);
    if (resource->standing == UNASKED)
        recall_or_ask(web, resource);
}

static void start_visit(Web *web, Text uri) {
    if (table_get(&web->visits, uri))
        return;
    UriVisit *visit = NEW(web->arena, UriVisit);
    *visit = (UriVisit){.uri = text_copy(web->arena, uri), .at = resource_of(web, uri)};
    table_set(web->arena, &web->visits, visit->uri, visit);
    web->counts.waiting++;
    advance(web, visit);
}

static void report_progress(const Web *web) {
    if (web->options->progress)
        web->options->progress(web->options->progress_state, &web->counts);
}

// Returns false if the store has failed.
static bool catch_up(Web *web) {
    for (UriVisit *visit = NULL; (visit = web->ready) && !has_failed(web->runtime->failure);) {
        web->ready = visit->next;
        advance(web, visit);
    }
    report_progress(web);
    return !has_failed(web->runtime->failure) &&
           (!archive_is_due(&web->archive) || archive_flush(&web->archive));
}

static UriVisit *visit_of(const Web *web, const Lookup *lookup) {
    return table_get(&web->visits, lookup->uri);
}

static const Record *document_of(const UriVisit *visit) {
    return visit->has_ended && visit->at && visit->at->standing == KNOWN ? &visit->at->record
                                                                         : NULL;
}

static bool give_own_graphs(Web *web, const Lookup *lookups, size_t count) {
    VECTOR(GraphCopy) copies = {0};
    for (size_t i = 0; i < count; i++) {
        UriVisit *visit = visit_of(web, &lookups[i]);
        if (!visit->has_ended)
            continue;
        const Record *record = document_of(visit);
        bool needs_copy =
            record ? !text_equal(record->graph, visit->uri) : visit->at && visit->at->is_gone;
        if (needs_copy && !visit->has_own_graph)
            PUSH(&web->archive.arena, copies, ((GraphCopy){visit->uri, record}));
        visit->has_own_graph = true;
    }
    return archive_copy(&web->archive, copies.items, copies.count);
}

// Named hosts

static void name_host(Web *web, Text iri) {
    Location location = {0};
    if (location_of_iri(web->arena, iri, &location))
        fetcher_name_host(web->fetcher, location.host);
}

static void name_hosts_of_term(Web *web, const Term *term) {
    if (is_rdf(term, RDF_IRI))
        name_host(web, term->rdf->text);
    FOR_ARGUMENTS (argument, term)
        name_hosts_of_term(web, argument);
}

static void start_fetcher(Web *web) {
    const WebOptions *options = web->options;
    web->fetcher = fetcher_new(web->arena, web->limits, options->jobs, take_reply, web);
    name_hosts_of_term(web, web->runtime->program->term);
    for (size_t i = 0; i < options->seeds.count; i++)
        name_host(web, options->seeds.items[i]);
    for (size_t i = 0; i < options->mirrors.count; i++)
        name_host(web, options->mirrors.items[i].target);
    for (size_t i = 0; i < options->hosts.count; i++)
        fetcher_name_host(web->fetcher, options->hosts.items[i]);
}

// Batches

static bool start_visits(Web *web, const Lookup *lookups, size_t count) {
    bool goes_on = true;
    for (size_t i = 0; goes_on && i <= count; i++) {
        if (i < count)
            start_visit(web, lookups[i].uri);
        if (web->counts.waiting && (i % VISITS_PER_STEP == VISITS_PER_STEP - 1 || i == count))
            fetcher_step(web->fetcher, 0);
        goes_on = catch_up(web);
    }
    return goes_on;
}

static bool await_visits(Web *web, const Lookup *lookups, size_t count, Patience patience) {
    for (size_t i = 0; i < count; i++)
        while (!visit_of(web, &lookups[i])->has_ended &&
               (patience == UNTIL_ENDED || fetcher_has_queue(web->fetcher))) {
            fetcher_step(web->fetcher, LONGEST_STEP);
            if (!catch_up(web))
                return false;
        }
    return archive_flush(&web->archive) &&
           (!web->policy->has_graph_for_each_uri || give_own_graphs(web, lookups, count));
}

static void give_outcome(const Web *web, Lookup *lookup) {
    const UriVisit *visit = visit_of(web, lookup);
    const Record *record = document_of(visit);
    lookup->has_ended = visit->has_ended;
    lookup->is_found = record;
    if (record)
        lookup->graph = web->policy->has_graph_for_each_uri ? visit->uri : record->graph;
}

bool web_look_up(Web *web, const WebPolicy *policy, Lookup *lookups, size_t count,
                 Patience patience) {
    if (!web->fetcher)
        start_fetcher(web);
    web->policy = policy;
    web->counts.is_busy = true;
    bool is_well = start_visits(web, lookups, count) &&
                   (patience == UNTIL_QUEUED || await_visits(web, lookups, count, patience));
    web->counts.is_busy = is_well && web->counts.waiting;
    report_progress(web);
    for (size_t i = 0; is_well && patience != UNTIL_QUEUED && i < count; i++)
        give_outcome(web, &lookups[i]);
    return is_well;
}
