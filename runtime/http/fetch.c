// Keeps a queue for each site, and serves the queues in turn as robots.txt, throttling and the
// limits on requests at once allow.
#include "runtime/http/fetch.h"

#include "runtime/base/clock.h"
#include "runtime/http/download.h"
#include "runtime/http/robots.h"
#include "support/scan_words.h"
#include "support/table.h"

enum { MOST_AT_ONE_SITE = 6, ROBOTS_REDIRECTS = 5, LONGEST_IGNORED_BODY = 1 << 16 };
enum { MOST_SETBACKS = 3 * MOST_AT_ONE_SITE };

typedef struct FetchRequest {
    struct FetchRequest *next;
    struct WebSite *site;
    Text url;
    size_t path_length;
    bool is_at_named_host;
    const char *accept;
    Validators validators;
    void *owner; // NULL for robots.txt
    size_t retries, redirects;
} FetchRequest;

typedef struct WebSite {
    struct WebSite *next; // among those with a queue
    FetchRequest *first, *last;
    size_t active;
    size_t setbacks; // requests in a row that timed out, or were throttled to the end
    Text origin;
    double paused_until; // requests wait
    double barred_until; // requests fail
    long bar_length;     // in seconds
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
    const HttpOptions *options;
    TakeReply *take;
    void *state;
    CURLM *pool;
    Table named_hosts, sites;
    WebSite *first, *last;
    FetchJob *jobs;
    size_t job_count;
    double waited; // only waiting counts against a time-out, so a slow store causes none
};

