// What comes of asking for a resource: a redirect, a document, an attachment or a failure. Only a
// real document replaces a stored one.
#include <inttypes.h>

#include "runtime/base/clock.h"
#include "runtime/http/download.h"
#include "runtime/rdf/json_tree.h"
#include "runtime/web/fetched.h"
#include "runtime/web/mirror.h"
#include "runtime/web/resources.h"

static void settle(Web *web, Resource *resource, Standing standing) {
    resource->standing = standing;
    for (UriVisit *visit = NULL; (visit = resource->waiting); web->ready = visit) {
        resource->waiting = visit->next;
        visit->next = web->ready;
    }
}

static Text new_version(Web *web) {
    return text_format(web->arena, "%" PRIx64, clock_entropy());
}

// The document stays stale, as an older release did not note the triples that it removed.
static void check_again(Web *web, Resource *resource) {
    const WebPolicy *policy = web->policy;
    Arena *arena = &web->archive.arena;
    Record *record = &resource->record;
    FetchedTriples triples = {0};
    if (!archive_read(&web->archive, record->graph, &triples))
        return;
    policy->restore(arena, record->premises, &triples);
    record->premises = policy->check(policy->state, arena, &triples);
    record->version = new_version(web);
    record->time = 1;
    record->validators = (Validators){0};
    record->is_empty = !triples.count;
    archive_deposit(&web->archive, (Deposit){resource->role, resource->iri, *record,
                                             .replaces_graph = true, triples});
}

void resource_use_stored(Web *web, Resource *resource) {
    const WebPolicy *policy = web->policy;
    Text premises = resource->record.premises;
    web->counts.kept += resource->record.graph.length > 0;
    if (premises.length && policy->holds && policy->holds(policy->state, premises))
        policy->reuse(policy->state, &web->archive.arena, premises);
    else if (premises.length && policy->holds)
        check_again(web, resource);
}

void resource_keep_record(Web *web, Resource *resource) {
    resource_use_stored(web, resource);
    resource->record = record_outcome(resource->record);
    settle(web, resource, KNOWN);
}

// A stale document is better than none, unless it is gone. An attachment that fails is reported
// with the documents that need it.
void resource_give_up(Web *web, Resource *resource, Text reason, Text example) {
    bool keeps = resource->record.time && !resource->is_gone;
    if (resource->role == ROLE_DOCUMENT || keeps)
        web_count_failure(web, reason, example);
    else
        resource->fault = text_copy(web->arena, reason);
    if (keeps) {
        resource_keep_record(web, resource);
        return;
    }
    if (resource->record.time)
        archive_deposit(&web->archive, (Deposit){resource->role,
                                                 resource->iri,
                                                 {.graph = resource->record.graph},
                                                 .replaces_graph = resource->record.graph.length});
    settle(web, resource, FAILED);
}

static void take_record(Web *web, Resource *resource, Deposit deposit) {
    deposit.role = resource->role;
    deposit.iri = resource->iri;
    deposit.record.time = clock_microseconds_since_1970();
    resource->record = record_outcome(deposit.record);
    archive_deposit(&web->archive, deposit);
    settle(web, resource, KNOWN);
}

static void take_redirect(Web *web, Resource *resource, Text url, bool is_temporary) {
    Text target = text_copy(
        web->arena, mirror_iri(&web->archive.arena, mirror_of(web->options, resource->iri), url));
    if (!resource->record.time || text_equal(resource->record.target, target)) {
        take_record(web, resource, (Deposit){.record = {.target = target}});
        return;
    }
    resource->former = resource->record;
    resource->record = (Record){clock_microseconds_since_1970(), .target = target};
    resource->is_temporary = is_temporary;
    settle(web, resource, KNOWN);
}

// Real documents

