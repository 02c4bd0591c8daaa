// Carrying out `squallc run`.
#ifndef DRIVER_RUN_EXECUTE_H
#define DRIVER_RUN_EXECUTE_H

#include "driver/run/run_options.h"

// Loads the data, translates and runs the program unless that is NULL, and dumps. Prints any fault.
SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, const Input *input);

#endif
