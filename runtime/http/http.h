// HTTP requests whose responses are read as streams. They follow redirects, and reads are retried.
#ifndef RUNTIME_HTTP_HTTP_H
#define RUNTIME_HTTP_HTTP_H

#include "runtime/base/failure.h"
#include "runtime/http/spool.h"

typedef struct {
    double timeout;       // --timeout: the seconds that one request may wait in all, or 0
    size_t retries;       // --retries
    size_t redirects;     // --max-redirects
    size_t document_size; // --max-document-size
} HttpLimits;

#define DEFAULT_HTTP_LIMITS ((HttpLimits){30, 3, 10, 64 << 20})

// Each may be NULL. Without a user or a token, they come from the URL or from .netrc.
typedef struct {
    const char *user, *password, *token;
    const char *netrc; // the path of a file to read instead of ~/.netrc
} Credentials;

typedef struct {
    const char *url;
    const char *accept;
    const char *field; // the name of a form's one field, to POST; NULL to GET
    Text value;
    bool may_repeat;
    const Credentials *credentials; // NULL for none; they go to the URL's own origin alone
} HttpRequest;

typedef struct Http Http; // a pool of connections
typedef struct HttpResponse HttpResponse;

// NULL when memory runs out. It costs nothing until its first request.
Http *http_new(HttpLimits limits);
// Also closes any open response. Accepts NULL.
void http_free(Http *http);
const HttpLimits *http_limits(const Http *http);

// Returns once the headers have come, whatever the status, or NULL after a failure. Several
// responses may be open at once. A redirect to another host must lead to a public address.
HttpResponse *http_send(Http *http, const HttpRequest *request, Failure *failure);
void http_close(HttpResponse *response);

long http_status(const HttpResponse *response);
// Empty if it is absent. It lasts until the next call.
Text http_header(const HttpResponse *response, const char *name);
// After redirects, and without any user or password.
const char *http_url(const HttpResponse *response);
Stream http_body(HttpResponse *response);
// The body, or a little more of it than `limit`. It lasts as long as the response.
Spool *http_whole_body(HttpResponse *response, size_t limit);

// The start of the body of a response that is no success, made fit for a message.
const char *http_complaint(HttpResponse *response);
// Unless the status is 2xx, fails with it and with the server's own words.
bool http_succeeded(HttpResponse *response);

#endif
