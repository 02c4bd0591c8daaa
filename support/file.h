// Reading whole files.
#ifndef SUPPORT_FILE_H
#define SUPPORT_FILE_H

#include "support/source.h"

// Adds a file as a source. Stops the compilation if it cannot be read or decoded.
const Source *file_add_source(Context *context, const char *path);

#endif
