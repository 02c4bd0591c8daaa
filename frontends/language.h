// A language, as its parser and its list of passes.
#ifndef FRONTENDS_LANGUAGE_H
#define FRONTENDS_LANGUAGE_H

#include "ir/core/program.h"
#include "support/source.h"

typedef struct {
    const char *name;
    const char *extensions[2];
    bool predeclares; // rdf:, rdfs:, owl: and xsd:
    void (*parse)(Program *program, const Source *source);
    const Pass *passes; // up to one without a name
} Language;

extern const Language squall_language, sparql_language, ldscript_language, ldql_language,
    crawl_language, ldl_language;

#endif
