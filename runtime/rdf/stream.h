// Bytes that arrive a piece at a time: from a file, from memory or from a server.
#ifndef RUNTIME_RDF_STREAM_H
#define RUNTIME_RDF_STREAM_H

#include "support/text.h"

typedef struct {
    // Gives at least one byte, or 0 at the end. A stream that fails records why, and ends.
    size_t (*read)(void *state, char *bytes, size_t size);
    void *state;
} Stream;

// Reads until `size` bytes have come or the stream ends.
size_t stream_fill(Stream stream, char *bytes, size_t size);

#endif
