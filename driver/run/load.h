// Loading --data and --graph files.
#ifndef DRIVER_RUN_LOAD_H
#define DRIVER_RUN_LOAD_H

#include "driver/run/console.h"

// All the files, or none.
bool load_data(Console *console);
// The data's prefixes shorten the output too, where every syntax can spell them.
void offer_data_prefix(Program *program, Text name, Text iri);

#endif
