// Following owl:imports to files, through the catalogs that Protégé keeps beside ontologies.
#ifndef DRIVER_CLI_OWL_IMPORTS_H
#define DRIVER_CLI_OWL_IMPORTS_H

#include "driver/compiler/compiler.h"

// The name under which a file is given to be read as a catalog, and not as a knowledge base.
#define CATALOG_OPTION "catalog"

// Reads a file of --kb, or a catalog.
typedef SquallStatus ImportReader(const void *state, SquallCompiler *compiler, const char *option,
                                  const char *path);

// Reads each import that no file of --kb is, and that a catalog gives a file for.
SquallStatus follow_imports(SquallCompiler *compiler, ImportReader *read, const void *state);

#endif
