// `squallc` and `squallc check`.
#ifndef DRIVER_CLI_TRANSLATE_H
#define DRIVER_CLI_TRANSLATE_H

#include "driver/cli/arguments.h"

// With this as its first argument, squallc-run takes the rest for a command line of squallc.
#define AS_SQUALLC "--as-squallc"

// The words are the whole command line, up to NULL.
SquallStatus translate_command(char **words, const SchemaReader *schema_reader);

#endif
