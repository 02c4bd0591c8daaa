// The files of an ontology that are not RDF.
#ifndef DRIVER_RUN_OWL_FILES_H
#define DRIVER_RUN_OWL_FILES_H

#include "driver/compiler/compiler.h"

// Reads the option's file if it is a catalog, or OWL in the XML, functional or Manchester syntax,
// and prints any fault. Otherwise returns false.
bool read_owl_file(SquallCompiler *compiler, const char *option, const char *path,
                   SquallStatus *status);

#endif
