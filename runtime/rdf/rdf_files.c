// Reads documents from files, from folders and from standard input.
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <serd/serd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ir/formats/turtle_parser.h"
#include "runtime/rdf/reader.h"

typedef struct {
    const char *name;
    int descriptor;
    size_t done, size;
    const Destination *destination;
    Failure *failure;
} OpenFile;

static bool cannot_read(const OpenFile *file) {
    char reason[128] = "";
    (void)strerror_r(errno, reason, sizeof reason);
    return fail(file->failure, "cannot read %s: %s", file->name, reason);
}

static size_t read_file(void *state, char *bytes, size_t size) {
    OpenFile *file = state;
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
    OpenFile file = {is_standard ? "<stdin>" : path, STDIN_FILENO, 0, 0, destination, failure};
    if (!is_standard && (file.descriptor = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        return cannot_read(&file);
    struct stat status;
    if (fstat(file.descriptor, &status) == 0 && S_ISREG(status.st_mode))
        file.size = (size_t)status.st_size;
    char base[FILE_IRI_SIZE];
    RdfDocument document = {file.name,
                            iri_of_file(is_standard ? NULL : path, base),
                            syntax_of_path(text_of(path)),
                            .stream = {read_file, &file},
                            file.size,
                            .is_local = true};
    bool is_whole = rdf_read(&document, destination, failure);
    if (!is_standard)
        close(file.descriptor);
    return is_whole;
}

Text rdf_path_of_iri(Arena *arena, Text iri) {
    uint8_t *host = NULL;
    uint8_t *path = serd_file_uri_parse((const uint8_t *)text_copy(arena, iri).bytes, &host);
    char copy[PATH_MAX] = "";
    if (path && (!host || strcmp((char *)host, "localhost") == 0))
        (void)snprintf(copy, sizeof copy, "%s", (char *)path);
    serd_free(path);
    serd_free(host);
    return text_copy(arena, text_of(copy));
}

bool read_context_file(Arena *arena, LoadedContext *context, Failure *failure) {
    Text path = rdf_path_of_iri(arena, text_slice(context->url, 0, text_find(context->url, '#')));
    OpenFile file = {path.bytes, .destination = &(Destination){0}, .failure = failure};
    struct stat status;
    if (stat(path.bytes, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(failure, "%s is not a regular file", path.bytes);
    if ((file.descriptor = open(path.bytes, O_RDONLY | O_CLOEXEC)) < 0)
        return cannot_read(&file);
    bool is_read = rdf_read_whole(arena, (Stream){read_file, &file}, true, &context->json, failure);
    close(file.descriptor);
    return is_read;
}

// Folders

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int order_names(const struct dirent **left, const struct dirent **right) {
    return strcmp((*left)->d_name, (*right)->d_name);
}

// A link to a folder is not followed, as it may lead in a circle.
static bool list_folder(Arena *arena, const char *folder, FilePaths *paths, Failure *failure) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, order_names);
    bool is_read = count >= 0 || cannot_read(&(OpenFile){folder, .failure = failure});
    const char *slash = text_ends_with(text_of(folder), TEXT("/")) ? "" : "/";
    for (int i = 0; i < count; free(entries[i++])) {
        Text path = text_format(arena, "%s%s%s", folder, slash, entries[i]->d_name);
        struct stat status;
        if (lstat(path.bytes, &status) == 0 && S_ISDIR(status.st_mode))
            is_read = is_read && list_folder(arena, path.bytes, paths, failure);
        else if (is_named_as_rdf(path))
            PUSH(arena, *paths, path.bytes);
    }
    free((void *)entries);
    return is_read;
}

bool rdf_list_files(Arena *arena, const char *path, FilePaths *paths, Failure *failure) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        PUSH(arena, *paths, path);
        return true;
    }
    return list_folder(arena, path, paths, failure) &&
           (paths->count || fail(failure,
                                 "the folder %s has no file with an extension of RDF, "
                                 "such as .ttl, .nt, .rdf or .jsonld",
                                 path));
}
