// HTTP over libcurl's multi interface, which lets the reader of a response set the pace.
#include "runtime/web/http.h"

#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/clock.h"
#include "runtime/web/address.h"

enum { MOST_BUFFERED = 1 << 18, POLL_MILLISECONDS = 100, LONGEST_COMPLAINT = 1000 };
static const double FIRST_PAUSE = 0.25, LONGEST_PAUSE = 30;

struct Http {
    HttpLimits limits;
    CURLM *multi;
    HttpResponse *open;
};

// The parts of a URL, which libcurl allocates.
typedef struct {
    char *whole, *shown, *scheme, *host, *port;
} Url;

struct HttpResponse {
    Http *http;
    HttpResponse *next;
    Failure *failure;
    Url first, url;
    char *form;
    struct curl_slist *headers;

    CURL *easy;
    char error[CURL_ERROR_SIZE];
    CURLcode result;
    bool is_done, is_paused, met_private_address;
    double waited;
    char *bytes;
    size_t start, end, capacity;
    char complaint[LONGEST_COMPLAINT];
};

static void url_free(Url *url) {
    char *parts[] = {url->whole, url->shown, url->scheme, url->host, url->port};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        curl_free(parts[i]);
    *url = (Url){0};
}

static bool url_parse(Url *url, const char *text) {
    CURLU *parsed = curl_url();
    bool is_url = parsed && !curl_url_set(parsed, CURLUPART_URL, text, 0) &&
                  !curl_url_get(parsed, CURLUPART_URL, &url->whole, 0) &&
                  !curl_url_get(parsed, CURLUPART_SCHEME, &url->scheme, 0) &&
                  !curl_url_get(parsed, CURLUPART_HOST, &url->host, 0) &&
                  !curl_url_get(parsed, CURLUPART_PORT, &url->port, CURLU_DEFAULT_PORT) &&
                  !curl_url_set(parsed, CURLUPART_USER, NULL, 0) &&
                  !curl_url_set(parsed, CURLUPART_PASSWORD, NULL, 0) &&
                  !curl_url_get(parsed, CURLUPART_URL, &url->shown, 0);
    curl_url_cleanup(parsed);
    return is_url && (strcmp(url->scheme, "http") == 0 || strcmp(url->scheme, "https") == 0);
}

bool http_is_url(const char *url) {
    Url parts = {0};
    bool is_url = url_parse(&parts, url);
    url_free(&parts);
    return is_url;
}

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
    if (http && http->multi) {
        curl_multi_cleanup(http->multi);
        curl_global_cleanup();
    }
    free(http);
}

const HttpLimits *http_limits(const Http *http) {
    return &http->limits;
}

static bool has_pool(Http *http) {
    if (!http->multi && curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK)
        http->multi = curl_multi_init();
    return http->multi;
}

static size_t on_bytes(char *bytes, size_t size, size_t count, void *state) {
    HttpResponse *response = state;
    size_t length = size * count;
    response->is_paused = response->end >= MOST_BUFFERED;
    if (response->is_paused)
        return CURL_WRITEFUNC_PAUSE;
    if (response->end + length > response->capacity) {
        char *larger = realloc(response->bytes, 2 * (response->end + length));
        if (!larger)
            return 0;
        response->bytes = larger;
        response->capacity = 2 * (response->end + length);
    }
    if (length)
        memcpy(response->bytes + response->end, bytes, length);
    response->end += length;
    return length;
}

static curl_socket_t open_public_socket(void *state, curlsocktype purpose,
                                        struct curl_sockaddr *address) {
    (void)purpose;
    HttpResponse *response = state;
    if (address_is_public(&address->addr))
        return socket(address->family, address->socktype, address->protocol);
    response->met_private_address = true;
    return CURL_SOCKET_BAD;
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
    CURL *easy = response->easy;
    curl_easy_setopt(easy, CURLOPT_URL, response->url.whole);
    curl_easy_setopt(easy, CURLOPT_PRIVATE, response);
    curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, response->error);
    curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(easy, CURLOPT_USERAGENT, "squallc");
    curl_easy_setopt(easy, CURLOPT_ACCEPT_ENCODING, "gzip");
    curl_easy_setopt(easy, CURLOPT_HTTPHEADER, response->headers);
    curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(easy, CURLOPT_WRITEDATA, response);
    // Libcurl sends a request again by itself when a reused connection closes without an answer.
    curl_easy_setopt(easy, CURLOPT_FRESH_CONNECT, (long)!request->may_repeat);
    if (response->form)
        curl_easy_setopt(easy, CURLOPT_POSTFIELDS, response->form);
    if (request->credentials && is_at_first_origin(response))
        set_credentials(easy, request->credentials);
    if (!is_at_first_host(response)) {
        curl_easy_setopt(easy, CURLOPT_OPENSOCKETFUNCTION, open_public_socket);
        curl_easy_setopt(easy, CURLOPT_OPENSOCKETDATA, response);
    }
}

static void end_transfer(HttpResponse *response) {
    if (response->easy) {
        curl_multi_remove_handle(response->http->multi, response->easy);
        curl_easy_cleanup(response->easy);
    }
    response->easy = NULL;
    response->result = CURLE_OK;
    response->is_done = response->is_paused = false;
    response->start = response->end = 0;
    response->waited = 0;
}

static void finish(HttpResponse *response, CURLcode result) {
    response->is_done = true;
    response->result = result;
}

