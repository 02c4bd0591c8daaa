// `squallc vocabulary`.
#ifndef DRIVER_RUN_VOCABULARY_COMMAND_H
#define DRIVER_RUN_VOCABULARY_COMMAND_H

#include "driver/squall.h"

// The words are those after "vocabulary", up to NULL.
SquallStatus vocabulary_command(char **words);

#endif
