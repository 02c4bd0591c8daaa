// The command `squallc schema`.
#ifndef DRIVER_RUN_SCHEMA_COMMAND_H
#define DRIVER_RUN_SCHEMA_COMMAND_H

#include "driver/cli/arguments.h"

// `words` are those after "schema".
SquallStatus schema_command(char **words, const SchemaReader *schema_reader);

#endif
