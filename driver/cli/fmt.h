// `squallc fmt`.
#ifndef DRIVER_CLI_FMT_H
#define DRIVER_CLI_FMT_H

#include "driver/squall.h"

// The words are those after "fmt", up to NULL.
SquallStatus fmt_command(char **words);

#endif
