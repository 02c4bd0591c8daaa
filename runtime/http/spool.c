// Keeps a document until all of it is there, so that one that is too large costs no parsing, and
// many large ones little memory.
#include "runtime/http/spool.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "runtime/rdf/decoder.h"

bool spool_open_file(Spool *spool, const char *path) {
    struct stat status = {0};
    spool->file = fopen(path, "rbe");
    spool->has_failed = !spool->file || fstat(fileno(spool->file), &status) != 0;
    spool->length = (size_t)status.st_size;
    return !spool->has_failed;
}

static void write_to_file(Spool *spool, Text bytes) {
    spool->has_failed |= bytes.length && !fwrite(bytes.bytes, bytes.length, 1, spool->file);
}

// Where no temporary file can be made, the bytes stay in memory.
static void move_to_file(Spool *spool) {
    spool->file = tmpfile();
    if (!spool->file)
        return;
    write_to_file(spool, (Text){spool->bytes, spool->length});
    free(spool->bytes);
    spool->bytes = NULL;
}

static void write_to_memory(Spool *spool, Text bytes) {
    size_t needed = spool->length + bytes.length;
    if (needed > spool->capacity) {
        char *larger = realloc(spool->bytes, 2 * needed);
        spool->has_failed = !larger;
        if (!larger)
            return;
        spool->bytes = larger;
        spool->capacity = 2 * needed;
    }
    memcpy(spool->bytes + spool->length, bytes.bytes, bytes.length);
}

bool spool_add(Spool *spool, Text bytes) {
    if (spool->length <= SPOOL_MEMORY && spool->length + bytes.length > SPOOL_MEMORY &&
        !spool->file)
        move_to_file(spool);
    if (!spool->has_failed && bytes.length)
        (spool->file ? write_to_file : write_to_memory)(spool, bytes);
    spool->length += spool->has_failed ? 0 : bytes.length;
    return !spool->has_failed;
}

size_t spool_read(void *state, char *bytes, size_t size) {
    Spool *spool = state;
    size_t left = spool->has_failed ? 0 : spool->length - spool->taken;
    size_t count = size < left ? size : left;
    if (count && spool->file)
        spool->has_failed = !fread(bytes, count, 1, spool->file);
    else if (count)
        memcpy(bytes, spool->bytes + spool->taken, count);
    spool->taken += count;
    return spool->has_failed ? 0 : count;
}

Stream spool_stream(Spool *spool) {
    spool->taken = 0;
    spool->has_failed |= spool->file && fseek(spool->file, 0, SEEK_SET) != 0;
    return (Stream){spool_read, spool};
}

bool spool_exceeds(Spool *spool, size_t limit) {
    return spool->length > limit || unpacks_beyond(spool_stream(spool), limit);
}

void spool_free(Spool *spool) {
    if (spool->file)
        (void)fclose(spool->file);
    free(spool->bytes);
    *spool = (Spool){0};
}