static void make_progress(HttpResponse *response) {
    CURLM *multi = response->http->multi;
    int count = 0;
    if (curl_multi_perform(multi, &count) != CURLM_OK)
        finish(response, CURLE_OUT_OF_MEMORY);
    for (const CURLMsg *message = NULL; (message = curl_multi_info_read(multi, &count));) {
        char *owner = NULL;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &owner);
        finish((HttpResponse *)owner, message->data.result);
    }
    if (!response->is_done && !response->end)
        curl_multi_poll(multi, NULL, 0, POLL_MILLISECONDS, NULL);
}

// Only waiting counts against the time-out, so a slow reader of the results does not cause one.
static void await_bytes(HttpResponse *response) {
    double timeout = response->http->limits.timeout;
    response->start = response->end = 0;
    if (response->is_paused) {
        response->is_paused = false;
        CURLcode result = curl_easy_pause(response->easy, CURLPAUSE_CONT);
        if (result != CURLE_OK)
            finish(response, result);
    }
    while (!response->is_done && !response->end) {
        double before = clock_seconds();
        make_progress(response);
        response->waited += clock_seconds() - before;
        if (timeout > 0 && response->waited > timeout && !response->is_done)
            finish(response, CURLE_OPERATION_TIMEDOUT);
    }
}

static bool fail_transfer(const HttpResponse *response) {
    const char *url = response->url.shown;
    if (response->result == CURLE_OPERATION_TIMEDOUT)
        return fail(response->failure,
                    "%s timed out after %g s\nhelp: raise --timeout, or lift it with --timeout 0",
                    url, response->http->limits.timeout);
    if (response->met_private_address)
        return fail(response->failure, "%s redirects to %s, which is at a private address",
                    response->first.shown, url);
    return fail(response->failure, "the request to %s failed: %s", url,
                *response->error ? response->error : curl_easy_strerror(response->result));
}

static void transfer(HttpResponse *response, const HttpRequest *request) {
    end_transfer(response);
    response->easy = curl_easy_init();
    if (response->easy)
        configure(response, request);
    if (!response->easy || curl_multi_add_handle(response->http->multi, response->easy) != CURLM_OK)
        finish(response, CURLE_OUT_OF_MEMORY);
    await_bytes(response);
}

static bool may_pass(const HttpResponse *response) {
    CURLcode result = response->result;
    if (result == CURLE_COULDNT_CONNECT)
        return !response->met_private_address;
    if (result != CURLE_OK)
        return result == CURLE_GOT_NOTHING || result == CURLE_RECV_ERROR ||
               result == CURLE_SEND_ERROR || result == CURLE_PARTIAL_FILE;
    long status = http_status(response);
    return status == 429 || status == 502 || status == 503 || status == 504 ||
           (status == 405 && http_header(response, "Retry-After").length);
}

// Waits as long as the server asks, or twice as long each time. False if that would be too long.
static bool pause_before_retry(const HttpResponse *response, size_t retry) {
    curl_off_t asked = 0;
    curl_easy_getinfo(response->easy, CURLINFO_RETRY_AFTER, &asked);
    double timeout = response->http->limits.timeout;
    if ((double)asked > (timeout > 0 ? timeout : LONGEST_PAUSE))
        return false;
    double seconds = asked > 0 ? (double)asked : FIRST_PAUSE * (1 << (retry < 6 ? retry : 6));
    struct timespec pause = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    nanosleep(&pause, NULL);
    return true;
}

static bool transfer_with_retries(HttpResponse *response, const HttpRequest *request) {
    size_t retries = request->may_repeat ? response->http->limits.retries : 0;
    size_t retry = 0;
    do
        transfer(response, request);
    while (retry < retries && may_pass(response) && pause_before_retry(response, retry++));
    return response->result == CURLE_OK || fail_transfer(response);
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
        while (http_status(response) / 100 == 3 && !response->is_done)
            await_bytes(response);
        char *target = NULL;
        curl_easy_getinfo(response->easy, CURLINFO_REDIRECT_URL, &target);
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
    end_transfer(response);
    url_free(&response->first);
    url_free(&response->url);
    curl_slist_free_all(response->headers);
    free(response->form);
    free(response->bytes);
    free(response);
}

long http_status(const HttpResponse *response) {
    long status = 0;
    curl_easy_getinfo(response->easy, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

Text http_header(const HttpResponse *response, const char *name) {
    struct curl_header *header = NULL;
    bool is_present = !curl_easy_header(response->easy, name, 0, CURLH_HEADER, -1, &header);
    return text_of(is_present ? header->value : "");
}

const char *http_url(const HttpResponse *response) {
    return response->url.shown;
}

static size_t read_quietly(void *state, char *bytes, size_t size) {
    HttpResponse *response = state;
    if (response->start == response->end)
        await_bytes(response);
    size_t count = response->end - response->start < size ? response->end - response->start : size;
    if (count)
        memcpy(bytes, response->bytes + response->start, count);
    response->start += count;
    return count;
}

static size_t read_body(void *state, char *bytes, size_t size) {
    const HttpResponse *response = state;
    size_t count = read_quietly(state, bytes, size);
    if (!count && response->result != CURLE_OK)
        fail_transfer(response);
    return count;
}

Stream http_body(HttpResponse *response) {
    return (Stream){read_body, response};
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