// A page may change what it is about. But it takes the place of RDF only if it describes its own
// URL, and not at all at the end of a new temporary redirect.
static DocumentGrade grade_needed(const Record *stored, bool is_temporary) {
    if (is_temporary)
        return stored->target.length ? GRADE_OWN_PAGE : GRADE_DATA;
    if (stored->grade == GRADE_DATA)
        return GRADE_OWN_PAGE;
    return stored->grade && stored->grade < GRADE_PAGE ? stored->grade : GRADE_PAGE;
}

static bool may_replace(const Record *stored, const Record *document, bool is_temporary) {
    return !stored->time || stored->is_empty ||
           ((stored->is_partial || !document->is_partial) &&
            (!document->grade || document->grade >= grade_needed(stored, is_temporary)));
}

bool visit_passes_trial(const UriVisit *visit, const Record *document) {
    const Resource *fallback = visit->fallback;
    return !fallback || (!fallback->is_restored &&
                         may_replace(&fallback->former, document, fallback->is_temporary));
}

// The first visit for which it is good enough, or NULL.
static const UriVisit *taker_of(const Resource *resource, const Record *document) {
    const UriVisit *visit =
        may_replace(&resource->record, document, false) ? resource->waiting : NULL;
    while (visit && !visit_passes_trial(visit, document))
        visit = visit->next;
    return visit;
}

static Validators copy_of_validators(Arena *arena, Validators validators) {
    return (Validators){text_copy(arena, validators.tag), text_copy(arena, validators.date)};
}

// Documents

// One attempt to read an arrival. It is made again when an attachment has come.
typedef struct {
    Web *web;
    const Arrival *arrival;
    UriVisit *awaited;
    Fetched fetched;
    WebFailure gap; // why the document is incomplete, if it is
    bool is_partial, has_linked_data;
} ReadingAttempt;

// A URL without a path, such as https://schema.org, is the same as one that ends in a slash.
UriVisit *web_visit_context(Web *web, Text url) {
    Text rest = text_slice(url, 0, text_find(url, '#'));
    url = rest;
    text_split(&rest, '/');
    text_split(&rest, '/');
    bool lacks_path = rest.length && !text_has(rest, '/') && !text_has(rest, '?');
    return web_visit(web, lacks_path ? text_join(&web->archive.arena, url, TEXT("/")) : url,
                     ROLE_CONTEXT);
}

bool web_read_context(Web *web, const UriVisit *visit, Arena *arena, LoadedContext *context,
                      Failure *failure) {
    if (!visit_document(visit))
        return fail(failure, "%s", visit_fault(visit).bytes);
    context->url = visit->at->iri;
    context->json = archive_attachment(&web->archive, arena, ROLE_CONTEXT, context->url).bytes;
    return true;
}

static bool load_context(void *state, Arena *arena, LoadedContext *context, Failure *failure) {
    ReadingAttempt *attempt = state;
    UriVisit *visit = web_visit_context(attempt->web, context->url);
    if (visit->has_ended)
        return web_read_context(attempt->web, visit, arena, context, failure);
    attempt->awaited = visit;
    return fail(failure, "it has not come yet");
}

static Fetched new_fetched(ReadingAttempt *attempt) {
    Web *web = attempt->web;
    return (Fetched){&web->archive.arena, web->policy, web->http->document_size,
                     .contexts = {load_context, attempt}};
}

static void merge(Fetched *into, const Fetched *more) {
    for (size_t i = 0; i < more->triples.count; i++)
        PUSH(into->arena, into->triples, more->triples.items[i]);
    into->first_bad = into->bad_count ? into->first_bad : more->first_bad;
    into->bad_count += more->bad_count;
}

// Returns why it could not be read, or nothing.
static Text read_link(ReadingAttempt *attempt, Text url) {
    Web *web = attempt->web;
    UriVisit *visit = web_visit(web, url, ROLE_LINKED);
    if (!visit->has_ended)
        attempt->awaited = visit;
    if (!visit_document(visit))
        return visit_fault(visit);
    Fetched linked = new_fetched(attempt);
    Attachment attachment =
        archive_attachment(&web->archive, linked.arena, ROLE_LINKED, visit->at->iri);
    Spool body = {(char *)attachment.bytes.bytes, .length = attachment.bytes.length};
    if (!fetched_parse(&linked, document_served(visit->at->iri, attachment.type), &body))
        return linked.failure.reason;
    merge(&attempt->fetched, &linked);
    attempt->has_linked_data = true;
    return TEXT("");
}

