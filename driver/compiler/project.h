// The project file, which gives options to every source in its folder and below.
#ifndef DRIVER_COMPILER_PROJECT_H
#define DRIVER_COMPILER_PROJECT_H

#include <limits.h>

#include "driver/compiler/compiler.h"

#define PROJECT_FILE "squallc.conf"

// Looks in the source's folder and then upward; for a NULL source, from the working folder. The
// source need not exist.
bool project_find(const char *source, char path[PATH_MAX]);
// Sets the file's options, and publishes any fault as `squall_set_option` does. Its RDF files and
// endpoints are left in `compiler->project`, for the caller to read and use.
SquallStatus project_load(SquallCompiler *compiler, const char *path);

#endif
