// Many requests for documents at once, by a polite client.
#ifndef RUNTIME_HTTP_FETCH_H
#define RUNTIME_HTTP_FETCH_H

#include "runtime/http/link.h"
#include "runtime/http/url.h"

// What a stored document's server said of its version, for a conditional request.
typedef struct {
    Text tag, date;
} Validators;

// It lasts only while it is being taken.
typedef struct {
    Text origin;
    long pause; // the seconds for which the site is barred, as it asked for too long a wait; or 0
    Text fault; // why nothing came; then the rest is zero
    long status;
    Text url;
    Text redirect; // absolute; may be empty
    HeaderLinks links;
    const char *shortfall; // see `transfer_shortfall`
    Text type;
    Spool *body; // the taker may move its contents away
    Validators validators;
} Reply;

// It may add requests.
typedef void TakeReply(void *state, void *owner, const Reply *reply);

typedef struct Fetcher Fetcher;

// Costs nothing until its first request.
Fetcher *fetcher_new(Arena *arena, const HttpOptions *options, size_t jobs, TakeReply *take,
                     void *state);
void fetcher_free(Fetcher *fetcher);

// Before any request: the user has named this host, which may therefore be at a private address.
void fetcher_name_host(Fetcher *fetcher, Text host);
bool fetcher_knows_host(const Fetcher *fetcher, Text host);
// Nothing is asked of the site for so many seconds.
void fetcher_bar_site(Fetcher *fetcher, Location location, long seconds);
// The validators must last until its one reply, which comes in a later step. A redirect is not
// followed.
void fetcher_add(Fetcher *fetcher, Location location, const char *accept, Validators validators,
                 void *owner);
// Whether some request waits for its turn.
bool fetcher_has_queue(const Fetcher *fetcher);
// Hands on the replies that have come, or waits for some, but no longer than `seconds`.
void fetcher_step(Fetcher *fetcher, double seconds);

#endif
