// Make rules, as a C compiler writes them for -MD -MP.
#include "driver/cli/dependencies.h"

static void print_path(const char *path, FILE *out) {
    for (; *path; path++) {
        if (strchr(" \t#:$*?[", *path))
            (void)fputc(*path == '$' ? '$' : '\\', out);
        (void)fputc(*path, out);
    }
}

static bool print_prerequisite(void *out, const char *path, bool is_source) {
    (void)is_source;
    (void)fputc(' ', out);
    print_path(path, out);
    return true;
}

// So that Make goes on when the file is no longer there.
static bool print_empty_rule(void *out, const char *path, bool is_source) {
    if (!is_source) {
        print_path(path, out);
        (void)fputs(":\n", out);
    }
    return true;
}

void dependencies_print(const Command *command, FILE *out) {
    print_path(command->output, out);
    if (command->header)
        print_prerequisite(out, command->header, false);
    (void)fputc(':', out);
    command_visit_inputs(command, print_prerequisite, out);
    (void)fputc('\n', out);
    command_visit_inputs(command, print_empty_rule, out);
}
