// Fuzzes the readers of OWL's own syntaxes and of catalogs, and the reasoner behind them.
#include "runtime/owl/owl_xml.h"
#include "tests/fuzz/fuzz.h"

// The functional and Manchester syntaxes are told by their content.
static SquallStatus give_file(SquallCompiler *compiler, const void *bytes) {
    GivenOption option = {"kb", "kb.owl", *(const Text *)bytes};
    if (is_owl_xml(option.content)) {
        option.content = owl_xml_to_functional(&compiler->setup, option.value, option.content);
    } else if (text_starts_with(option.content, TEXT("<"))) {
        catalog_read(&compiler->setup, option.value, option.content, &(Table){0});
        return SQUALL_OK;
    }
    return compiler_set_option(compiler, option);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Text content = {length ? (const char *)bytes : "", length};
    SquallCompiler *compiler =
        fuzz_compiler((char *[]){"--max-work=20000", "--max-model=50K", NULL});
    if (compiler_attempt(compiler, &compiler->setup, give_file, &content, SQUALL_FAILED) ==
        SQUALL_OK)
        fuzz_compile(compiler, "input.ldl", TEXT("cons (query Dinghy or A) (cons a.t nil)"));
    else if (!*squall_error(compiler))
        fuzz_fail("a refusal without a reason", "");
    squall_free(compiler);
    return 0;
}
