// Loading --data and --graph files.
#ifndef DRIVER_RUN_LOAD_H
#define DRIVER_RUN_LOAD_H

#include "driver/run/session.h"

// All the files, or none.
bool load_data(Session *session);
// The data's prefixes shorten the output too, where every syntax can spell them.
void offer_data_prefix(Program *program, Text name, Text iri);

#endif
