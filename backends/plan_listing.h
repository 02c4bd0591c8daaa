// A program's plan as a readable list of steps: --emit plan.
#ifndef BACKENDS_PLAN_LISTING_H
#define BACKENDS_PLAN_LISTING_H

#include "backends/writer.h"
#include "ir/core/program.h"

// Ends without a line end.
void write_plan(Writer *writer, const Program *program);

#endif
