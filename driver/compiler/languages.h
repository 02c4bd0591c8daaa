// The six languages, and how to find one by its name or by a file's.
#ifndef DRIVER_COMPILER_LANGUAGES_H
#define DRIVER_COMPILER_LANGUAGES_H

#include "ir/core/program.h"
#include "support/source.h"

// A set of languages.
typedef enum {
    IN_SQUALL = 1 << 0,
    IN_SPARQL = 1 << 1,
    IN_LDSCRIPT = 1 << 2,
    IN_LDQL = 1 << 3,
    IN_CRAWL = 1 << 4,
    IN_LDL = 1 << 5,
    IN_ALL = (1 << 6) - 1,
} LanguageSet;

typedef struct {
    LanguageSet bit;
    const char *name;
    const char *extensions[3];
    bool predeclares; // rdf:, rdfs:, owl: and xsd:
    void (*parse)(Program *program, const Source *source);
} Language;

extern const Language squall_language, sparql_language, ldscript_language, ldql_language,
    crawl_language, ldl_language;

// NULL for an unknown name.
const Language *language_named(const char *name);
// SQUALL, unless the file's extension names another language. A SPARQL file that defines functions
// is LDScript.
const Language *language_of_source(const Source *source);
void language_list(Buffer *out);

#endif
