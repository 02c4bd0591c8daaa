// The parts of a path, and reading a whole file as a source.
#include "support/filesystem.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 14 };

Text path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return (Text){path, slash ? (size_t)(slash + 1 - path) : 0};
}

Text path_name(const char *path) {
    return text_of(path + path_folder(path).length);
}

// Allocates for the whole file at once: a growing buffer would leave each old copy in the arena.
static void reserve(int descriptor, size_t limit, Buffer *buffer) {
    struct stat status;
    if (buffer->bytes || fstat(descriptor, &status) != 0 || status.st_size < CHUNK)
        return;
    buffer->capacity =
        ((size_t)status.st_size < limit ? (size_t)status.st_size : limit) + CHUNK + 1;
    buffer->bytes = arena_allocate(buffer->arena, buffer->capacity);
}

// Reads a stream into the buffer until it ends or the buffer has more than `limit` bytes. Returns
// 0 or an errno.
static int file_read(int descriptor, size_t limit, Buffer *buffer) {
    char chunk[CHUNK];
    reserve(descriptor, limit, buffer);
    while (buffer->length <= limit) {
        ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            break;
        if (count > 0)
            buffer_add(buffer, (Text){chunk, (size_t)count});
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

const Source *file_add_source(Context *context, const char *path) {
    Buffer bytes = {.arena = &context->arena};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    int error = descriptor < 0 ? errno : file_read(descriptor, context->limits.source_size, &bytes);
    if (descriptor >= 0)
        close(descriptor);
    if (error) {
        char reason[128] = "";
        (void)strerror_r(error, reason, sizeof reason);
        report_error(context, (Span){0}, "cannot read %s: %s", path, reason);
        context_stop(context);
    }
    const char *name = text_copy(&context->arena, text_of(path)).bytes;
    return source_add(context, (Input){.name = name, .bytes = buffer_text(&bytes)});
}