static Text without_extension(Text url) {
    Text name = iri_local_name(url);
    url.length -= name.length - text_find(name, '.');
    return url;
}

// Alternates all have the same data, and so have descriptions such as about.ttl and about.rdf.
static bool is_same_data(const DataLink *left, const DataLink *right) {
    return left->is_alternate == right->is_alternate &&
           (left->is_alternate ||
            (left->syntax != right->syntax &&
             text_equal(without_extension(left->url), without_extension(right->url))));
}

static bool is_among(const DataLink *link, DataLinks read) {
    for (size_t i = 0; i < read.count; i++)
        if (is_same_data(link, &read.items[i]))
            return true;
    return false;
}

// A link that is gone is reported, but leaves the document complete.
static void read_links(ReadingAttempt *attempt, DataLinks links) {
    Arena *arena = attempt->fetched.arena;
    DataLinks read = {0};
    Text *faults = NEW_ARRAY(arena, Text, links.count);
    for (size_t i = 0; i < links.count && !attempt->awaited; i++)
        if (!is_among(&links.items[i], read) &&
            !(faults[i] = read_link(attempt, links.items[i].url)).length)
            PUSH(arena, read, links.items[i]);
    for (size_t i = 0; i < links.count && !attempt->awaited; i++) {
        if (!faults[i].length || is_among(&links.items[i], read))
            continue;
        const Resource *end = web_visit(attempt->web, links.items[i].url, ROLE_LINKED)->at;
        attempt->is_partial |= !end || !end->is_gone;
        attempt->gap =
            (WebFailure){text_join(arena, TEXT("the data that a page links to: "), faults[i]), 1,
                         links.items[i].url};
    }
}

// None if it is RDF already.
static DataLinks links_of(const ReadingAttempt *attempt) {
    const Fetched *fetched = &attempt->fetched;
    const Resource *resource = attempt->arrival->resource;
    DataLinks all = {0};
    DataLinks others = {0};
    if (fetched->triples.count && !fetched->is_page)
        return all;
    data_links_add_all(fetched->arena, &all, attempt->arrival->links);
    data_links_add_all(fetched->arena, &all, fetched->page.links);
    for (size_t i = 0; i < all.count; i++) {
        DataLink link = all.items[i];
        link.url =
            mirror_iri(fetched->arena, mirror_of(attempt->web->options, resource->iri), link.url);
        if (!text_equal(link.url, resource->iri))
            PUSH(fetched->arena, others, link);
    }
    return others;
}

static void count_document(Web *web, const Fetched *fetched, size_t dropped) {
    WebCounts *counts = &web->counts;
    counts->fetched++;
    counts->triples += fetched->triples.count;
    counts->dropped += dropped + fetched->bad_count;
    if (fetched->bad_count && !counts->bad_triples.count)
        counts->bad_triples = (WebFailure){TEXT("dropped as malformed"), 0,
                                           text_copy(web->arena, fetched->first_bad)};
    counts->bad_triples.count += fetched->bad_count;
}

