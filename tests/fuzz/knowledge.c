// Fuzzes the readers of knowledge bases, and the reasoner behind them.
#include "tests/fuzz/fuzz.h"

static SquallStatus give_option(SquallCompiler *compiler, const void *option) {
    return compiler_set_option(compiler, *(const GivenOption *)option);
}

// Turtle starts with its prefixes; anything else is taken for λDL's own notation.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Text content = {length ? (const char *)bytes : "", length};
    GivenOption option = {"kb", text_starts_with(content, TEXT("@")) ? "kb.ttl" : "kb.dl", content};
    SquallCompiler *compiler =
        fuzz_compiler((char *[]){"--max-work=20000", "--max-model=50K", NULL});
    if (compiler_attempt(compiler, &compiler->setup, give_option, &option, SQUALL_FAILED) ==
        SQUALL_OK)
        fuzz_compile(compiler, "input.ldl", TEXT("query Dish"));
    else if (!*squall_error(compiler))
        fuzz_fail("a refusal without a reason", "");
    squall_free(compiler);
    return 0;
}
