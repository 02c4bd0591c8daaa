// The parts of a path, and reading a whole file as a source.
#ifndef SUPPORT_FILESYSTEM_H
#define SUPPORT_FILESYSTEM_H

#include "support/source.h"

// Up to and with the last '/'; empty if there is none.
Text path_folder(const char *path);
// What follows that.
Text path_name(const char *path);

// Adds a file as a source. Stops the compilation if it cannot be read or decoded.
const Source *file_add_source(Context *context, const char *path);

#endif
