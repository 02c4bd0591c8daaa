// A program for tools in other languages: --emit json.
#ifndef BACKENDS_PLAN_JSON_H
#define BACKENDS_PLAN_JSON_H

#include "backends/writer.h"
#include "ir/core/program.h"

// `parameters` are those that have no value. Ends without a line end.
void write_json(Writer *writer, const Program *program, const char *language, Terms parameters);

#endif
