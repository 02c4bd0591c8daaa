// Reads a document from a file, or from standard input.
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/rdf/read.h"

typedef struct {
    const char *name;
    int descriptor;
    size_t done, size;
    const Destination *destination;
    Failure *failure;
} File;

static bool cannot_read(const File *file) {
    char reason[128] = "";
    (void)strerror_r(errno, reason, sizeof reason);
    return fail(file->failure, "cannot read %s: %s", file->name, reason);
}

static size_t read_file(void *state, char *bytes, size_t size) {
    File *file = state;
    ssize_t count = 0;
    while ((count = read(file->descriptor, bytes, size)) < 0)
        if (errno != EINTR)
            return cannot_read(file);
    file->done += (size_t)count;
    if (file->destination->progress)
        file->destination->progress(file->destination->state, file->done, file->size);
    return (size_t)count;
}

// NULL for what has no path, such as a pipe. The caller frees it.
static char *iri_of_file(const char *path) {
    char *absolute = realpath(path, NULL);
    char *iri = absolute ? malloc(sizeof "file://" + 3 * strlen(absolute)) : NULL;
    char *end = iri ? stpcpy(iri, "file://") : NULL;
    for (const char *at = absolute; iri && *at; at++) {
        bool is_plain = iri_is_well_formed((Text){at, 1}) && !(*at & 0x80) && !strchr("%#?[]", *at);
        end += snprintf(end, sizeof "%XX", is_plain ? "%c" : "%%%02X", (unsigned char)*at);
    }
    free(absolute);
    return iri;
}

bool rdf_read_file(const char *path, const Destination *destination, Failure *failure) {
    bool is_standard = strcmp(path, "-") == 0;
    File file = {is_standard ? "<stdin>" : path, STDIN_FILENO, 0, 0, destination, failure};
    if (!is_standard && (file.descriptor = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        return cannot_read(&file);
    struct stat status;
    if (fstat(file.descriptor, &status) == 0 && S_ISREG(status.st_mode))
        file.size = (size_t)status.st_size;
    char *base = is_standard ? NULL : iri_of_file(path);
    Document document = {file.name, text_of(base ? base : "file:///dev/stdin"),
                         syntax_of_path(text_of(path)), .stream = {read_file, &file}};
    bool is_whole = rdf_read(&document, destination, failure);
    free(base);
    if (!is_standard)
        close(file.descriptor);
    return is_whole;
}
