// Carrying out `squallc run`, once its program is translated.
#ifndef DRIVER_RUN_EXECUTE_H
#define DRIVER_RUN_EXECUTE_H

#include "driver/run/run_options.h"

// Opens the store, loads the data, runs the compiler's program if there is one, and dumps. Prints
// any fault.
SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, bool has_program);

#endif
