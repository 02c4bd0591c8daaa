// Reading input, and writing output atomically.
#include "driver/cli/files.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "driver/cli/arguments.h"

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_standard(path) ? "<stdin>" : path;
}

static SquallStatus cannot_read(const char *path) {
    return complain_of_failure("cannot read %s: %s", input_name(path), strerror(errno));
}

SquallStatus input_open(const char *path, FILE **file) {
    *file = is_standard(path) ? stdin : fopen(path, "rb");
    return *file ? SQUALL_OK : cannot_read(path);
}

void input_close(FILE *file) {
    if (file && file != stdin)
        (void)fclose(file);
}

SquallStatus input_read(FILE *file, const char *path, size_t limit, char **bytes, size_t *length) {
    size_t capacity = 0;
    *bytes = NULL;
    *length = 0;
    while (*length == capacity && *length <= limit) {
        capacity = capacity * 2 + BUFSIZ < limit ? capacity * 2 + BUFSIZ : limit + 1;
        char *larger = realloc(*bytes, capacity);
        if (!larger)
            return cannot_read(path);
        *bytes = larger;
        *length += fread(*bytes + *length, 1, capacity - *length, file);
    }
    return ferror(file) ? cannot_read(path) : SQUALL_OK;
}

SquallStatus input_load(const char *path, size_t limit, char **bytes, size_t *length) {
    FILE *file = NULL;
    SquallStatus status = input_open(path, &file);
    if (status == SQUALL_OK)
        status = input_read(file, path, limit, bytes, length);
    input_close(file);
    return status;
}

// A reader such as `head` that has seen enough needs no message.
static SquallStatus cannot_write(const Output *output, int error) {
    if (error == EPIPE)
        return SQUALL_FAILED;
    const char *name = is_standard(output->path) ? "to standard output" : output->path;
    return complain_of_failure("cannot write %s: %s", name, strerror(error));
}

static mode_t mode_of_new_file(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// The temporary files that a signal must not leave behind.
static char *volatile unfinished[8];

static void note_unfinished(const char *old, char *new) {
    size_t slot = 0;
    while (slot + 1 < COUNT_OF(unfinished) && unfinished[slot] != old)
        slot++;
    unfinished[slot] = new;
}

static void remove_unfinished(int number) {
    for (size_t i = 0; i < COUNT_OF(unfinished); i++)
        if (unfinished[i])
            unlink(unfinished[i]);
    (void)raise(number);
}

// A signal that is ignored, as under nohup, or that the command handles, stays so.
static void catch_signals(void) {
    static const int numbers[] = {SIGHUP, SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = remove_unfinished, .sa_flags = (int)SA_RESETHAND};
    struct sigaction old;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(numbers[i], &action, NULL);
    (void)signal(SIGXFSZ, SIG_IGN);
}

// Beside the file that a symbolic link leads to, so that the link stays.
static FILE *open_temporary(Output *output, const struct stat *old) {
    enum { BUFFER_SIZE = 1 << 16 }; // the file's buffer follows its name
    output->target = old ? realpath(output->path, NULL) : strdup(output->path);
    size_t size = output->target ? strlen(output->target) + sizeof ".XXXXXX" : 0;
    output->temporary = size ? malloc(size + BUFFER_SIZE) : NULL;
    if (!output->temporary)
        return NULL;
    (void)snprintf(output->temporary, size, "%s.XXXXXX", output->target);
    catch_signals();
    note_unfinished(NULL, output->temporary);
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0)
        return NULL;
    (void)fchmod(descriptor, old ? old->st_mode & 07777 : mode_of_new_file());
    FILE *file = fdopen(descriptor, "wb");
    if (!file) {
        close(descriptor);
        unlink(output->temporary);
        return NULL;
    }
    (void)setvbuf(file, output->temporary + size, _IOFBF, BUFFER_SIZE);
    return file;
}

static void forget_paths(Output *output) {
    note_unfinished(output->temporary, NULL);
    free(output->target);
    free(output->temporary);
    output->target = output->temporary = NULL;
}

bool output_would_replace(const char *path, const char *other) {
    if (!path || !other || is_standard(path))
        return false;
    struct stat one;
    struct stat two;
    if (stat(path, &one) != 0 || stat(other, &two) != 0)
        return strcmp(path, other) == 0;
    return S_ISREG(one.st_mode) && one.st_dev == two.st_dev && one.st_ino == two.st_ino;
}

SquallStatus output_open(Output *output, const char *path) {
    *output = (Output){.file = stdout, .path = path};
    if (is_standard(path))
        return SQUALL_OK;
    struct stat old;
    bool exists = stat(path, &old) == 0;
    output->file = exists && !S_ISREG(old.st_mode) ? fopen(path, "wb")
                                                   : open_temporary(output, exists ? &old : NULL);
    if (output->file)
        return SQUALL_OK;
    int error = errno;
    forget_paths(output);
    return cannot_write(output, error);
}

SquallStatus output_close(Output *output, bool keep) {
    int error = 0;
    if (fflush(output->file) != 0 || ferror(output->file))
        error = errno ? errno : EIO;
    if (output->file != stdout && fclose(output->file) != 0 && !error)
        error = errno;
    if (output->temporary && keep && !error && rename(output->temporary, output->target) != 0)
        error = errno;
    if (output->temporary && (!keep || error))
        unlink(output->temporary);
    forget_paths(output);
    return error ? cannot_write(output, error) : SQUALL_OK;
}
