// Formatting a source, for `squallc fmt`.
#ifndef DRIVER_COMPILER_FORMAT_H
#define DRIVER_COMPILER_FORMAT_H

#include "driver/compiler/compiler.h"

// Leaves the formatted source in `output`, as UTF-8 with LF line ends. Only a syntax error refuses
// it: its prefixes need not be declared, nor its imports exist.
SquallStatus compiler_format(SquallCompiler *compiler, Input input);

#endif
