// One libcurl transfer, with the settings and the address check that all requests share.
#ifndef RUNTIME_HTTP_TRANSFER_H
#define RUNTIME_HTTP_TRANSFER_H

#include <curl/curl.h>

#include "runtime/http/http.h"

typedef struct Transfer {
    CURL *easy; // NULL while it is closed
    CURLM *pool;
    CURLcode result;
    bool is_done, met_private_address;
    char *redirect;
    char error[CURL_ERROR_SIZE];
} Transfer;

// NULL when memory runs out.
CURLM *pool_new(void);
// Accepts NULL.
void pool_free(CURLM *pool);
// Moves every transfer on as far as it goes without waiting, and marks those that are done.
bool pool_advance(CURLM *pool);

// Only a host that the user named may be at a private address. The caller may set more options
// until the pool advances. Without memory, the transfer is done at once.
bool transfer_open(Transfer *transfer, CURLM *pool, const HttpOptions *options, const char *url,
                   bool is_named_host);
// Leaves it as if it were zeroed.
void transfer_close(Transfer *transfer);
void transfer_end(Transfer *transfer, CURLcode result);

long transfer_status(const Transfer *transfer);
// Empty if there are no more headers of that name. It lasts until the next call.
Text transfer_header(const Transfer *transfer, const char *name, size_t index);
// Absolute, or NULL if this is no redirect.
const char *transfer_redirect(Transfer *transfer);
// Why the server's own headers say that a successful response is not all there is, or NULL.
const char *transfer_shortfall(const Transfer *transfer);

bool transfer_is_throttled(const Transfer *transfer);
// The seconds that the server asks to be left alone, or 0.
long transfer_retry_after(const Transfer *transfer);
// The longest that a run waits for a server that asks it to.
double longest_pause(const HttpOptions *options);
// The seconds to wait after so many retries: as the server asks, or twice as long each time.
// Negative if the limits allow no more.
double transfer_pause(const Transfer *transfer, size_t retries, const HttpOptions *options);

#endif
