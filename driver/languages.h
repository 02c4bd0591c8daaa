// Finding a language by its name or by a file's.
#ifndef DRIVER_LANGUAGES_H
#define DRIVER_LANGUAGES_H

#include "frontends/language.h"

// NULL for an unknown name.
const Language *language_named(const char *name);
// The default language, unless the extension names another.
const Language *language_of_file(const char *path);
void language_list(Buffer *out);

#endif
