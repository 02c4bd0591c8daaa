// Keeps a queue for each site, and serves the queues in turn as robots.txt, throttling and the
// limits on requests at once allow.
#include "runtime/http/fetch.h"

#include "runtime/base/clock.h"
#include "runtime/http/download.h"
#include "runtime/http/link.h"
#include "runtime/http/robots.h"
#include "runtime/http/transfer.h"
#include "support/table.h"

enum { MOST_AT_ONE_SITE = 6, ROBOTS_REDIRECTS = 5, LONGEST_IGNORED_BODY = 1 << 16 };
enum { MOST_SETBACKS = 3 * MOST_AT_ONE_SITE };

typedef struct FetchRequest {
    struct FetchRequest *next;
    struct WebSite *site;
    Text url;
    size_t path_length;
    bool is_at_named_host;
    Validators validators;
    void *owner; // NULL for robots.txt
    size_t retries, redirects;
} FetchRequest;

typedef struct WebSite {
    struct WebSite *next; // among those with a queue
    FetchRequest *first, *last;
    size_t active;
    size_t setbacks; // requests in a row that timed out, or were throttled to the end
    double paused_until;
    bool knows_robots;
    Robots robots;
    Text fault; // why nothing here can be fetched
} WebSite;

typedef struct {
    FetchRequest *request; // NULL while the job is free
    Transfer transfer;
    struct curl_slist *headers;
    Spool body;
    size_t room; // for more of it
    size_t ignored;
    bool is_too_large;
    double deadline;
} FetchJob;

struct Fetcher {
    Arena *arena;
    Arena scratch; // for one step
    const HttpLimits *limits;
    TakeReply *take;
    void *state;
    CURLM *pool;
    Table named_hosts, sites;
    WebSite *first, *last;
    FetchJob *jobs;
    size_t job_count;
    double waited; // only waiting counts against a time-out, so a slow store causes none
};

Fetcher *fetcher_new(Arena *arena, const HttpLimits *limits, size_t jobs, TakeReply *take,
                     void *state) {
    Fetcher *fetcher = NEW(arena, Fetcher);
    *fetcher = (Fetcher){arena,
                         {.escape = arena->escape},
                         limits,
                         take,
                         state,
                         .jobs = NEW_ARRAY(arena, FetchJob, jobs),
                         .job_count = jobs};
    return fetcher;
}

static void release(FetchJob *job) {
    transfer_close(&job->transfer);
    curl_slist_free_all(job->headers);
    spool_free(&job->body);
    *job = (FetchJob){0};
}

void fetcher_free(Fetcher *fetcher) {
    for (size_t i = 0; i < fetcher->job_count; i++)
        release(&fetcher->jobs[i]);
    pool_free(fetcher->pool);
    arena_free(&fetcher->scratch);
}

void fetcher_name_host(Fetcher *fetcher, Text host) {
    table_set(fetcher->arena, &fetcher->named_hosts, host, fetcher);
}

// Queues

static void give_turn(Fetcher *fetcher, WebSite *site) {
    site->next = NULL;
    *(fetcher->first ? &fetcher->last->next : &fetcher->first) = site;
    fetcher->last = site;
}

static void queue_last(Fetcher *fetcher, FetchRequest *request) {
    WebSite *site = request->site;
    if (!site->first)
        give_turn(fetcher, site);
    request->next = NULL;
    *(site->first ? &site->last->next : &site->first) = request;
    site->last = request;
}

static void queue_first(Fetcher *fetcher, FetchRequest *request) {
    WebSite *site = request->site;
    if (!site->first) {
        queue_last(fetcher, request);
        return;
    }
    request->next = site->first;
    site->first = request;
}

// Only the URL is kept, of which the path is the end.
static void aim(Fetcher *fetcher, FetchRequest *request, Location location) {
    request->url = text_copy(fetcher->arena, location.url);
    request->path_length = location.path.length;
    request->is_at_named_host = table_get(&fetcher->named_hosts, location.host);
}

static void add_request(Fetcher *fetcher, Location location, FetchRequest model) {
    FetchRequest *request = NEW(fetcher->arena, FetchRequest);
    *request = model;
    aim(fetcher, request, location);
    queue_last(fetcher, request);
}

static WebSite *site_of(Fetcher *fetcher, Location location) {
    WebSite *site = table_get(&fetcher->sites, location.origin);
    if (site)
        return site;
    site = NEW(fetcher->arena, WebSite);
    table_set(fetcher->arena, &fetcher->sites, text_copy(fetcher->arena, location.origin), site);
    location.url.length -= location.path.length;
    location.path = TEXT("/robots.txt");
    location.url = text_join(&fetcher->scratch, location.url, location.path);
    add_request(fetcher, location, (FetchRequest){.site = site});
    return site;
}

void fetcher_add(Fetcher *fetcher, Location location, Validators validators, void *owner) {
    add_request(fetcher, location,
                (FetchRequest){
                    .site = site_of(fetcher, location), .validators = validators, .owner = owner});
}

