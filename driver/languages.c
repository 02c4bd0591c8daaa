// The languages, each as its front end and its list of passes.
#include "driver/languages.h"

#include "frontends/sparql/sparql.h"
#include "frontends/squall/squall.h"
#include "ir/passes.h"

static const Pass squall_passes[] = {
    {"reduce", reduce},
    {"questions", squall_resolve_questions},
    {"statements", squall_resolve_statements},
    {"scope", squall_resolve_scopes},
    {"updates", squall_resolve_updates},
    {"normalise", normalise},
    {"infer", infer},
    {"bind", bind_variables},
    {"lower", lower},
    {"tidy", tidy},
    {"name", name_variables},
    {NULL, NULL},
};

static const Pass sparql_passes[] = {
    {"rules", sparql_check_rules},
    {NULL, NULL},
};

static const Language languages[] = {
    {"squall", {".squall"}, true, squall_parse, squall_passes},
    {"sparql", {".rq", ".ru"}, false, sparql_parse, sparql_passes},
};

const Language *language_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (strcmp(languages[i].name, name) == 0)
            return &languages[i];
    return NULL;
}

const Language *language_of_file(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(languages); i++)
        for (size_t j = 0; j < COUNT_OF(languages[i].extensions); j++)
            if (languages[i].extensions[j] &&
                text_equal_ignoring_case(text_of(extension), text_of(languages[i].extensions[j])))
                return &languages[i];
    return &languages[0];
}

void language_list(Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        buffer_format(out, "%s%s", i ? ", " : "", languages[i].name);
}
