// -MD: the rules that tell Make what an output depends on.
#ifndef DRIVER_CLI_DEPENDENCIES_H
#define DRIVER_CLI_DEPENDENCIES_H

#include "driver/cli/command.h"

void dependencies_print(const Command *command, FILE *out);

#endif
