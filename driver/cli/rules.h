// -MD: the rules that tell Make what an output depends on.
#ifndef DRIVER_CLI_RULES_H
#define DRIVER_CLI_RULES_H

#include "driver/cli/command.h"

void rules_print(const Command *command, FILE *out);

#endif
