// A client of the SPARQL 1.1 Protocol. It learns from a server's answers whether it is Virtuoso.
#ifndef RUNTIME_ENDPOINT_PROTOCOL_H
#define RUNTIME_ENDPOINT_PROTOCOL_H

#include "ir/core/prologue.h"
#include "runtime/base/answers.h"
#include "runtime/endpoint/confirmation.h"
#include "runtime/endpoint/virtuoso.h"
#include "runtime/http/http.h"

// The caller fills in the first part, and zeroes the rest.
typedef struct {
    Context *context; // for the request that is under way
    Arena *arena;     // for what is learned
    const Prologue *prologue;
    Http *http;
    Failure *failure;
    const char *url;
    const Credentials *credentials; // or NULL
    bool reads_pages;               // see Store

    bool is_guarded; // as in an HttpRequest

    bool has_answered, is_virtuoso;
    HttpEncoding query_encoding; // the latest that it accepted
    ProbeAnswer probe;
    Virtuoso virtuoso;
} Server;

// Answers that the server cut short are given as far as they go, and then fail.
bool server_query(Server *server, Term *query, const Answers *answers);
// Sends ASK {} to learn what kind of server this is, as an update cannot be tried twice.
// `server_update` calls it.
bool server_get_acquainted(Server *server);
// Sends the request at most once, unless the server says that it could not read it. Only
// one that is too long for Virtuoso goes in parts.
bool server_update(Server *server, Term *request);

#endif
