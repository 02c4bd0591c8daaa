// Turns IRIs into the URLs and files of their mirrors.
#include "runtime/web/mirror.h"

#include <sys/stat.h>

#include "runtime/http/url.h"
#include "support/scan_words.h"

const Mirror *mirror_of(const WebOptions *options, Text iri) {
    const Mirror *best = NULL;
    for (size_t i = 0; i < options->mirrors.count; i++) {
        const Mirror *mirror = &options->mirrors.items[i];
        if (text_starts_with(iri, mirror->prefix) &&
            (!best || mirror->prefix.length >= best->prefix.length))
            best = mirror;
    }
    return best;
}

bool mirror_is_folder(const Mirror *mirror) {
    Text target = mirror->target;
    return !take_word(&target, "http://") && !take_word(&target, "https://");
}

static Text with_prefix_replaced(Arena *arena, Text text, Text old, Text new) {
    return text_starts_with(text, old)
               ? text_join(arena, new, text_slice(text, old.length, text.length))
               : text;
}

// A prefix that ends in a slash stands for a whole folder of the server.
static Text root_of(Arena *arena, const Mirror *mirror) {
    Text target = mirror->target;
    bool lacks_slash = text_ends_with(mirror->prefix, TEXT("/")) &&
                       !is_one_of(target.bytes[target.length - 1], "/=?");
    return lacks_slash ? text_join(arena, target, TEXT("/")) : target;
}

Text mirror_url(Arena *arena, const Mirror *mirror, Text iri) {
    return mirror ? with_prefix_replaced(arena, iri, mirror->prefix, root_of(arena, mirror)) : iri;
}

Text mirror_iri(Arena *arena, const Mirror *mirror, Text url) {
    return mirror ? with_prefix_replaced(arena, url, root_of(arena, mirror), mirror->prefix) : url;
}

static bool leaves_folder(Text path) {
    while (path.length)
        if (TEXT_IS(text_split(&path, '/'), ".."))
            return true;
    return false;
}

static Text file_named(Arena *arena, Text folder, Text name) {
    static const char endings[][16] = {"",           ".ttl",          ".nt",
                                       ".rdf",       ".jsonld",       ".html",
                                       "/index.ttl", "/index.jsonld", "/index.html"};
    for (size_t i = 0; i < COUNT_OF(endings) && !leaves_folder(name); i++) {
        Text path = text_format(arena, "%.*s/%.*s%s", TEXT_ARGUMENTS(folder), TEXT_ARGUMENTS(name),
                                endings[i]);
        struct stat status;
        if (stat(path.bytes, &status) == 0 && S_ISREG(status.st_mode))
            return path;
    }
    return TEXT("");
}

Text mirror_file(Arena *arena, const Mirror *mirror, Text iri) {
    Text name = text_slice(iri, mirror->prefix.length, iri.length);
    Text path = file_named(arena, mirror->target, url_unescape(arena, name, "/"));
    return path.length ? path : file_named(arena, mirror->target, name);
}
