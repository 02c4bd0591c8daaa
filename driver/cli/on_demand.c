// Stand-ins for what the compiler takes from serd, nettle and libm, which few translations need.
// Loading them at the start would take longer than translating a sentence. Only `squallc` links
// this file.
#include <dlfcn.h>
#include <math.h>
#include <nettle/nettle-meta.h>
#include <serd/serd.h>
#include <stdlib.h>

#include "driver/cli/arguments.h"

#define SERD "libserd-0.so.0"
#define NETTLE "libnettle.so.8"
#define LIBM "libm.so.6"

static void *load(const char *library, const char *name) {
    void *handle = dlopen(library, RTLD_LAZY);
    void *function = handle ? dlsym(handle, name) : NULL;
    if (!function)
        exit((int)complain_of_failure("cannot load %s: %s", name, dlerror()));
    return function;
}

#define CALL(library, name, ...) ((__typeof__(&(name)))load(library, #name))(__VA_ARGS__)

double pow(double x, double y) {
    return CALL(LIBM, pow, x, y);
}

double log10(double x) {
    return CALL(LIBM, log10, x);
}

double fmax(double x, double y) {
    return CALL(LIBM, fmax, x, y);
}

const struct nettle_hash *nettle_lookup_hash(const char *name) {
    return CALL(NETTLE, nettle_lookup_hash, name);
}

SerdReader *serd_reader_new(SerdSyntax syntax, void *handle, void (*free_handle)(void *),
                            SerdBaseSink base_sink, SerdPrefixSink prefix_sink,
                            SerdStatementSink statement_sink, SerdEndSink end_sink) {
    return CALL(SERD, serd_reader_new, syntax, handle, free_handle, base_sink, prefix_sink,
                statement_sink, end_sink);
}

void serd_reader_set_error_sink(SerdReader *reader, SerdErrorSink error_sink, void *error_handle) {
    CALL(SERD, serd_reader_set_error_sink, reader, error_sink, error_handle);
}

SerdStatus serd_reader_read_source(SerdReader *reader, SerdSource source, SerdStreamErrorFunc error,
                                   void *stream, const uint8_t *name, size_t page_size) {
    return CALL(SERD, serd_reader_read_source, reader, source, error, stream, name, page_size);
}

void serd_reader_free(SerdReader *reader) {
    CALL(SERD, serd_reader_free, reader);
}