Fetcher *fetcher_new(Arena *arena, const HttpOptions *options, size_t jobs, TakeReply *take,
                     void *state) {
    Fetcher *fetcher = NEW(arena, Fetcher);
    *fetcher = (Fetcher){arena,
                         {.escape = arena->escape},
                         options,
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

bool fetcher_knows_host(const Fetcher *fetcher, Text host) {
    return table_get(&fetcher->named_hosts, host);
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
    site->origin = text_copy(fetcher->arena, location.origin);
    table_set(fetcher->arena, &fetcher->sites, site->origin, site);
    location.url.length -= location.path.length;
    location.path = TEXT("/robots.txt");
    location.url = text_join(&fetcher->scratch, location.url, location.path);
    add_request(fetcher, location, (FetchRequest){.site = site});
    return site;
}

static void bar(WebSite *site, long seconds) {
    site->barred_until = clock_seconds() + (double)seconds;
    site->bar_length = seconds;
}

void fetcher_bar_site(Fetcher *fetcher, Location location, long seconds) {
    bar(site_of(fetcher, location), seconds);
}

void fetcher_add(Fetcher *fetcher, Location location, const char *accept, Validators validators,
                 void *owner) {
    add_request(fetcher, location,
                (FetchRequest){.site = site_of(fetcher, location),
                               .accept = accept,
                               .validators = validators,
                               .owner = owner});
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
    const HttpOptions *options = fetcher->options;
    *job =
        (FetchJob){request, .room = request->owner ? options->document_size : LONGEST_ROBOTS_FILE,
                   .deadline = fetcher->waited + options->timeout};
    request->site->active++;
    add_header(fetcher, job, "Accept", text_of(request->accept ? request->accept : ""));
    add_header(fetcher, job, "If-None-Match", request->validators.tag);
    add_header(fetcher, job, "If-Modified-Since", request->validators.date);
    if (!transfer_open(&job->transfer, fetcher->pool, options, request->url.bytes,
                       request->is_at_named_host))
        return;
    curl_easy_setopt(job->transfer.easy, CURLOPT_HTTPHEADER, job->headers);
    curl_easy_setopt(job->transfer.easy, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(job->transfer.easy, CURLOPT_WRITEDATA, job);
}

static bool is_allowed(Fetcher *fetcher, const FetchRequest *request, Text url) {
    Text path = text_slice(url, request->url.length - request->path_length, url.length);
    return robots_allow(&fetcher->scratch, &request->site->robots, path);
}

// Wikibase leads an entity to Special:EntityData/Q42, which negotiates the syntax. Its robots.txt
// forbids that URL, and allows those with an extension. Empty for any other URL.
static Text allowed_form_of(Fetcher *fetcher, const FetchRequest *request) {
    static const char extensions[][8] = {".ttl", ".nt", ".rdf", ".jsonld"};
    Text query = request->url;
    Text start = take_until(&query, "?");
    if (!mentions(start, "EntityData/") || mentions(iri_local_name(start), "."))
        return TEXT("");
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        Text url = text_format(&fetcher->scratch, "%.*s%s%.*s", TEXT_ARGUMENTS(start),
                               extensions[i], TEXT_ARGUMENTS(query));
        if (is_allowed(fetcher, request, url))
            return url;
    }
    return TEXT("");
}

// Returns whether the request has a reply without being sent.
static bool answer_unsent(Fetcher *fetcher, const FetchRequest *request, Reply *reply) {
    const WebSite *site = request->site;
    double bar_left = site->barred_until - clock_seconds();
    *reply = (Reply){site->origin, bar_left > 0 ? (long)bar_left + 1 : 0, .fault = site->fault};
    if (reply->pause)
        reply->fault = text_format(&fetcher->scratch,
                                   "not asked, as the site wants to be left alone for %ld s",
                                   site->bar_length);
    if (reply->fault.length || is_allowed(fetcher, request, request->url))
        return reply->fault.length;
    reply->redirect = allowed_form_of(fetcher, request);
    reply->fault = reply->redirect.length ? TEXT("") : TEXT("robots.txt forbids it");
    return true;
}

// While a site is barred, its robots.txt cannot be known, and so the site is given up.
static void hand_on_unsent(Fetcher *fetcher, const FetchRequest *request, const Reply *reply) {
    if (request->owner) {
        fetcher->take(fetcher->state, request->owner, reply);
        return;
    }
    request->site->knows_robots = true;
    request->site->fault = text_copy(fetcher->arena, reply->fault);
}

// Fills the free jobs from the queues. Returns whether it took any request.
static bool start_jobs(Fetcher *fetcher) {
    bool has_taken = false;
    for (FetchJob *job = fetcher->jobs; job < fetcher->jobs + fetcher->job_count; job++)
        while (!job->request) {
            FetchRequest *request = next_request(fetcher);
            if (!request)
                return has_taken;
            Reply reply;
            if (answer_unsent(fetcher, request, &reply))
                hand_on_unsent(fetcher, request, &reply);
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
                           fetcher->options->timeout);
    if (result == CURLE_COULDNT_CONNECT && job->transfer.met_private_address)
        return TEXT("the address is private; name the host with --allow-host");
    return result == CURLE_PARTIAL_FILE ? TEXT("the body is cut short")
                                        : text_of(curl_easy_strerror(result));
}

static Text header_of(Fetcher *fetcher, const FetchJob *job, const char *name) {
    return text_copy(&fetcher->scratch, transfer_header(&job->transfer, name, 0));
}

static Reply reply_of(Fetcher *fetcher, FetchJob *job) {
    Transfer *transfer = &job->transfer;
    Text origin = job->request->site->origin;
    Text fault = fault_of(fetcher, job);
    if (fault.length)
        return (Reply){origin, .fault = fault};
    const char *redirect = transfer_redirect(transfer);
    long pause = transfer_is_throttled(transfer) ? transfer_retry_after(transfer) : 0;
    return (Reply){
        origin,
        .pause = (double)pause > longest_pause(fetcher->options) ? pause : 0,
        .status = transfer_status(transfer),
        .url = job->request->url,
        .redirect = text_of(redirect ? redirect : ""),
        .links = links_of_response(&fetcher->scratch, transfer, job->request->url),
        .shortfall = transfer_shortfall(transfer),
        .type = header_of(fetcher, job, "Content-Type"),
        .body = &job->body,
        .validators = {header_of(fetcher, job, "ETag"), header_of(fetcher, job, "Last-Modified")}};
}

// The whole site waits, as it is the client that the server throttles; also if this request has no
// retries left.
static bool retry_later(Fetcher *fetcher, const FetchJob *job) {
    FetchRequest *request = job->request;
    if (!transfer_is_throttled(&job->transfer))
        return false;
    long asked = transfer_retry_after(&job->transfer);
    double pause = transfer_pause(&job->transfer, request->retries, fetcher->options);
    double until = clock_seconds() + (pause < 0 ? (double)asked : pause);
    if ((double)asked > longest_pause(fetcher->options))
        bar(request->site, asked);
    else if (until > request->site->paused_until)
        request->site->paused_until = until;
    if (pause < 0)
        return false;
    request->retries++;
    queue_first(fetcher, request);
    return true;
}

// RFC 9309, section 2.3.1: a file that is not there allows everything, and a server that fails
// or throttles allows nothing.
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
    Text agent = text_of(fetcher->options->user_agent);
    site->robots = robots_parse(fetcher->arena, rules, take_until(&agent, "/ "));
    site->fault = reply->status >= 500 || reply->status == 429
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
        if (fetcher->options->timeout > 0 && fetcher->waited > job->deadline)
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