bool fetcher_has_queue(const Fetcher *fetcher) {
    return fetcher->first;
}

static bool is_ready(const WebSite *site, double now) {
    return site->active < (site->knows_robots ? MOST_AT_ONE_SITE : 1) && site->paused_until <= now;
}

// The site that is served goes to the back, so that none waits for another's long queue.
static FetchRequest *next_request(Fetcher *fetcher) {
    double now = clock_seconds();
    WebSite *before = NULL;
    WebSite *site = fetcher->first;
    for (; site && !is_ready(site, now); site = site->next)
        before = site;
    if (!site)
        return NULL;
    *(before ? &before->next : &fetcher->first) = site->next;
    fetcher->last = site->next ? fetcher->last : before;
    FetchRequest *request = site->first;
    site->first = request->next;
    if (site->first)
        give_turn(fetcher, site);
    return request;
}

// Starting

// The body of a redirect or an error is read only to keep the connection.
static size_t on_bytes(char *bytes, size_t size, size_t count, void *state) {
    FetchJob *job = state;
    size_t length = size * count;
    if (transfer_status(&job->transfer) / 100 != 2) {
        job->ignored += length;
        return job->ignored > LONGEST_IGNORED_BODY ? 0 : length;
    }
    job->is_too_large = length > job->room;
    length = job->is_too_large ? job->room : length;
    job->room -= length;
    return spool_add(&job->body, (Text){bytes, length}) ? length : 0;
}

static void add_header(Fetcher *fetcher, FetchJob *job, const char *name, Text value) {
    if (!value.length)
        return;
    Text line = text_format(&fetcher->scratch, "%s: %.*s", name, TEXT_ARGUMENTS(value));
    struct curl_slist *headers = curl_slist_append(job->headers, line.bytes);
    job->headers = headers ? headers : job->headers;
}

