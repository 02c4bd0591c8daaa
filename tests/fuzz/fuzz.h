// What libFuzzer calls, and what the targets share.
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "driver/compiler/compiler.h"

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

// Reports a fault, and aborts so that libFuzzer keeps the input.
_Noreturn void fuzz_fail(const char *what, const char *evidence);
// A compiler that type-checks after each pass, with the words --NAME or --NAME=VALUE as options.
SquallCompiler *fuzz_compiler(char **words);
// Fails unless the source is refused for a reason, or each of its steps reads back as SPARQL.
void fuzz_compile(SquallCompiler *compiler, const char *name, Text source);

#endif
