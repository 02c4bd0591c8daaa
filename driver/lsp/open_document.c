// A document's file, and the compiler that its project describes.
#include "driver/lsp/open_document.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "runtime/http/url.h"
#include "support/scan_words.h"

// Empty for a document that is no file.
static const char *path_of(Arena *arena, Text uri) {
    return take_word(&uri, "file://") ? url_unescape(arena, uri, "").bytes : "";
}

json_t *json_of_path(Arena *arena, const char *path) {
    char absolute[PATH_MAX];
    Buffer uri = {.arena = arena};
    buffer_add_string(&uri, "file://");
    for (const char *at = realpath(path, absolute) ? absolute : path; *at; at++)
        if (ascii_is_letter(*at) || ascii_is_digit(*at) || strchr("/-._~", *at))
            buffer_add_byte(&uri, *at);
        else
            buffer_format(&uri, "%%%02X", (unsigned char)*at);
    return json_of_text(buffer_text(&uri));
}

OpenDocument *document_new(jmp_buf *escape, Text uri, Text language_id) {
    Arena arena = {.escape = escape};
    OpenDocument *document = NEW(&arena, OpenDocument);
    document->uri = text_copy(&arena, uri);
    document->path = path_of(&arena, document->uri);
    document->language_id = text_copy(&arena, language_id).bytes;
    document->content.arena.escape = document->analysis.arena.escape = escape;
    document->arena = arena;
    return document;
}

void document_free(OpenDocument *document) {
    Arena arena = document->arena;
    squall_free(document->compiler);
    arena_free(&document->content.arena);
    arena_free(&document->analysis.arena);
    arena_free(&arena);
}

static uint64_t with_file(uint64_t stamp, const char *path) {
    struct stat file;
    if (!path || stat(path, &file) != 0)
        return stamp;
    uint64_t parts[] = {file.st_ino, (uint64_t)file.st_size, (uint64_t)file.st_mtim.tv_sec,
                        (uint64_t)file.st_mtim.tv_nsec};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        stamp = stamp * 1000003 + parts[i];
    return stamp;
}

// Changes with the project file, and with any file that an option names.
static uint64_t stamp_of(const SquallCompiler *compiler, const char *project) {
    uint64_t stamp = with_file(0, project);
    for (size_t i = 0; i < compiler->given.count; i++)
        if (option_names_file(compiler_option_named(compiler->given.items[i].name)))
            stamp = with_file(stamp, compiler->given.items[i].value);
    return stamp;
}

// The client's language ID is used if the file's extension gives no language.
static const Language *language_of(const OpenDocument *document) {
    const Language *by_file =
        language_of_source(&(Source){.name = document->path, .text = document->content.text});
    const Language *by_client = language_named(document->language_id);
    if (document->configured_language)
        return document->configured_language;
    return by_file == &squall_language && by_client ? by_client : by_file;
}

// Overrides the project's options: the editor has already decoded the text, and the output form is
// fixed.
static void adapt_to_editor(OpenDocument *document) {
    SquallCompiler *compiler = document->compiler;
    document->configured_language = compiler->language;
    compiler->encoding = compiler->after = NULL;
    compiler->emit = EMIT_DEFAULT;
    compiler->one_line = compiler->colour = false;
    compiler->shares_parameters = true;
    compiler->work.outline = &document->outline;
}

static bool renew_compiler(OpenDocument *document, const Arguments *arguments) {
    char room[PATH_MAX];
    const char *project =
        arguments_project(arguments, *document->path ? document->path : NULL, room);
    if (document->compiler && !document->fault.length &&
        document->stamp == stamp_of(document->compiler, project))
        return false;
    squall_free(document->compiler);
    SquallCompiler *compiler = document->compiler = squall_new();
    if (!compiler)
        longjmp(*document->arena.escape, ESCAPE_MEMORY);
    document->fault = TEXT("");
    if (arguments_configure(arguments, compiler, project) != SQUALL_OK)
        document->fault = *compiler->diagnostics
                              ? text_of(compiler->diagnostics)
                              : TEXT("a file cannot be read; the server's log says why");
    document->stamp = stamp_of(compiler, project);
    adapt_to_editor(document);
    return true;
}

bool document_configure(OpenDocument *document, const Arguments *arguments) {
    bool is_new = renew_compiler(document, arguments);
    document->compiler->language = document->language = language_of(document);
    return is_new;
}
