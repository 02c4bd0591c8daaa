// Finding a language by its name or by a file's.
#include "driver/compiler/languages.h"

#include "frontends/ldscript/ldscript.h"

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
