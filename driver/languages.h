// The languages, each as its front end and its list of passes.
#ifndef DRIVER_LANGUAGES_H
#define DRIVER_LANGUAGES_H

#include "ir/program.h"
#include "support/source.h"

typedef struct {
    const char *name;
    const char *extensions[2];
    bool predeclares; // rdf:, rdfs:, owl: and xsd:
    void (*parse)(Program *program, const Source *source);
    const Pass *passes; // up to one without a name
} Language;

// NULL for an unknown name.
const Language *language_named(const char *name);
// The default language, unless the extension names another.
const Language *language_of_file(const char *path);
void language_list(Buffer *out);

#endif