// Validators speak only of the document itself, and not of what is linked or missing.
static void take_triples(ReadingAttempt *attempt) {
    Web *web = attempt->web;
    Resource *resource = attempt->arrival->resource;
    Fetched *fetched = &attempt->fetched;
    Record record = {.version = new_version(web),
                     .policy = web->policy->name,
                     .is_partial = attempt->is_partial,
                     .grade = attempt->has_linked_data ? GRADE_OWN_PAGE : fetched->grade};
    const UriVisit *taker = taker_of(resource, &record);
    WebFailure gap = attempt->gap;
    if (!taker) {
        resource_give_up(web, resource, gap.count ? gap.reason : TEXT(NOT_REAL),
                         gap.count ? gap.example : resource->iri);
        return;
    }
    if (gap.count)
        web_count_failure(web, gap.reason, gap.example);
    size_t count = fetched->triples.count;
    Text premises = web->policy->check
                        ? web->policy->check(web->policy->state, fetched->arena, &fetched->triples)
                        : TEXT("");
    count_document(web, fetched,
                   count > fetched->triples.count ? count - fetched->triples.count : 0);
    record.graph = web->policy->has_graph_for_each_uri ? taker->uri : resource->iri;
    record.premises = store_is_remote(web->runtime->store) ? TEXT("") : premises;
    record.is_empty = !fetched->triples.count;
    if (!gap.count && !attempt->has_linked_data)
        record.validators = copy_of_validators(fetched->arena, attempt->arrival->validators);
    take_record(web, resource,
                (Deposit){.record = record, .replaces_graph = true, fetched->triples});
}

// A copy takes over the body, unless the arrival has waited before.
static void hold(Web *web, Arrival *arrival, UriVisit *awaited) {
    Arena *arena = web->arena;
    if (!arrival->has_waited) {
        Arrival *copy = NEW(arena, Arrival);
        *copy = (Arrival){arrival->resource, arrival->document,
                          .validators = copy_of_validators(arena, arrival->validators),
                          .shortfall = arrival->shortfall, .has_waited = true};
        copy->document.charset = text_copy(arena, copy->document.charset);
        copy->document.context = text_copy(arena, copy->document.context);
        data_links_add_all(arena, &copy->links, arrival->links);
        PUSH(arena, web->arrivals, copy);
        copy->own_body = *arrival->body;
        *arrival->body = (Spool){0};
        copy->body = &copy->own_body;
        arrival = copy;
    }
    Arrival **list = awaited->has_ended ? &web->readable : &awaited->dependents;
    arrival->next = *list;
    *list = arrival;
}

// Where a document that has no data of its own leads, if there is just one such place.
static Text only_way_on(const ReadingAttempt *attempt, DataLinks links) {
    const Fetched *fetched = &attempt->fetched;
    if (fetched->triples.count || links.count > 1)
        return TEXT("");
    return links.count ? links.items[0].url : fetched->page.redirect;
}

void arrival_read(Web *web, Arrival *arrival) {
    ReadingAttempt attempt = {web, .arrival = arrival};
    Fetched *fetched = &attempt.fetched;
    *fetched = new_fetched(&attempt);
    bool is_read = fetched_parse(fetched, arrival->document, arrival->body);
    fetched->triples.count = is_read ? fetched->triples.count : 0;
    if (is_read)
        attempt.gap =
            arrival->shortfall
                ? (WebFailure){text_format(fetched->arena, "incomplete: %s", arrival->shortfall), 1,
                               arrival->resource->iri}
                : fetched->failure;
    attempt.is_partial = attempt.gap.count;
    DataLinks links = links_of(&attempt);
    Text way_on = only_way_on(&attempt, links);
    if (!way_on.length)
        read_links(&attempt, links);
    WebFailure failure = attempt.gap.count ? attempt.gap : fetched->failure;
    if (attempt.awaited) {
        hold(web, arrival, attempt.awaited);
        return;
    }
    if (way_on.length)
        take_redirect(web, arrival->resource, way_on, true);
    else if (is_read || attempt.has_linked_data)
        take_triples(&attempt);
    else
        resource_give_up(web, arrival->resource, failure.reason, failure.example);
    spool_free(arrival->body);
}

// Attachments

