// Fuzzes the reader of files of words, and sentences that are read against a vocabulary. The input
// is a sentence on its first line, and then the file of words.
#include "tests/fuzz/fuzz.h"

static SquallStatus give_option(SquallCompiler *compiler, const void *option) {
    return compiler_set_option(compiler, *(const GivenOption *)option);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Text words = {length ? (const char *)bytes : "", length};
    Text sentence = text_split(&words, '\n');
    GivenOption option = {"words", "input.words", words.length ? words : TEXT("")};
    SquallCompiler *compiler =
        fuzz_compiler((char *[]){"--max-work=100000", "--vocabulary=tests/words/clinic.ttl", NULL});
    compiler->settings.wants_english = true;
    if (compiler_attempt(compiler, &compiler->setup, give_option, &option, SQUALL_FAILED) ==
        SQUALL_OK)
        fuzz_compile(compiler, "input.squall", sentence);
    else if (!*squall_error(compiler))
        fuzz_fail("a refusal without a reason", "");
    squall_free(compiler);
    return 0;
}
