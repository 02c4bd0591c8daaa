// What must hold of any compilation, whatever its source.
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>

#include "backends/descriptions.h"
#include "backends/sparql.h"

void fuzz_fail(const char *what, const char *evidence) {
    (void)fprintf(stderr, "fault: %s\n%s\n", what, evidence);
    abort();
}

static void set_option(SquallCompiler *compiler, const char *word) {
    char name[32];
    const char *equals = strchr(word, '=');
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    if (squall_set_option(compiler, name, equals ? equals + 1 : NULL) != SQUALL_OK)
        fuzz_fail("a wrong option", squall_diagnostics(compiler));
}

SquallCompiler *fuzz_compiler(char **words) {
    SquallCompiler *compiler = squall_new();
    if (!compiler)
        fuzz_fail("out of memory", "");
    set_option(compiler, "check-passes");
    for (; *words; words++)
        if (strncmp(*words, "--", 2) == 0)
            set_option(compiler, *words + 2);
    return compiler;
}

// Lowering may nest more deeply than its source did.
static void read_back(Text sparql) {
    SquallCompiler *reader = fuzz_compiler((char *[]){"--max-nesting=1024", NULL});
    if (squall_compile(reader, "step.rq", sparql.bytes, sparql.length, 1) != SQUALL_OK &&
        !strstr(squall_diagnostics(reader), "--max-"))
        fuzz_fail("a step is no SPARQL", squall_diagnostics(reader));
    squall_free(reader);
}

static SquallStatus read_steps_back(SquallCompiler *compiler, const void *unused) {
    (void)unused;
    const Program *program = &compiler->program;
    StepDescriptions steps = describe_plan(program);
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].sparql)
            read_back(
                sparql_print(program->context, &program->prologue, steps.items[i].sparql, false));
    return SQUALL_OK;
}

void fuzz_compile(SquallCompiler *compiler, const char *name, Text source) {
    SquallStatus status = squall_compile(compiler, name, source.bytes, source.length, 1);
    const char *diagnostics = squall_diagnostics(compiler);
    if (!source_is_utf8(text_of(diagnostics)) || !source_is_utf8(text_of(squall_output(compiler))))
        fuzz_fail("text that is not UTF-8", diagnostics);
    if (status != SQUALL_OK && (status != SQUALL_REFUSED || !*squall_error(compiler)))
        fuzz_fail("neither a translation nor a refusal", diagnostics);
    if (text_starts_with(text_of(squall_error(compiler)), TEXT("internal error")))
        fuzz_fail("an ill-typed logical form", diagnostics);
    if (status == SQUALL_OK)
        compiler_attempt(compiler, &compiler->work, read_steps_back, NULL, SQUALL_REFUSED);
}
