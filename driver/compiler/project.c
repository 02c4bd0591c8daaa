// Finds and reads the project file: a line for each option, as its long name and its value.
#include "driver/compiler/project.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/filesystem.h"

// In a folder where anyone may write, such as /tmp, only the user's own file counts.
static bool is_project(const char *folder, const char *path) {
    struct stat file;
    struct stat around;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    return file.st_uid == geteuid() ||
           (stat(*folder ? folder : "/", &around) == 0 && !(around.st_mode & S_IWOTH));
}

static void make_relative(char path[PATH_MAX]) {
    char here[PATH_MAX];
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    if (length && strncmp(path, here, length) == 0 && path[length] == '/')
        memmove(path, path + length + 1, strlen(path + length));
}

// Returns whether it fits. It avoids snprintf, as paging that in would slow every start.
static bool join_path(char path[PATH_MAX], Text start, Text end) {
    if (start.length + end.length >= PATH_MAX)
        return false;
    memcpy(path, start.bytes, start.length);
    memcpy(path + start.length, end.bytes, end.length);
    path[start.length + end.length] = '\0';
    return true;
}

bool project_find(const char *source, char path[PATH_MAX]) {
    char folder[PATH_MAX];
    if (!join_path(path, path_folder(source ? source : ""), TEXT(".")) || !realpath(path, folder))
        return false;
    for (char *end = folder + strlen(folder); end; end = strrchr(folder, '/')) {
        *end = '\0';
        if (join_path(path, text_of(folder), TEXT("/" PROJECT_FILE)) && is_project(folder, path)) {
            make_relative(path);
            return true;
        }
    }
    return false;
}

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static Text trimmed(Text text) {
    static const char no_break_space[] = "\xC2\xA0";
    for (size_t before = SIZE_MAX; text.length < before;) {
        before = text.length;
        size_t front = text_starts_with(text, TEXT("\xC2\xA0"))
                           ? strlen(no_break_space)
                           : text.length && is_blank(*text.bytes);
        text = text_slice(text, front, text.length);
        text.length -= text_ends_with(text, TEXT("\xC2\xA0"))
                           ? strlen(no_break_space)
                           : text.length && is_blank(text.bytes[text.length - 1]);
    }
    return text;
}

// "NAME VALUE", "NAME=VALUE" or "NAME = VALUE". In "prefix =IRI" the sign is part of the value.
static Text value_after(Text rest) {
    Text value = trimmed(rest);
    bool has_sign = text_starts_with(rest, TEXT("=")) || text_starts_with(value, TEXT("= "));
    value = has_sign ? trimmed(text_slice(value, 1, value.length)) : value;
    bool is_quoted = value.length > 1 && *value.bytes == '"' && text_ends_with(value, TEXT("\""));
    return is_quoted ? text_slice(value, 1, value.length - 1) : value;
}

static void apply(SquallCompiler *compiler, const char *name, const char *value) {
    Project *project = &compiler->project;
    const CompilerOption *option = compiler_option_named(name);
    if (value && *value != '/' && option && option_names_file(option))
        value = text_join(&compiler->setup.arena, path_folder(project->path), text_of(value)).bytes;
    if (value && strcmp(name, "endpoint") == 0)
        project->endpoint = value;
    else if (value && strcmp(name, "update-endpoint") == 0)
        project->update_endpoint = value;
    else if (value && option_reads_rdf(name, value))
        PUSH(&compiler->setup.arena, project->rdf_files,
             ((GivenOption){.name = name, .value = value}));
    else
        compiler_set_option(compiler, (GivenOption){.name = name, .value = value});
}

static void read_line(SquallCompiler *compiler, const Source *source, Text line) {
    Arena *arena = &compiler->setup.arena;
    compiler->option_place = source_span(source, line.bytes, line.bytes + line.length);
    size_t start = text_starts_with(line, TEXT("--")) ? 2 : 0;
    size_t end = start;
    while (end < line.length && !is_blank(line.bytes[end]) && !strchr("=\xC2", line.bytes[end]))
        end++;
    Text value = value_after(text_slice(line, end, line.length));
    apply(compiler, text_copy(arena, text_slice(line, start, end)).bytes,
          value.length ? text_copy(arena, value).bytes : NULL);
}

// A comment starts the line or follows a blank, so an IRI may end in '#'.
static Text without_comment(Text line) {
    bool is_quoted = false;
    for (size_t i = 0; i < line.length; i++) {
        is_quoted ^= line.bytes[i] == '"';
        if (line.bytes[i] == '#' && !is_quoted && (!i || is_blank(line.bytes[i - 1])))
            return text_slice(line, 0, i);
    }
    return line;
}

static SquallStatus load(SquallCompiler *compiler, const void *path) {
    const Source *source = file_add_source(&compiler->setup, path);
    compiler->project.path = source->name;
    for (Text rest = source->text; rest.length;) {
        Text line = trimmed(without_comment(trimmed(text_split(&rest, '\n'))));
        if (line.length)
            read_line(compiler, source, line);
    }
    return compiler->setup.error_count ? SQUALL_FAILED : SQUALL_OK;
}

SquallStatus project_load(SquallCompiler *compiler, const char *path) {
    SquallStatus status = compiler_attempt(compiler, &compiler->setup, load, path, SQUALL_FAILED);
    compiler->option_place = (Span){0};
    return status;
}