// Empty if it is fit for its role.
static Text fault_of_attachment(Arena *arena, const Resource *resource, Text bytes) {
    if (resource->role == ROLE_LINKED)
        return bytes.length && syntax_of_content(bytes, SYNTAX_UNKNOWN) != SYNTAX_HTML
                   ? TEXT("")
                   : TEXT("it is not RDF");
    const JsonNode *root = json_parse(&(JsonParser){arena, .rest = bytes});
    if (!root)
        return TEXT("it is not JSON");
    return json_member(root, TEXT("@context")) || !resource->record.time ? TEXT("")
                                                                         : TEXT(NOT_REAL);
}

// Schema.org gives a page, whose Link header leads to the context.
static void take_attachment(Web *web, const Arrival *arrival, Text type) {
    Resource *resource = arrival->resource;
    Arena *arena = &web->archive.arena;
    Attachment attachment = {.type = text_copy(arena, type)};
    Failure failure = {0};
    if (arrival->shortfall || spool_exceeds(arrival->body, web->http->document_size))
        fail(&failure, "%s", arrival->shortfall ? arrival->shortfall : TOO_LARGE);
    else
        rdf_read_whole(arena, spool_stream(arrival->body), resource->role == ROLE_CONTEXT,
                       &attachment.bytes, &failure);
    Text fault = has_failed(&failure) ? text_of(failure.message)
                                      : fault_of_attachment(arena, resource, attachment.bytes);
    for (size_t i = 0; fault.length && i < arrival->links.count; i++)
        if (arrival->links.items[i].is_alternate &&
            arrival->links.items[i].syntax == SYNTAX_JSONLD) {
            take_redirect(web, resource, arrival->links.items[i].url, false);
            return;
        }
    if (fault.length)
        resource_give_up(web, resource, fault, resource->iri);
    else
        take_record(
            web, resource,
            (Deposit){.record = {.version = new_version(web),
                                 .validators = copy_of_validators(arena, arrival->validators)},
                      .attachment = attachment});
}

// Replies

static void take_arrival(Web *web, Arrival arrival, Text type) {
    if (arrival.resource->role == ROLE_DOCUMENT)
        arrival_read(web, &arrival);
    else
        take_attachment(web, &arrival, type);
}

// Reading a document may start the reading of an attachment, so each role has its own spool.
void resource_take_file(Web *web, Resource *resource, Text path) {
    Spool *file = &web->files[resource->role];
    RdfDocument document = {resource->iri.bytes, resource->iri, .syntax = syntax_of_path(path)};
    if (spool_open_file(file, path.bytes))
        take_arrival(web, (Arrival){resource, document, .body = file}, TEXT(""));
    else
        resource_give_up(web, resource, TEXT("the file cannot be read"), path);
    spool_free(file);
}

static void take_body(Web *web, Resource *resource, const Reply *reply) {
    Arrival arrival = {resource,          document_served(resource->iri, reply->type),
                       reply->body,       .validators = reply->validators,
                       reply->links.data, reply->shortfall};
    arrival.document.context = mirror_iri(
        &web->archive.arena, mirror_of(web->options, resource->iri), reply->links.context);
    take_arrival(web, arrival, reply->type);
}

// Any other success, such as 202, is what a bot check answers.
void resource_take_reply(void *state, void *owner, const Reply *reply) {
    Web *web = state;
    Resource *resource = owner;
    long status = reply->status;
    resource->is_gone = status == 404 || status == 410;
    if (reply->pause)
        archive_pause_site(&web->archive, reply->origin, reply->pause);
    if (reply->fault.length) {
        resource_give_up(web, resource, reply->fault, resource->iri);
    } else if (status == 304 && resource->record.version.length) {
        resource_use_stored(web, resource);
        take_record(web, resource, (Deposit){.record = resource->record});
    } else if (reply->redirect.length) {
        take_redirect(web, resource, reply->redirect, status != 301 && status != 308);
    } else if (status == 200 || status == 203 || status == 206) {
        take_body(web, resource, reply);
    } else {
        resource_give_up(web, resource, text_format(&web->archive.arena, "HTTP status %ld", status),
                         resource->iri);
    }
}
