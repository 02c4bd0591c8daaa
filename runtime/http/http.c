// HTTP over libcurl's multi interface, which lets the reader of a response set the pace.
#include "runtime/http/http.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/base/clock.h"
#include "runtime/http/transfer.h"
#include "runtime/http/url.h"

enum { MOST_BUFFERED = SPOOL_MEMORY / 4, POLL_MILLISECONDS = 100, LONGEST_COMPLAINT = 1000 };

struct Http {
    HttpLimits limits;
    CURLM *pool;
    HttpResponse *open;
};

struct HttpResponse {
    Http *http;
    HttpResponse *next;
    Failure *failure;
    Url first, url;
    char *form;
    struct curl_slist *headers;

    Transfer transfer;
    Spool piece; // of the body, which has come and is not yet read
    Spool whole;
    bool is_paused;
    double waited;
    char complaint[LONGEST_COMPLAINT];
};

static bool is_at_first_host(const HttpResponse *response) {
    return text_equal_ignoring_case(text_of(response->first.host), text_of(response->url.host));
}

// A move from http to https on the usual ports stays with the same owner.
static bool is_at_first_origin(const HttpResponse *response) {
    const Url *first = &response->first;
    const Url *url = &response->url;
    bool is_same = strcmp(first->scheme, url->scheme) == 0 && strcmp(first->port, url->port) == 0;
    bool is_upgrade = strcmp(first->port, "80") == 0 && strcmp(url->port, "443") == 0 &&
                      strcmp(url->scheme, "https") == 0;
    return is_at_first_host(response) && (is_same || is_upgrade);
}

Http *http_new(HttpLimits limits) {
    Http *http = calloc(1, sizeof *http);
    if (http)
        http->limits = limits;
    return http;
}

void http_free(Http *http) {
    for (HttpResponse *open = http ? http->open : NULL, *next = NULL; open; open = next) {
        next = open->next;
        http_close(open);
    }
    pool_free(http ? http->pool : NULL);
    free(http);
}

const HttpLimits *http_limits(const Http *http) {
    return &http->limits;
}

static bool has_pool(Http *http) {
    http->pool = http->pool ? http->pool : pool_new();
    return http->pool;
}

static size_t on_bytes(char *bytes, size_t size, size_t count, void *state) {
    HttpResponse *response = state;
    response->is_paused = response->piece.length >= MOST_BUFFERED;
    if (response->is_paused)
        return CURL_WRITEFUNC_PAUSE;
    return spool_add(&response->piece, (Text){bytes, size * count}) ? size * count : 0;
}

