// Streams of bytes.
#include "runtime/rdf/stream.h"

#include "support/scan.h"

size_t stream_fill(Stream stream, char *bytes, size_t size) {
    size_t length = 0;
    for (size_t count = 1; count && length < size; length += count)
        count = stream.read(stream.state, bytes + length, size - length);
    return length;
}

static size_t read_text(void *state, char *bytes, size_t size) {
    Text *rest = state;
    Text taken = take_bytes(rest, size < rest->length ? size : rest->length);
    if (taken.length)
        memcpy(bytes, taken.bytes, taken.length);
    return taken.length;
}

Stream stream_of_text(Text *rest) {
    return (Stream){read_text, rest};
}
