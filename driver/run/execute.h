// Carrying out `squallc run`, once its program is translated.
#ifndef DRIVER_RUN_EXECUTE_H
#define DRIVER_RUN_EXECUTE_H

#include "driver/run/options.h"

// Opens the store, loads the data, runs the compiler's program if there is one, and dumps. Prints
// any fault.
SquallStatus execute(SquallCompiler *compiler, const RunOptions *options, bool has_program);
// The data's prefixes shorten the output too, where every syntax can spell them.
void offer_data_prefix(SquallCompiler *compiler, Text name, Text iri);
// Returns SQUALL_FAILED.
SquallStatus print_failure(Arena *arena, const Failure *failure);

#endif
