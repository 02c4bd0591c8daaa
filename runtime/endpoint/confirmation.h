// Whether a response with a status of success really comes from a server that made an update.
#ifndef RUNTIME_ENDPOINT_CONFIRMATION_H
#define RUNTIME_ENDPOINT_CONFIRMATION_H

#include "runtime/http/http.h"

// What came of ASK {} at the same URL, before any update.
typedef struct {
    Text url;   // after redirects
    Text words; // of a success that was no SPARQL result; its bytes are NULL otherwise
} ProbeAnswer;

// Fails if the probe was led away to something that is no endpoint.
bool probe_answer_read(Arena *arena, HttpResponse *response, ProbeAnswer *answer, Failure *failure);
// Reads the rest of the response, and fails unless it confirms the update.
bool confirms_update(Arena *arena, HttpResponse *response, const ProbeAnswer *probe,
                     Failure *failure);

#endif
