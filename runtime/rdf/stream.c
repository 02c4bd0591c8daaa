// Streams of bytes.
#include "runtime/rdf/stream.h"

size_t stream_fill(Stream stream, char *bytes, size_t size) {
    size_t length = 0;
    for (size_t count = 1; count && length < size; length += count)
        count = stream.read(stream.state, bytes + length, size - length);
    return length;
}
