// A program's plan as a readable list of steps: --emit plan.
#ifndef BACKENDS_PLAN_H
#define BACKENDS_PLAN_H

#include "ir/program.h"

Text plan_print(const Program *program);

#endif
