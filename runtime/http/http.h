// HTTP requests whose responses are read as streams. They follow redirects, and reads are retried.
#ifndef RUNTIME_HTTP_HTTP_H
#define RUNTIME_HTTP_HTTP_H

#include "runtime/base/failure.h"
#include "runtime/http/spool.h"

typedef struct {
    double timeout;           // --timeout: the seconds that one request may wait in all, or 0
    size_t retries;           // --retries
    size_t redirects;         // --max-redirects
    size_t document_size;     // --max-document-size
    const char *user_agent;   // --user-agent
    const char *certificates; // --cacert: a file of the authorities to trust; or NULL
} HttpOptions;

#define DEFAULT_HTTP_OPTIONS ((HttpOptions){30, 3, 10, 64 << 20, "squallc", NULL})

// Each may be NULL. Without a user or a token, they come from the URL or from .netrc.
typedef struct {
    const char *user, *password, *token;
    const char *netrc;            // the path of a file to read instead of ~/.netrc
    VECTOR(const char *) headers; // --header, which often holds a key
} Credentials;

// How the one parameter of a request is sent.
typedef enum {
    SENT_AS_FORM,
    SENT_IN_URL,  // by GET
    SENT_AS_BODY, // of the type application/sparql-FIELD
} HttpEncoding;

typedef struct {
    const char *url;
    const char *accept;
    const char *field; // the name of the parameter; NULL to GET the URL as it is
    Text value;
    bool may_repeat;
    const Credentials *credentials; // NULL for none; they go to the URL's own origin alone
    HttpEncoding encoding;
    bool is_guarded; // the user did not name the host, which must therefore be at a public address
} HttpRequest;

typedef struct Http Http; // a pool of connections
typedef struct HttpResponse HttpResponse;

// NULL when memory runs out, and later it leaves by the escape. It costs nothing until its first
// request.
Http *http_new(HttpOptions options, jmp_buf *escape);
// Also closes any open response. Accepts NULL.
void http_free(Http *http);
const HttpOptions *http_options(const Http *http);

// Whether a password waited for a challenge, as it must over plain http, and none ever came.
bool http_password_was_unused(const Http *http);

// Returns once the headers have come, whatever the status, or NULL after a failure. Several
// responses may be open at once. A redirect to another host must lead to a public address.
HttpResponse *http_send(Http *http, const HttpRequest *request, Failure *failure);
void http_close(HttpResponse *response);

long http_status(const HttpResponse *response);
// Empty if it is absent. It lasts until the next call.
Text http_header(const HttpResponse *response, const char *name);
// After redirects, and without any user or password.
const char *http_url(const HttpResponse *response);
bool http_was_redirected(const HttpResponse *response);
const struct Transfer *http_transfer(const HttpResponse *response);
Stream http_body(HttpResponse *response);
// Of the body as it first comes, after any spaces or byte-order mark; or 0. It is not taken.
char http_first_byte(const HttpResponse *response);
// The body, or a little more of it than `limit`. It lasts as long as the response.
Spool *http_whole_body(HttpResponse *response, size_t limit);

// The latest part of the body, after a good deal more of it has been read: all of a short one. The
// body cannot be read further.
Text http_remains(HttpResponse *response);
// By its type, or by its first bytes among those remains.
bool http_is_page(HttpResponse *response);
// The server's words in those remains, made fit for a message.
const char *http_complaint(HttpResponse *response);
// Unless the status is 2xx, fails with it and with the server's own words.
bool http_succeeded(HttpResponse *response);

#endif
