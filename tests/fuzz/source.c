// Fuzzes a front end: source --lang=LANGUAGE [--OPTION[=VALUE]...] CORPUS
#include "tests/fuzz/fuzz.h"

static SquallCompiler *compiler;

int LLVMFuzzerInitialize(int *count, char ***words) {
    (void)count;
    compiler = fuzz_compiler(*words);
    return 0;
}

// The length chooses the output, so that each back end has its turn.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static const Emit emits[] = {EMIT_DEFAULT, EMIT_JSON, EMIT_TYPES, EMIT_C};
    compiler->emit = emits[length % COUNT_OF(emits)];
    fuzz_compile(compiler, "input", (Text){(const char *)bytes, length});
    return 0;
}
