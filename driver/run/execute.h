// Carrying out `squallc run`, once its program is translated.
#ifndef DRIVER_RUN_EXECUTE_H
#define DRIVER_RUN_EXECUTE_H

#include "driver/run/options.h"

// Opens the store, loads the data, runs the program unless it is NULL, and dumps. Prints any fault.
SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, Term *program);
// Returns SQUALL_FAILED.
SquallStatus print_failure(Arena *arena, const Failure *failure);

#endif
