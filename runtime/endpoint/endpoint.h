// The store that a SPARQL server keeps.
#ifndef RUNTIME_ENDPOINT_ENDPOINT_H
#define RUNTIME_ENDPOINT_ENDPOINT_H

#include "runtime/endpoint/protocol.h"
#include "runtime/store/store.h"

// One server for queries and one for updates; they may be the same. What is added between
// `begin` and `end` goes in one request.
Store *endpoint_open(Server *queries, Server *updates);

#endif
