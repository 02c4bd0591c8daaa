// Finding a language by its name or by a file's.
#include "driver/compiler/languages.h"

#include "frontends/crawl/crawl.h"
#include "frontends/ldl/ldl.h"
#include "frontends/ldql/ldql.h"
#include "frontends/ldscript/ldscript.h"
#include "frontends/sparql/sparql.h"
#include "frontends/squall/squall.h"

const Language squall_language = {IN_SQUALL, "squall", {".squall"}, true, squall_parse};
const Language sparql_language = {
    IN_SPARQL, "sparql", {".rq", ".ru", ".sparql"}, false, sparql_parse};
const Language ldscript_language = {IN_LDSCRIPT, "ldscript", {".lds"}, true, ldscript_parse};
const Language ldql_language = {IN_LDQL, "ldql", {".ldql"}, true, ldql_parse};
const Language crawl_language = {IN_CRAWL, "crawl", {".crawl"}, true, crawl_parse};
const Language ldl_language = {IN_LDL, "ldl", {".ldl"}, true, ldl_parse};

static const Language *const languages[] = {
    &squall_language, &sparql_language, &ldscript_language,
    &ldql_language,   &crawl_language,  &ldl_language,
};

const Language *language_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (strcmp(languages[i]->name, name) == 0)
            return languages[i];
    return NULL;
}

static bool has_extension(const Language *language, const char *extension) {
    for (size_t i = 0; i < COUNT_OF(language->extensions) && language->extensions[i]; i++)
        if (text_equal_ignoring_case(text_of(extension), text_of(language->extensions[i])))
            return true;
    return false;
}

static const Language *language_of_file(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(languages); i++)
        if (has_extension(languages[i], extension))
            return languages[i];
    return languages[0];
}

const Language *language_of_source(const Source *source) {
    const Language *language = language_of_file(source->name);
    return language == &sparql_language && ldscript_defines_functions(source) ? &ldscript_language
                                                                              : language;
}

void language_list(Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        buffer_format(out, "%s%s", i ? ", " : "", languages[i]->name);
}
