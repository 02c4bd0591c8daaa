// Leads each URI through its redirects to a document, which comes from the store, a folder or a
// server. URIs that meet on the way share the rest of it.
#include "runtime/web/web.h"

#include "runtime/base/clock.h"
#include "runtime/http/download.h"
#include "runtime/web/mirror.h"
#include "runtime/web/resources.h"

static const double LONGEST_STEP = 0.05;
enum { VISITS_PER_STEP = 32 };

Web *web_new(Runtime *runtime, const WebOptions *options) {
    Arena *arena = &runtime->program->context->arena;
    Web *web = NEW(arena, Web);
    *web = (Web){runtime, options, http_options(runtime->http), .arena = arena,
                 .archive = {.runtime = runtime, .arena = {.escape = arena->escape}}};
    return web;
}

void web_free(Web *web) {
    if (!web)
        return;
    if (web->fetcher)
        fetcher_free(web->fetcher);
    for (size_t i = 0; i < ROLE_COUNT; i++)
        spool_free(&web->files[i]);
    for (size_t i = 0; i < web->arrivals.count; i++)
        spool_free(web->arrivals.items[i]->body);
    arena_free(&web->archive.arena);
}

const WebOptions *web_options(const Web *web) {
    return web->options;
}

const WebCounts *web_counts(const Web *web) {
    return &web->counts;
}

