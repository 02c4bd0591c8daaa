// The bytes of a whole document, which wait in a temporary file if they are many.
#ifndef RUNTIME_HTTP_SPOOL_H
#define RUNTIME_HTTP_SPOOL_H

#include <stdio.h>

#include "runtime/rdf/stream.h"

enum { SPOOL_MEMORY = 1 << 20 };

// A zeroed one is empty.
typedef struct {
    char *bytes; // all of them, while there is no file; and there is none up to SPOOL_MEMORY
    size_t length, capacity;
    FILE *file;
    size_t taken;
    bool has_failed; // for want of memory or of disk space; it then lacks some bytes
} Spool;

// These two return false once the spool has failed. The first needs an empty spool.
bool spool_open_file(Spool *spool, const char *path);
bool spool_add(Spool *spool, Text bytes);
// From the first byte. It ends any stream before it, and nothing may be added afterwards.
Stream spool_stream(Spool *spool);
// That stream's function. While there is no file, it may be called between additions.
size_t spool_read(void *state, char *bytes, size_t size);
// Whether the bytes are more than that, as they are or decompressed.
bool spool_exceeds(Spool *spool, size_t limit);
// Leaves it empty.
void spool_free(Spool *spool);

#endif
