// The store that a SPARQL server keeps.
#ifndef RUNTIME_STORE_ENDPOINT_H
#define RUNTIME_STORE_ENDPOINT_H

#include "runtime/store/protocol.h"
#include "runtime/store/store.h"

// One server for queries and one for updates; they may be the same. What is added between
// `begin` and `end` goes in one request.
Store *endpoint_open(Server *queries, Server *updates);

#endif