void web_count_failure(Web *web, Text reason, Text example) {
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

static Resource *resource_of(Web *web, Text uri, ResourceRole role) {
    Resource *resource = table_get(&web->resources[role], without_fragment(uri));
    if (!resource) {
        resource = NEW(web->arena, Resource);
        *resource = (Resource){text_copy(web->arena, without_fragment(uri)), .role = role};
        table_set(web->arena, &web->resources[role], resource->iri, resource);
    }
    return resource;
}

// Asking

static void ask_folder(Web *web, Resource *resource, const Mirror *mirror) {
    Text path = mirror_file(&web->archive.arena, mirror, resource->iri);
    resource->is_gone = !path.length;
    if (path.length)
        resource_take_file(web, resource, path);
    else
        resource_give_up(web, resource, TEXT("no file in the folder of --map"), resource->iri);
}

static void ask_server(Web *web, Resource *resource, Location location) {
    if (!table_get(&web->pauses, location.origin)) {
        table_set(web->arena, &web->pauses, text_copy(web->arena, location.origin), web);
        fetcher_bar_site(web->fetcher, location,
                         archive_pause_of_site(&web->archive, location.origin));
    }
    fetcher_add(web->fetcher, location,
                resource->role == ROLE_CONTEXT ? ACCEPT_CONTEXT : ACCEPT_RDF,
                resource->record.validators, resource);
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
        resource_give_up(web, resource, TEXT("not an http or https URL"), resource->iri);
    else if (web->options->is_offline)
        resource_give_up(web, resource, TEXT("not in the store, and --offline is set"),
                         resource->iri);
    else if (!may_ask(web, resource))
        resource_give_up(web, resource, TEXT("beyond --max-documents"), resource->iri);
    else if (is_in_folder)
        ask_folder(web, resource, mirror);
    else
        ask_server(web, resource, location);
}

static bool is_fresh(const Web *web, const Record *record) {
    double age = (double)(clock_microseconds_since_1970() - record->time) / 1e6;
    return record->time &&
           (web->options->is_offline || (age < web->options->refresh && !record->is_partial));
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
    if (!archive_recall(&web->archive, resource->role, resource->iri, &record))
        return;
    bool is_judged = record.graph.length && !web->options->is_offline;
    if (is_judged && !text_equal(record.policy, policy->name))
        record = (Record){0};
    bool is_outdated =
        is_judged && record.premises.length && !policy->holds(policy->state, record.premises);
    bool is_kept = !is_outdated && is_fresh(web, &record);
    if (is_outdated)
        record.validators = (Validators){0};
    resource->record = record;
    if (is_kept)
        resource_keep_record(web, resource);
    resource->record = lasting_copy(web->arena, resource->record);
    if (!is_kept)
        ask(web, resource);
}

// Visits

static bool has_redirect(const UriVisit *visit) {
    return visit->at && visit->at->standing == KNOWN && visit->at->record.target.length;
}

static void follow_redirect(Web *web, UriVisit *visit) {
    size_t limit = web->http->redirects;
    if (!visit->fallback && visit->at->former.time)
        visit->fallback = visit->at;
    visit->at =
        visit->redirects++ < limit ? resource_of(web, visit->at->record.target, visit->role) : NULL;
    if (!visit->at && visit->role == ROLE_DOCUMENT)
        web_count_failure(web,
                          text_format(&web->archive.arena,
                                      "more than %zu redirects; raise --max-redirects", limit),
                          visit->uri);
}

static void restore(Web *web, Resource *resource) {
    resource->record = resource->former;
    resource->is_restored = true;
    resource_use_stored(web, resource);
    resource->record = record_outcome(resource->record);
}

// The first visit to come to the end of a new redirect decides whether that is stored. Returns
// whether the visit goes back to what was stored before.
static bool end_trial(Web *web, UriVisit *visit) {
    Resource *fallback = visit->fallback;
    bool is_found = visit->at && visit->at->standing == KNOWN;
    if (fallback->former.time && is_found && visit_passes_trial(visit, &visit->at->record)) {
        archive_deposit(&web->archive,
                        (Deposit){fallback->role, fallback->iri, .record = fallback->record});
    } else if (fallback->former.time) {
        if (is_found)
            web_count_failure(web, TEXT(NOT_REAL), fallback->iri);
        restore(web, fallback);
    }
    fallback->former.time = 0;
    visit->fallback = NULL;
    if (fallback->is_restored) {
        visit->at = fallback;
        visit->redirects = 1;
    }
    return fallback->is_restored;
}

static void end_visit(Web *web, UriVisit *visit) {
    visit->has_ended = true;
    web->counts.waiting -= visit->role == ROLE_DOCUMENT;
    for (Arrival *arrival = NULL; (arrival = visit->dependents); web->readable = arrival) {
        visit->dependents = arrival->next;
        arrival->next = web->readable;
    }
}

static void advance(Web *web, UriVisit *visit) {
    while (has_redirect(visit))
        follow_redirect(web, visit);
    Resource *resource = visit->at;
    if (!resource || resource->standing >= KNOWN) {
        (visit->fallback && end_trial(web, visit) ? advance : end_visit)(web, visit);
        return;
    }
    // The first to come stays first, as it may give the graph its name.
    UriVisit **place = resource->waiting ? &resource->waiting->next : &resource->waiting;
    visit->next = *place;
    *place = visit;
    if (resource->standing == UNASKED)
        recall_or_ask(web, resource);
}

UriVisit *web_visit(Web *web, Text uri, ResourceRole role) {
    UriVisit *visit = table_get(&web->visits[role], uri);
    if (visit)
        return visit;
    visit = NEW(web->arena, UriVisit);
    *visit = (UriVisit){text_copy(web->arena, uri), role, .at = resource_of(web, uri, role)};
    table_set(web->arena, &web->visits[role], visit->uri, visit);
    web->counts.waiting += role == ROLE_DOCUMENT;
    advance(web, visit);
    return visit;
}

const Record *visit_document(const UriVisit *visit) {
    return visit->has_ended && visit->at && visit->at->standing == KNOWN ? &visit->at->record
                                                                         : NULL;
}

Text visit_fault(const UriVisit *visit) {
    return !visit->at                ? TEXT("too many redirects")
           : visit->at->fault.length ? visit->at->fault
                                     : TEXT("it has not come");
}

static void report_progress(const Web *web) {
    if (web->options->progress)
        web->options->progress(web->options->progress_state, &web->counts);
}

// Does all that can be done without waiting. Returns false if the store has failed.
static bool move_on(Web *web) {
    while ((web->ready || web->readable) && !has_failed(web->runtime->failure)) {
        UriVisit *visit = web->ready;
        Arrival *arrival = web->readable;
        if (visit) {
            web->ready = visit->next;
            advance(web, visit);
        } else {
            web->readable = arrival->next;
            arrival_read(web, arrival);
            if (archive_is_due(&web->archive) && !archive_flush(&web->archive))
                return false;
        }
    }
    return !has_failed(web->runtime->failure);
}

static bool catch_up(Web *web) {
    bool is_well = move_on(web);
    report_progress(web);
    return is_well && (!archive_is_due(&web->archive) || archive_flush(&web->archive));
}

static UriVisit *visit_of_lookup(const Web *web, const Lookup *lookup) {
    return table_get(&web->visits[ROLE_DOCUMENT], lookup->uri);
}

static bool give_own_graphs(Web *web, const Lookup *lookups, size_t count) {
    VECTOR(GraphCopy) copies = {0};
    for (size_t i = 0; i < count; i++) {
        UriVisit *visit = visit_of_lookup(web, &lookups[i]);
        if (!visit->has_ended)
            continue;
        const Record *record = visit_document(visit);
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

static void new_fetcher(Web *web) {
    const WebOptions *options = web->options;
    web->fetcher = fetcher_new(web->arena, web->http, options->jobs, resource_take_reply, web);
    for (size_t i = 0; i < options->seeds.count; i++)
        name_host(web, options->seeds.items[i]);
    for (size_t i = 0; i < options->mirrors.count; i++)
        name_host(web, options->mirrors.items[i].target);
    for (size_t i = 0; i < options->hosts.count; i++)
        fetcher_name_host(web->fetcher, options->hosts.items[i]);
}

static void start_fetcher(Web *web) {
    const Term *program = web->runtime->program->term;
    if (!web->fetcher)
        new_fetcher(web);
    if (program && !web->has_named_program)
        name_hosts_of_term(web, program);
    web->has_named_program = program;
}

bool web_trusts_host(Web *web, Text url) {
    Location location = {0};
    start_fetcher(web);
    return location_of_iri(web->arena, url, &location) &&
           fetcher_knows_host(web->fetcher, location.host);
}

// Loading

// An endpoint's transactions do not nest, so there the context waits for the next batch.
static bool load_context_now(void *state, Arena *arena, LoadedContext *context, Failure *failure) {
    Web *web = state;
    start_fetcher(web);
    const UriVisit *visit = web_visit_context(web, context->url);
    while (move_on(web) && !visit->has_ended)
        fetcher_step(web->fetcher, LONGEST_STEP);
    return web_read_context(web, visit, arena, context, failure) &&
           (store_is_remote(web->runtime->store) || archive_flush(&web->archive) ||
            fail(failure, "the store failed"));
}

// A page with no data of its own may lead to the document.
static bool load_url(Web *web, const char *url, const Destination *destination, Failure *failure) {
    Download page = {web->runtime->http, web->arena, destination, .failure = failure};
    Download linked = page;
    bool is_read = download_document(&page, url);
    if (!is_read || !page.links.count)
        return is_read;
    Text target = page.links.items[0].url;
    linked.is_guarded = !web_trusts_host(web, target);
    return download_document(&linked, target.bytes) &&
           (!linked.is_page ||
            fail(failure, "cannot read %s: it is a page, and not RDF", target.bytes));
}

static bool load_one(Web *web, const char *source, bool is_url, Destination destination,
                     Failure *failure) {
    Runtime *runtime = web->runtime;
    Omissions omissions = {0};
    destination.omissions = &omissions;
    destination.contexts = (ContextLoader){load_context_now, web};
    bool is_read = is_url ? load_url(web, source, &destination, failure)
                          : rdf_read_file(source, &destination, failure);
    if (is_read && omissions.count && runtime->print)
        runtime->print(runtime->print_state, rdf_warning_of(web->arena, &omissions));
    return is_read;
}

bool web_load(Web *web, const char *source, Destination destination, Failure *failure) {
    if (url_is_http(source)) {
        start_fetcher(web);
        name_host(web, text_of(source));
        return load_one(web, source, true, destination, failure);
    }
    Text path = text_starts_with(text_of(source), TEXT("file://"))
                    ? rdf_path_of_iri(web->arena, text_of(source))
                    : TEXT("");
    source = path.length ? path.bytes : source;
    FilePaths paths = {0};
    bool is_read = rdf_list_files(web->arena, source, &paths, failure);
    for (size_t i = 0; is_read && i < paths.count; i++)
        is_read = load_one(web, paths.items[i], false, destination, failure);
    return is_read;
}

// Batches

static bool start_visits(Web *web, const Lookup *lookups, size_t count) {
    bool goes_on = true;
    for (size_t i = 0; goes_on && i <= count; i++) {
        if (i < count)
            web_visit(web, lookups[i].uri, ROLE_DOCUMENT);
        if (web->counts.waiting && (i % VISITS_PER_STEP == VISITS_PER_STEP - 1 || i == count))
            fetcher_step(web->fetcher, 0);
        goes_on = catch_up(web);
    }
    return goes_on;
}

static bool await_visits(Web *web, const Lookup *lookups, size_t count, Patience patience) {
    for (size_t i = 0; i < count; i++)
        while (!visit_of_lookup(web, &lookups[i])->has_ended &&
               (patience == UNTIL_ENDED || fetcher_has_queue(web->fetcher))) {
            fetcher_step(web->fetcher, LONGEST_STEP);
            if (!catch_up(web))
                return false;
        }
    return archive_flush(&web->archive) &&
           (!web->policy->has_graph_for_each_uri || give_own_graphs(web, lookups, count));
}

static void give_outcome(const Web *web, Lookup *lookup) {
    const UriVisit *visit = visit_of_lookup(web, lookup);
    const Record *record = visit_document(visit);
    lookup->has_ended = visit->has_ended;
    lookup->is_found = record;
    if (record)
        lookup->graph = web->policy->has_graph_for_each_uri ? visit->uri : record->graph;
}

bool web_look_up(Web *web, const WebPolicy *policy, Lookup *lookups, size_t count,
                 Patience patience) {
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
