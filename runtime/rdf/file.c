// Reads a document from a file, or from standard input.
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ir/formats/turtle_parser.h"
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

bool rdf_read_file(const char *path, const Destination *destination, Failure *failure) {
    bool is_standard = strcmp(path, "-") == 0;
    File file = {is_standard ? "<stdin>" : path, STDIN_FILENO, 0, 0, destination, failure};
    if (!is_standard && (file.descriptor = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        return cannot_read(&file);
    struct stat status;
    if (fstat(file.descriptor, &status) == 0 && S_ISREG(status.st_mode))
        file.size = (size_t)status.st_size;
    char base[FILE_IRI_SIZE];
    Document document = {file.name, iri_of_file(is_standard ? NULL : path, base),
                         syntax_of_path(text_of(path)), .stream = {read_file, &file}};
    bool is_whole = rdf_read(&document, destination, failure);
    if (!is_standard)
        close(file.descriptor);
    return is_whole;
}