static void set_credentials(CURL *easy, const Credentials *credentials) {
    if (credentials->token) {
        curl_easy_setopt(easy, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(easy, CURLOPT_XOAUTH2_BEARER, credentials->token);
        return;
    }
    curl_easy_setopt(easy, CURLOPT_HTTPAUTH, CURLAUTH_BASIC | CURLAUTH_DIGEST);
    curl_easy_setopt(easy, CURLOPT_USERNAME, credentials->user);
    curl_easy_setopt(easy, CURLOPT_PASSWORD, credentials->password);
    curl_easy_setopt(easy, CURLOPT_NETRC_FILE, credentials->netrc);
    if (!credentials->password)
        curl_easy_setopt(easy, CURLOPT_NETRC, (long)CURL_NETRC_OPTIONAL);
}

static void configure(HttpResponse *response, const HttpRequest *request) {
    CURL *easy = response->transfer.easy;
    curl_easy_setopt(easy, CURLOPT_HTTPHEADER, response->headers);
    curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(easy, CURLOPT_WRITEDATA, response);
    // Libcurl sends a request again by itself when a reused connection closes without an answer.
    curl_easy_setopt(easy, CURLOPT_FRESH_CONNECT, (long)!request->may_repeat);
    if (response->form)
        curl_easy_setopt(easy, CURLOPT_POSTFIELDS, response->form);
    if (request->credentials && is_at_first_origin(response))
        set_credentials(easy, request->credentials);
}

static bool has_news(const HttpResponse *response) {
    return response->transfer.is_done || response->piece.length;
}

static void make_progress(HttpResponse *response) {
    if (!pool_advance(response->http->pool))
        transfer_end(&response->transfer, CURLE_OUT_OF_MEMORY);
    if (!has_news(response))
        curl_multi_poll(response->http->pool, NULL, 0, POLL_MILLISECONDS, NULL);
}

// Only waiting counts against the time-out, so a slow reader of the results does not cause one.
static void await_bytes(HttpResponse *response) {
    double timeout = response->http->limits.timeout;
    spool_free(&response->piece);
    if (response->is_paused) {
        response->is_paused = false;
        CURLcode result = curl_easy_pause(response->transfer.easy, CURLPAUSE_CONT);
        if (result != CURLE_OK)
            transfer_end(&response->transfer, result);
    }
    while (!has_news(response)) {
        double before = clock_seconds();
        make_progress(response);
        response->waited += clock_seconds() - before;
        if (timeout > 0 && response->waited > timeout)
            transfer_end(&response->transfer, CURLE_OPERATION_TIMEDOUT);
    }
}

static bool fail_transfer(const HttpResponse *response) {
    const char *url = response->url.shown;
    if (response->transfer.result == CURLE_OPERATION_TIMEDOUT)
        return fail(response->failure,
                    "%s timed out after %g s\nhelp: raise --timeout, or lift it with --timeout 0",
                    url, response->http->limits.timeout);
    if (response->transfer.met_private_address)
        return fail(response->failure, "%s redirects to %s, which is at a private address",
                    response->first.shown, url);
    return fail(response->failure, "the request to %s failed: %s", url,
                *response->transfer.error ? response->transfer.error
                                          : curl_easy_strerror(response->transfer.result));
}

static void try_once(HttpResponse *response, const HttpRequest *request) {
    transfer_close(&response->transfer);
    response->is_paused = false;
    response->waited = 0;
    if (transfer_open(&response->transfer, response->http->pool, response->url.whole,
                      is_at_first_host(response)))
        configure(response, request);
    await_bytes(response);
}

static bool may_pass(const HttpResponse *response) {
    CURLcode result = response->transfer.result;
    if (result == CURLE_COULDNT_CONNECT)
        return !response->transfer.met_private_address;
    if (result != CURLE_OK)
        return result == CURLE_GOT_NOTHING || result == CURLE_RECV_ERROR ||
               result == CURLE_SEND_ERROR || result == CURLE_PARTIAL_FILE;
    long status = http_status(response);
    return status == 502 || status == 504 || transfer_is_throttled(&response->transfer);
}

static bool pause_before_retry(const HttpResponse *response, size_t retries) {
    double seconds = transfer_pause(&response->transfer, retries, &response->http->limits);
    if (seconds < 0)
        return false;
    struct timespec pause = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    nanosleep(&pause, NULL);
    return true;
}

static bool transfer_with_retries(HttpResponse *response, const HttpRequest *request) {
    size_t retries = 0;
    do
        try_once(response, request);
    while (request->may_repeat && may_pass(response) && pause_before_retry(response, retries++));
    return response->transfer.result == CURLE_OK || fail_transfer(response);
}

// Only 303 turns a POST into a GET: an endpoint that has moved still needs the form.
static bool redirect(HttpResponse *response, const char *target) {
    if (http_status(response) == 303) {
        free(response->form);
        response->form = NULL;
    }
    url_free(&response->url);
    return url_parse(&response->url, target) ||
           fail(response->failure, "%s redirects to something other than an http or https URL",
                response->first.shown);
}

static bool follow_redirects(HttpResponse *response, const HttpRequest *request) {
    size_t limit = response->http->limits.redirects;
    for (size_t count = 0; transfer_with_retries(response, request); count++) {
        while (http_status(response) / 100 == 3 && !response->transfer.is_done)
            await_bytes(response);
        const char *target = transfer_redirect(&response->transfer);
        if (!target)
            return true;
        if (count == limit)
            return fail(response->failure,
                        "%s redirects more than %zu times\nhelp: raise --max-redirects",
                        response->first.shown, limit);
        if (!redirect(response, target))
            break;
    }
    return false;
}

static char *encode_form(const char *field, Text value) {
    char *form = malloc(strlen(field) + 3 * value.length + 2);
    char *end = form ? stpcpy(stpcpy(form, field), "=") : NULL;
    for (size_t i = 0; form && i < value.length; i++) {
        char byte = value.bytes[i];
        if (ascii_is_lower(ascii_lower(byte)) || ascii_is_digit(byte) || byte == ' ')
            *end++ = (char)(byte == ' ' ? '+' : byte);
        else
            end += snprintf(end, sizeof "%XX", "%%%02X", (unsigned char)byte);
        *end = 0;
    }
    return form;
}

static bool prepare(HttpResponse *response, const HttpRequest *request) {
    if (!url_parse(&response->first, request->url) || !url_parse(&response->url, request->url))
        return fail(response->failure, "%s is not an http or https URL", request->url);
    char accept[256];
    (void)snprintf(accept, sizeof accept, "Accept: %s", request->accept);
    response->headers = curl_slist_append(NULL, accept);
    response->form = request->field ? encode_form(request->field, request->value) : NULL;
    bool is_ready = response->headers && curl_slist_append(response->headers, "Expect:") &&
                    !request->field == !response->form && has_pool(response->http);
    return is_ready || fail(response->failure, "out of memory");
}

HttpResponse *http_send(Http *http, const HttpRequest *request, Failure *failure) {
    HttpResponse *response = calloc(1, sizeof *response);
    if (!response) {
        fail(failure, "out of memory");
        return NULL;
    }
    response->http = http;
    response->failure = failure;
    response->next = http->open;
    http->open = response;
    if (prepare(response, request) && follow_redirects(response, request))
        return response;
    http_close(response);
    return NULL;
}

void http_close(HttpResponse *response) {
    if (!response)
        return;
    HttpResponse **link = &response->http->open;
    while (*link != response)
        link = &(*link)->next;
    *link = response->next;
    transfer_close(&response->transfer);
    spool_free(&response->piece);
    spool_free(&response->whole);
    url_free(&response->first);
    url_free(&response->url);
    curl_slist_free_all(response->headers);
    free(response->form);
    free(response);
}

long http_status(const HttpResponse *response) {
    return transfer_status(&response->transfer);
}

Text http_header(const HttpResponse *response, const char *name) {
    return transfer_header(&response->transfer, name, 0);
}

const char *http_url(const HttpResponse *response) {
    return response->url.shown;
}

static size_t read_quietly(void *state, char *bytes, size_t size) {
    HttpResponse *response = state;
    if (response->piece.taken == response->piece.length)
        await_bytes(response);
    return spool_read(&response->piece, bytes, size);
}

static size_t read_body(void *state, char *bytes, size_t size) {
    const HttpResponse *response = state;
    size_t count = read_quietly(state, bytes, size);
    if (!count && response->transfer.result != CURLE_OK)
        fail_transfer(response);
    return count;
}

Stream http_body(HttpResponse *response) {
    return (Stream){read_body, response};
}

Spool *http_whole_body(HttpResponse *response, size_t limit) {
    char bytes[1 << 14];
    for (size_t count = 1; count && response->whole.length <= limit;) {
        count = read_body(response, bytes, sizeof bytes);
        count = spool_add(&response->whole, (Text){bytes, count}) ? count : 0;
    }
    return &response->whole;
}

// Puts the words on one line, without the tags of a page.
static void keep_words(Text body, bool is_page, char *words, size_t size) {
    size_t length = 0;
    bool is_in_tag = false;
    for (size_t i = 0; i < body.length && length + 1 < size; i++) {
        char byte = body.bytes[i];
        is_in_tag |= is_page && byte == '<';
        if (!is_in_tag && (unsigned char)byte > ' ')
            words[length++] = byte;
        else if (length && words[length - 1] != ' ')
            words[length++] = ' ';
        is_in_tag &= byte != '>';
    }
    words[length - (length && words[length - 1] == ' ')] = 0;
}

const char *http_complaint(HttpResponse *response) {
    if (*response->complaint)
        return response->complaint;
    char body[8 * LONGEST_COMPLAINT];
    size_t length = stream_fill((Stream){read_quietly, response}, body, sizeof body);
    bool is_page = text_starts_with(http_header(response, "Content-Type"), TEXT("text/html"));
    keep_words((Text){body, length}, is_page, response->complaint, sizeof response->complaint);
    return response->complaint;
}

bool http_succeeded(HttpResponse *response) {
    long status = http_status(response);
    if (status / 100 == 2)
        return true;
    const char *complaint = http_complaint(response);
    return fail(response->failure, "%s answered with HTTP status %ld%s%s", http_url(response),
                status, *complaint ? ": " : "", complaint);
}
