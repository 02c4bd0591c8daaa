// HTTP over libcurl's multi interface, which lets the reader of a response set the pace.
#include "runtime/http/http.h"

#include <stdlib.h>
#include <time.h>

#include "ir/formats/syntax.h"
#include "runtime/base/clock.h"
#include "runtime/http/server_words.h"
#include "runtime/http/transfer.h"
#include "runtime/http/url.h"
#include "support/scan_words.h"

enum { MOST_BUFFERED = SPOOL_MEMORY / 4, POLL_MILLISECONDS = 100, MOST_REMAINS = 1 << 18 };

struct Http {
    HttpOptions options;
    jmp_buf *escape;
    CURLM *pool;
    HttpResponse *open;
    const char *digest_url; // the latest whose server has refused Basic, and may want Digest
    bool has_withheld_password, was_challenged;
};

struct HttpResponse {
    Http *http;
    HttpResponse *next;
    Failure *failure;
    Arena arena;
    Url first, url;
    size_t redirects;
    Text parameter; // encoded; its bytes are NULL if there is none to send
    struct curl_slist *headers;

    Transfer transfer;
    Spool piece; // of the body, which has come and is not yet read
    Spool whole;
    bool is_paused;
    double waited;
    Buffer remains;
    bool has_read_remains;
    Text complaint;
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

Http *http_new(HttpOptions options, jmp_buf *escape) {
    Http *http = calloc(1, sizeof *http);
    if (http)
        *http = (Http){options, .escape = escape};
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

const HttpOptions *http_options(const Http *http) {
    return &http->options;
}

bool http_password_was_unused(const Http *http) {
    return http->has_withheld_password && !http->was_challenged;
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

// A server that also admits guests never asks for the password. So it is sent at once, unless
// others could read it.
static bool sends_password_at_once(const HttpResponse *response, const HttpRequest *request) {
    return url_is_confidential(&response->url) && response->http->digest_url != request->url;
}

static void set_credentials(HttpResponse *response, const HttpRequest *request) {
    CURL *easy = response->transfer.easy;
    const Credentials *credentials = request->credentials;
    if (credentials->token) {
        curl_easy_setopt(easy, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(easy, CURLOPT_XOAUTH2_BEARER, credentials->token);
        return;
    }
    bool is_at_once = sends_password_at_once(response, request);
    response->http->has_withheld_password |=
        !is_at_once && (credentials->user || strcmp(response->url.whole, response->url.shown) != 0);
    curl_easy_setopt(easy, CURLOPT_HTTPAUTH, CURLAUTH_BASIC | (is_at_once ? 0 : CURLAUTH_DIGEST));
    curl_easy_setopt(easy, CURLOPT_USERNAME, credentials->user);
    curl_easy_setopt(easy, CURLOPT_PASSWORD, credentials->password);
    curl_easy_setopt(easy, CURLOPT_NETRC_FILE, credentials->netrc);
    if (!credentials->password)
        curl_easy_setopt(easy, CURLOPT_NETRC, (long)CURL_NETRC_OPTIONAL);
}

static void add_header(HttpResponse *response, const char *line) {
    struct curl_slist *headers = curl_slist_append(response->headers, line);
    if (!headers)
        longjmp(*response->arena.escape, ESCAPE_MEMORY);
    response->headers = headers;
}

static void set_headers(HttpResponse *response, const HttpRequest *request, bool is_trusted) {
    curl_slist_free_all(response->headers);
    response->headers = NULL;
    bool has_accept = false;
    for (size_t i = 0; is_trusted && i < request->credentials->headers.count; i++) {
        Text line = text_of(request->credentials->headers.items[i]);
        add_header(response, line.bytes);
        has_accept |= take_word(&line, "accept:");
    }
    if (!has_accept)
        add_header(response, text_format(&response->arena, "Accept: %s", request->accept).bytes);
    if (response->parameter.bytes && request->encoding == SENT_AS_BODY)
        add_header(response, text_format(&response->arena, "Content-Type: application/sparql-%s",
                                         request->field)
                                 .bytes);
    add_header(response, "Expect:");
    curl_easy_setopt(response->transfer.easy, CURLOPT_HTTPHEADER, response->headers);
}

static void set_parameter(HttpResponse *response, HttpEncoding encoding) {
    CURL *easy = response->transfer.easy;
    Text parameter = response->parameter;
    if (encoding == SENT_IN_URL) {
        Text url = text_of(response->url.whole);
        url.length = text_find(url, '#');
        curl_easy_setopt(easy, CURLOPT_URL,
                         text_format(&response->arena, "%.*s%c%s", TEXT_ARGUMENTS(url),
                                     text_has(url, '?') ? '&' : '?', parameter.bytes)
                             .bytes);
        return;
    }
    curl_easy_setopt(easy, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)parameter.length);
    curl_easy_setopt(easy, CURLOPT_POSTFIELDS, parameter.bytes);
}

static void configure(HttpResponse *response, const HttpRequest *request) {
    CURL *easy = response->transfer.easy;
    bool is_trusted = request->credentials && is_at_first_origin(response);
    set_headers(response, request, is_trusted);
    curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(easy, CURLOPT_WRITEDATA, response);
    // Libcurl sends a request again by itself when a reused connection closes without an answer.
    curl_easy_setopt(easy, CURLOPT_FRESH_CONNECT, (long)!request->may_repeat);
    if (response->parameter.bytes)
        set_parameter(response, request->encoding);
    if (is_trusted)
        set_credentials(response, request);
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
    double timeout = response->http->options.timeout;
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
                    url, response->http->options.timeout);
    if (response->transfer.met_private_address && !response->redirects)
        return fail(response->failure,
                    "%s is at a private address, and only the data names it\n"
                    "help: allow it with --allow-host %s",
                    url, response->url.host);
    if (response->transfer.result == CURLE_PEER_FAILED_VERIFICATION)
        return fail(response->failure,
                    "the certificate of %s is not trusted: %s\n"
                    "help: name the file of a private authority with --cacert",
                    url, response->transfer.error);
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
    if (transfer_open(&response->transfer, response->http->pool, &response->http->options,
                      response->url.whole, is_at_first_host(response) && !request->is_guarded))
        configure(response, request);
    await_bytes(response);
}

static unsigned long schemes_offered(const HttpResponse *response) {
    long offered = 0;
    curl_easy_getinfo(response->transfer.easy, CURLINFO_HTTPAUTH_AVAIL, &offered);
    return (unsigned long)offered;
}

// A request that was refused for its credentials has had no effect, so even an update is sent
// again, to wait for the challenge. Virtuoso wants Digest, but does not say so to a request that
// has Basic.
static void try_with_credentials(HttpResponse *response, const HttpRequest *request) {
    Http *http = response->http;
    const Credentials *credentials = request->credentials;
    try_once(response, request);
    if (!credentials || !is_at_first_origin(response))
        return;
    unsigned long offered = schemes_offered(response);
    bool is_refused = http_status(response) == 401;
    http->was_challenged |= offered || is_refused;
    if (is_refused && offered != CURLAUTH_BASIC && !credentials->token &&
        sends_password_at_once(response, request)) {
        http->digest_url = request->url;
        try_once(response, request);
        if (http_status(response) / 100 == 2 && !schemes_offered(response)) // as a guest
            response->transfer.result = CURLE_LOGIN_DENIED;
    }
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
    double seconds = transfer_pause(&response->transfer, retries, &response->http->options);
    if (seconds < 0)
        return false;
    struct timespec pause = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    nanosleep(&pause, NULL);
    return true;
}

static bool transfer_with_retries(HttpResponse *response, const HttpRequest *request) {
    size_t retries = 0;
    do
        try_with_credentials(response, request);
    while (request->may_repeat && may_pass(response) && pause_before_retry(response, retries++));
    return response->transfer.result == CURLE_OK || fail_transfer(response);
}

// Only 303 turns a POST into a GET: an endpoint that has moved still needs the parameter, unless
// the new URL has it already.
static bool redirect(HttpResponse *response, const HttpRequest *request, const char *target) {
    if (http_status(response) == 303 ||
        (request->encoding == SENT_IN_URL && strstr(target, "query=")))
        response->parameter = (Text){0};
    response->redirects++;
    url_free(&response->url);
    return url_parse(&response->url, target) ||
           fail(response->failure, "%s redirects to something other than an http or https URL",
                response->first.shown);
}

static bool follow_redirects(HttpResponse *response, const HttpRequest *request) {
    size_t limit = response->http->options.redirects;
    while (transfer_with_retries(response, request)) {
        const char *target = transfer_redirect(&response->transfer);
        if (!target)
            return true;
        if (response->redirects == limit)
            return fail(response->failure,
                        "%s redirects more than %zu times\nhelp: raise --max-redirects",
                        response->first.shown, limit);
        if (!redirect(response, request, target))
            break;
    }
    return false;
}

static Text encode_form(Arena *arena, const char *field, Text value) {
    Buffer form = {.arena = arena};
    buffer_reserve(&form, strlen(field) + 3 * value.length + 2);
    buffer_format(&form, "%s=", field);
    for (size_t i = 0; i < value.length; i++) {
        char byte = value.bytes[i];
        if (ascii_is_letter(byte) || ascii_is_digit(byte) || byte == ' ')
            buffer_add_byte(&form, (char)(byte == ' ' ? '+' : byte));
        else
            buffer_format(&form, "%%%02X", (unsigned char)byte);
    }
    return buffer_text(&form);
}

static bool prepare(HttpResponse *response, const HttpRequest *request) {
    if (!url_parse(&response->first, request->url) || !url_parse(&response->url, request->url))
        return fail(response->failure, "%s is not an http or https URL", request->url);
    if (request->field)
        response->parameter = request->encoding == SENT_AS_BODY
                                  ? request->value
                                  : encode_form(&response->arena, request->field, request->value);
    return has_pool(response->http) || fail(response->failure, "out of memory");
}

HttpResponse *http_send(Http *http, const HttpRequest *request, Failure *failure) {
    HttpResponse *response = calloc(1, sizeof *response);
    if (!response) {
        fail(failure, "out of memory");
        return NULL;
    }
    response->http = http;
    response->failure = failure;
    response->arena.escape = http->escape;
    response->remains = (Buffer){&response->arena, .most = 2 * (size_t)MOST_REMAINS};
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
    arena_free(&response->arena);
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

bool http_was_redirected(const HttpResponse *response) {
    return response->redirects;
}

const Transfer *http_transfer(const HttpResponse *response) {
    return &response->transfer;
}

static size_t read_quietly(HttpResponse *response, char *bytes, size_t size) {
    if (response->piece.taken == response->piece.length)
        await_bytes(response);
    size_t count = spool_read(&response->piece, bytes, size);
    Buffer *remains = &response->remains;
    if (remains->length > MOST_REMAINS && !response->has_read_remains) {
        memmove(remains->bytes, remains->bytes + remains->length - MOST_REMAINS / 2,
                MOST_REMAINS / 2);
        remains->length = MOST_REMAINS / 2;
    }
    buffer_add(remains, (Text){bytes, count});
    return count;
}

static size_t read_body(void *state, char *bytes, size_t size) {
    const HttpResponse *response = state;
    size_t count = read_quietly(state, bytes, size);
    if (!count && response->transfer.result != CURLE_OK)
        fail_transfer(response);
    return count;
}

char http_first_byte(const HttpResponse *response) {
    Text start = {response->piece.bytes, response->piece.length};
    take_word(&start, "\xEF\xBB\xBF");
    skip_spaces(&start);
    return (char)(start.length ? start.bytes[0] : 0);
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

Text http_remains(HttpResponse *response) {
    char bytes[1 << 14];
    size_t end = response->has_read_remains ? 0 : response->remains.length + MOST_REMAINS;
    response->has_read_remains = true;
    while (response->remains.length < end && read_quietly(response, bytes, sizeof bytes))
        continue;
    return buffer_text(&response->remains);
}

bool http_is_page(HttpResponse *response) {
    return syntax_of_content(http_remains(response), SYNTAX_UNKNOWN) == SYNTAX_HTML ||
           syntax_of_media_type(http_header(response, "Content-Type")) == SYNTAX_HTML;
}

const char *http_complaint(HttpResponse *response) {
    if (!response->complaint.bytes)
        response->complaint =
            words_of_body(&response->arena, http_remains(response), http_is_page(response));
    return response->complaint.bytes;
}

bool http_succeeded(HttpResponse *response) {
    long status = http_status(response);
    if (status / 100 == 2)
        return true;
    const char *complaint = http_complaint(response);
    bool is_late = status == 408 || status == 504 || status == 522 || status == 524;
    long pause = transfer_retry_after(&response->transfer);
    Text advice = pause ? text_format(&response->arena,
                                      "\nhelp: it asks to be left alone for %ld s; "
                                      "a query waits only as long as --timeout",
                                      pause)
                        : TEXT("");
    return fail(response->failure, "%s answered with HTTP status %ld%s%s%s%s", http_url(response),
                status, is_late ? " (it timed out)" : "", *complaint ? ": " : "", complaint,
                advice.bytes);
}
