// Finding a language by its name or by a file's.
#ifndef DRIVER_COMPILER_LANGUAGES_H
#define DRIVER_COMPILER_LANGUAGES_H

#include "frontends/language.h"

// NULL for an unknown name.
const Language *language_named(const char *name);
// The default language, unless the extension names another.
// A SPARQL file that defines functions is LDScript.
const Language *language_of_source(const Source *source);
void language_list(Buffer *out);

#endif
