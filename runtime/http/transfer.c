// Sets up libcurl's handles, and reads what they have learned.
#include "runtime/http/transfer.h"

#include "runtime/http/address.h"
#include "runtime/http/url.h"

static const double FIRST_PAUSE = 0.25, LONGEST_PAUSE = 30;

CURLM *pool_new(void) {
    return curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK ? curl_multi_init() : NULL;
}

void pool_free(CURLM *pool) {
    if (!pool)
        return;
    curl_multi_cleanup(pool);
    curl_global_cleanup();
}

bool pool_advance(CURLM *pool) {
    int count = 0;
    if (curl_multi_perform(pool, &count) != CURLM_OK)
        return false;
    for (const CURLMsg *message = NULL; (message = curl_multi_info_read(pool, &count));) {
        char *transfer = NULL;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
        transfer_end((Transfer *)transfer, message->data.result);
    }
    return true;
}

static curl_socket_t open_public_socket(void *state, curlsocktype purpose,
                                        struct curl_sockaddr *address) {
    (void)purpose;
    if (address_is_public(&address->addr))
        return socket(address->family, address->socktype, address->protocol);
    ((Transfer *)state)->met_private_address = true;
    return CURL_SOCKET_BAD;
}

// A proxy would hide the address that it connects to.
static void keep_public(Transfer *transfer) {
    curl_easy_setopt(transfer->easy, CURLOPT_PROXY, "");
    curl_easy_setopt(transfer->easy, CURLOPT_OPENSOCKETFUNCTION, open_public_socket);
    curl_easy_setopt(transfer->easy, CURLOPT_OPENSOCKETDATA, transfer);
}

bool transfer_open(Transfer *transfer, CURLM *pool, const HttpOptions *options, const char *url,
                   bool is_named_host) {
    CURL *easy = curl_easy_init();
    *transfer = (Transfer){.easy = easy, .pool = pool};
    if (!easy || curl_multi_add_handle(pool, easy) != CURLM_OK) {
        transfer_end(transfer, CURLE_OUT_OF_MEMORY);
        return false;
    }
    curl_easy_setopt(easy, CURLOPT_URL, url);
    curl_easy_setopt(easy, CURLOPT_PRIVATE, transfer);
    curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, transfer->error);
    curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(easy, CURLOPT_USERAGENT, options->user_agent);
    if (options->certificates)
        curl_easy_setopt(easy, CURLOPT_CAINFO, options->certificates);
    curl_easy_setopt(easy, CURLOPT_ACCEPT_ENCODING, "gzip");
    if (!is_named_host)
        keep_public(transfer);
    return true;
}

void transfer_close(Transfer *transfer) {
    if (transfer->easy) {
        curl_multi_remove_handle(transfer->pool, transfer->easy);
        curl_easy_cleanup(transfer->easy);
    }
    curl_free(transfer->redirect);
    *transfer = (Transfer){0};
}

void transfer_end(Transfer *transfer, CURLcode result) {
    if (!transfer->is_done)
        transfer->result = result;
    transfer->is_done = true;
}

long transfer_status(const Transfer *transfer) {
    long status = 0;
    curl_easy_getinfo(transfer->easy, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

Text transfer_header(const Transfer *transfer, const char *name, size_t index) {
    struct curl_header *header = NULL;
    bool is_present = !curl_easy_header(transfer->easy, name, index, CURLH_HEADER, -1, &header);
    return text_of(is_present ? header->value : "");
}

const char *transfer_redirect(Transfer *transfer) {
    char *url = NULL;
    long status = transfer_status(transfer);
    curl_easy_getinfo(transfer->easy, CURLINFO_EFFECTIVE_URL, &url);
    Text location = transfer_header(transfer, "Location", 0);
    if (!transfer->redirect && url && status / 100 == 3 && status != 304 && location.length)
        transfer->redirect = url_of_location(url, location);
    return transfer->redirect;
}

// The last two are Virtuoso's.
const char *transfer_shortfall(const Transfer *transfer) {
    if (TEXT_IS(transfer_header(transfer, "X-SQL-State", 0), "S1TAT"))
        return "the server ran out of time";
    if (transfer_status(transfer) == 206)
        return "the server sent only a part of it (status 206)";
    return transfer_header(transfer, "X-SPARQL-MaxRows", 0).length
               ? "the server cut it at its limit of rows"
               : NULL;
}

long transfer_retry_after(const Transfer *transfer) {
    curl_off_t seconds = 0;
    curl_easy_getinfo(transfer->easy, CURLINFO_RETRY_AFTER, &seconds);
    return seconds > 0 && transfer_status(transfer) >= 400 ? (long)seconds : 0;
}

bool transfer_is_throttled(const Transfer *transfer) {
    long status = transfer_status(transfer);
    return status == 429 || status == 503 ||
           ((status == 403 || status == 405) && transfer_header(transfer, "Retry-After", 0).length);
}

double longest_pause(const HttpOptions *options) {
    return options->timeout > 0 ? options->timeout : LONGEST_PAUSE;
}

double transfer_pause(const Transfer *transfer, size_t retries, const HttpOptions *options) {
    double asked = (double)transfer_retry_after(transfer);
    if (retries >= options->retries || asked > longest_pause(options))
        return -1;
    return asked > 0 ? asked : FIRST_PAUSE * (1 << (retries < 6 ? retries : 6));
}
