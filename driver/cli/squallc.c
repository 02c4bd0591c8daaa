// The squallc executable. It starts at once because it links no more than translation needs, and
// hands everything else over to squallc-run.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "driver/cli/fmt.h"
#include "driver/cli/owl_imports.h"
#include "driver/cli/translate.h"
#include "ir/formats/syntax.h"
#include "ir/vocabulary/index.h"

// Where /proc is absent, a path in the command's name will do.
static Text own_folder(const char *command, char path[PATH_MAX]) {
    if (!realpath("/proc/self/exe", path) &&
        !(command && strchr(command, '/') && realpath(command, path)))
        return TEXT("");
    return (Text){path, (size_t)(strrchr(path, '/') + 1 - path)};
}

// Returns only if it fails. The first word is replaced.
static SquallStatus hand_over(const char *command, char **words) {
    static const char places[][32] = {"squallc-run", "../libexec/squallc/squallc-run"};
    char own_path[PATH_MAX];
    Text folder = own_folder(command, own_path);
    words[0] = "squallc-run";
    errno = ENOENT;
    for (size_t i = 0; folder.length && i < COUNT_OF(places) && errno == ENOENT; i++) {
        char path[PATH_MAX + sizeof places[i]];
        (void)snprintf(path, sizeof path, "%.*s%s", TEXT_ARGUMENTS(folder), places[i]);
        execv(path, words);
    }
    return complain_of_failure("cannot start squallc-run, from %.*s or %.*s../libexec/squallc: %s",
                               TEXT_ARGUMENTS(folder), TEXT_ARGUMENTS(folder), strerror(errno));
}

static SquallStatus hand_over_translation(char **words) {
    size_t count = 0;
    while (words[count])
        count++;
    char **longer = calloc(count + 3, sizeof *longer);
    if (!longer)
        return complain_of_failure("out of memory");
    longer[1] = AS_SQUALLC;
    memcpy(longer + 2, words, count * sizeof *words);
    SquallStatus status = hand_over(words[0], longer);
    free(longer);
    return status;
}

// A look into a pipe would use it up, so the runtime reads those too. It also streams a large
// vocabulary, which --max-source does not limit.
static bool needs_runtime(const char *option, const char *path) {
    enum { LARGEST_READ_WHOLE = 32 << 20 };
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return access(path, F_OK) == 0;
    char bytes[1 << 10];
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    ssize_t count = read(descriptor, bytes, sizeof bytes);
    close(descriptor);
    Text head = {bytes, count > 0 ? (size_t)count : 0};
    if (text_starts_with(head, TEXT(INDEX_SIGNATURE)))
        return false;
    bool is_large = strcmp(option, "vocabulary") == 0 && status.st_size > LARGEST_READ_WHOLE;
    return is_large || compression_of(head) ||
           syntax_of_content(head, SYNTAX_TURTLE) != SYNTAX_TURTLE;
}

static SquallStatus read_schema(void *words, SquallCompiler *compiler, const char *name,
                                const char *path) {
    if (strcmp(name, CATALOG_OPTION) == 0 || needs_runtime(name, path))
        return hand_over_translation(words);
    return print_diagnostics(compiler, squall_set_option(compiler, name, path));
}

int main(int count, char **words) {
    (void)signal(SIGPIPE, SIG_IGN);
    if (count > 1 && strcmp(words[1], "fmt") == 0)
        return (int)fmt_command(words + 2);
    if (count > 1 && strcmp(words[1], "run") == 0)
        return (int)hand_over(words[0], words + 1);
    if (count > 1 && option_choice(words[1], "schema|vocabulary|lsp") >= 0)
        return (int)hand_over_translation(words);
    return (int)translate_command(words, &(SchemaReader){read_schema, words});
}