static void start(Fetcher *fetcher, FetchJob *job, FetchRequest *request) {
    const HttpLimits *limits = fetcher->limits;
    *job = (FetchJob){request, .room = request->owner ? limits->document_size : LONGEST_ROBOTS_FILE,
                      .deadline = fetcher->waited + limits->timeout};
    request->site->active++;
    add_header(fetcher, job, "Accept", request->owner ? TEXT(ACCEPT_RDF) : TEXT(""));
    add_header(fetcher, job, "If-None-Match", request->validators.tag);
    add_header(fetcher, job, "If-Modified-Since", request->validators.date);
    if (!transfer_open(&job->transfer, fetcher->pool, request->url.bytes,
                       request->is_at_named_host))
        return;
    curl_easy_setopt(job->transfer.easy, CURLOPT_HTTPHEADER, job->headers);
    curl_easy_setopt(job->transfer.easy, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(job->transfer.easy, CURLOPT_WRITEDATA, job);
}

static Text objection_to(Fetcher *fetcher, const FetchRequest *request) {
    const WebSite *site = request->site;
    Text url = request->url;
    Text path = text_slice(url, url.length - request->path_length, url.length);
    return site->fault.length || robots_allow(&fetcher->scratch, &site->robots, path)
               ? site->fault
               : TEXT("robots.txt forbids it");
}

// Fills the free jobs from the queues. Returns whether it took any request.
static bool start_jobs(Fetcher *fetcher) {
    bool has_taken = false;
    for (FetchJob *job = fetcher->jobs; job < fetcher->jobs + fetcher->job_count; job++)
        while (!job->request) {
            FetchRequest *request = next_request(fetcher);
            if (!request)
                return has_taken;
            Text fault = objection_to(fetcher, request);
            if (fault.length)
                fetcher->take(fetcher->state, request->owner, &(Reply){.fault = fault});
            else
                start(fetcher, job, request);
            has_taken = true;
        }
    return has_taken;
}

// Finishing

static Text fault_of(Fetcher *fetcher, const FetchJob *job) {
    CURLcode result = job->transfer.result;
    if (job->body.has_failed)
        return TEXT(NO_ROOM);
    if (job->is_too_large)
        return job->request->owner ? TEXT(TOO_LARGE) : TEXT("");
    if (result == CURLE_OK || job->ignored > LONGEST_IGNORED_BODY)
        return TEXT("");
    if (result == CURLE_OPERATION_TIMEDOUT)
        return text_format(&fetcher->scratch, "timed out after %g s; raise --timeout",
                           fetcher->limits->timeout);
    if (result == CURLE_COULDNT_CONNECT && job->transfer.met_private_address)
        return TEXT("the address is private; name the host with --allow-host");
    return result == CURLE_PARTIAL_FILE ? TEXT("the body is cut short")
                                        : text_of(curl_easy_strerror(result));
}

static Text header_of(Fetcher *fetcher, const FetchJob *job, const char *name) {
    return text_copy(&fetcher->scratch, transfer_header(&job->transfer, name, 0));
}

static Text alternate_of(Fetcher *fetcher, const FetchJob *job) {
    Text header = {0};
    for (size_t i = 0; (header = transfer_header(&job->transfer, "Link", i)).length; i++) {
        Text reference = link_to_rdf(header);
        if (reference.length)
            return text_copy(&fetcher->scratch, reference);
    }
    return TEXT("");
}

static Reply reply_of(Fetcher *fetcher, FetchJob *job) {
    const Transfer *transfer = &job->transfer;
    Text fault = fault_of(fetcher, job);
    if (fault.length)
        return (Reply){.fault = fault};
    const char *redirect = transfer_redirect(transfer);
    return (Reply){
        .status = transfer_status(transfer),
        .url = job->request->url,
        .redirect = text_of(redirect ? redirect : ""),
        .alternate = alternate_of(fetcher, job),
        .type = header_of(fetcher, job, "Content-Type"),
        .body = &job->body,
        .validators = {header_of(fetcher, job, "ETag"), header_of(fetcher, job, "Last-Modified")}};
}

// The whole site waits, as it is the client that the server throttles.
static bool retry_later(Fetcher *fetcher, const FetchJob *job) {
    FetchRequest *request = job->request;
    double pause = transfer_pause(&job->transfer, request->retries, fetcher->limits);
    if (!transfer_is_throttled(&job->transfer) || pause < 0)
        return false;
    double until = clock_seconds() + pause;
    if (until > request->site->paused_until)
        request->site->paused_until = until;
    request->retries++;
    queue_first(fetcher, request);
    return true;
}

// RFC 9309, section 2.3.1: a file that is not there allows everything, and a server that fails
// allows nothing.
static void take_robots(Fetcher *fetcher, FetchRequest *request, const Reply *reply) {
    WebSite *site = request->site;
    Location target = {0};
    if (reply->redirect.length && request->redirects++ < ROBOTS_REDIRECTS &&
        location_of_iri(&fetcher->scratch, reply->redirect, &target)) {
        aim(fetcher, request, target);
        queue_first(fetcher, request);
        return;
    }
    site->knows_robots = true;
    _Static_assert((int)LONGEST_ROBOTS_FILE <= SPOOL_MEMORY, "the file is read from memory");
    Text rules = reply->body ? (Text){reply->body->bytes, reply->body->length} : TEXT("");
    site->robots = robots_parse(fetcher->arena, rules, TEXT(USER_AGENT));
    site->fault = reply->status >= 500
                      ? text_format(fetcher->arena, "HTTP status %ld for robots.txt", reply->status)
                      : text_copy(fetcher->arena, reply->fault);
}

// Otherwise a site that has stopped answering would cost a time-out for each of its documents.
static void count_setback(WebSite *site, const Transfer *transfer) {
    bool is_setback =
        transfer->result == CURLE_OPERATION_TIMEDOUT || transfer_is_throttled(transfer);
    site->setbacks = is_setback ? site->setbacks + 1 : 0;
    if (site->setbacks == MOST_SETBACKS)
        site->fault = TEXT("not asked, as the site keeps stalling or throttling");
}

static void finish(Fetcher *fetcher, FetchJob *job) {
    FetchRequest *request = job->request;
    request->site->active--;
    if (retry_later(fetcher, job))
        return;
    count_setback(request->site, &job->transfer);
    Reply reply = reply_of(fetcher, job);
    if (request->owner)
        fetcher->take(fetcher->state, request->owner, &reply);
    else
        take_robots(fetcher, request, &reply);
}

static void finish_jobs(Fetcher *fetcher) {
    for (FetchJob *job = fetcher->jobs; job < fetcher->jobs + fetcher->job_count; job++) {
        if (!job->request)
            continue;
        if (fetcher->limits->timeout > 0 && fetcher->waited > job->deadline)
            transfer_end(&job->transfer, CURLE_OPERATION_TIMEDOUT);
        if (!job->transfer.is_done)
            continue;
        finish(fetcher, job);
        release(job);
    }
}

static void exchange(Fetcher *fetcher, double longest_wait) {
    double before = clock_seconds();
    if (longest_wait > 0)
        curl_multi_poll(fetcher->pool, NULL, 0, (int)(longest_wait * 1000), NULL);
    if (!pool_advance(fetcher->pool))
        longjmp(*fetcher->arena->escape, ESCAPE_MEMORY);
    fetcher->waited += clock_seconds() - before;
}

static bool has_ended_job(const Fetcher *fetcher) {
    for (size_t i = 0; i < fetcher->job_count; i++)
        if (fetcher->jobs[i].transfer.is_done)
            return true;
    return false;
}

// The jobs that end take up new requests before the caller gets to its own work.
void fetcher_step(Fetcher *fetcher, double seconds) {
    arena_reset(&fetcher->scratch);
    fetcher->pool = fetcher->pool ? fetcher->pool : pool_new();
    if (!fetcher->pool)
        longjmp(*fetcher->arena->escape, ESCAPE_MEMORY);
    exchange(fetcher, start_jobs(fetcher) || has_ended_job(fetcher) ? 0 : seconds);
    finish_jobs(fetcher);
    if (start_jobs(fetcher))
        exchange(fetcher, 0);
}
