// The public API: one compilation, from bytes to text.
#include "driver/compiler.h"

#include <stdlib.h>

#include "backends/listing.h"
#include "backends/plan.h"
#include "backends/sparql.h"
#include "ir/passes.h"
#include "support/diagnostics.h"

SquallCompiler *squall_new(void) {
    SquallCompiler *compiler = calloc(1, sizeof *compiler);
    if (!compiler)
        return NULL;
    context_init(&compiler->setup, DEFAULT_LIMITS);
    context_init(&compiler->work, DEFAULT_LIMITS);
    compiler->output = compiler->diagnostics = compiler->error = "";
    return compiler;
}

void squall_free(SquallCompiler *compiler) {
    if (!compiler)
        return;
    context_free(&compiler->setup);
    context_free(&compiler->work);
    free(compiler);
}

static void publish_diagnostics(SquallCompiler *compiler, Context *context) {
    Buffer out = {.arena = &context->arena};
    diagnostics_sort(context);
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        const Diagnostic *diagnostic = &context->diagnostics.items[i];
        diagnostic_render(context, diagnostic, compiler->colour, &out);
        if (diagnostic->severity == SEVERITY_ERROR && !*compiler->error)
            compiler->error = diagnostic_message(context, diagnostic).bytes;
    }
    compiler->diagnostics = buffer_text(&out).bytes;
    context->diagnostics.count = 0;
    context->error_count = 0;
}

SquallStatus compiler_attempt(SquallCompiler *compiler, Context *context, CompilerStep *step,
                              const void *argument, SquallStatus on_stop) {
    volatile SquallStatus status = on_stop;
    compiler->output = compiler->diagnostics = compiler->error = "";
    switch (setjmp(context->escape)) {
    case 0:
        status = step(compiler, argument);
        break;
    case ESCAPE_MEMORY:
        compiler->output = "";
        compiler->error = "out of memory";
        compiler->diagnostics = "error: out of memory\n";
        return SQUALL_FAILED;
    default:
        break;
    }
    publish_diagnostics(compiler, context);
    return status;
}

static bool has_pass(const Language *language, const char *name) {
    const Pass *pass = language->passes;
    while (pass->name && strcmp(pass->name, name) != 0)
        pass++;
    return pass->name || strcmp(name, "parse") == 0;
}

static SquallStatus refuse_pass(Context *context, const Language *language, const char *name) {
    Buffer names = {.arena = &context->arena};
    for (const Pass *pass = language->passes; pass->name; pass++)
        buffer_format(&names, ", %s", pass->name);
    report_error(context, (Span){0}, "%s has no pass named '%s'", language->name, name);
    report_help(context, "its passes are parse%s", buffer_text(&names).bytes);
    return SQUALL_WRONG_USAGE;
}

// The pass after which to stop; "" to run them all.
static const char *last_pass(const SquallCompiler *compiler, const Language *language) {
    if (compiler->emit != EMIT_IR)
        return "";
    return compiler->after ? compiler->after : has_pass(language, "normalise") ? "normalise" : "";
}

static void refuse_update(Program *program) {
    report_error(program->context, program->term->span,
                 "this would update the data, which --no-update forbids");
    report_help(program->context, "a SQUALL question has a question word, or ends in '?'");
}

static SquallStatus translate(SquallCompiler *compiler, const void *argument) {
    const Input *input = argument;
    Context *context = &compiler->work;
    Program *program = &compiler->program;
    const Language *language = compiler->language;
    if (!language)
        language = language_of_file(input->name);
    const char *last = last_pass(compiler, language);
    if (*last && !has_pass(language, last))
        return refuse_pass(context, language, last);
    *program = program_new(context, &compiler->settings, language->predeclares);
    language->parse(program, source_add(context, *input));
    const char *done = "parse";
    for (const Pass *pass = language->passes; !context->error_count; pass++) {
        if (compiler->checks_passes)
            check_types(program);
        if (context->error_count || !pass->name || strcmp(done, last) == 0)
            break;
        pass->run(program);
        done = pass->name;
    }
    if (!context->error_count && compiler->traverse && !*last)
        ldql_traverse(program, compiler->traverse);
    if (!context->error_count && program->is_update && compiler->settings.no_update)
        refuse_update(program);
    return context->error_count ? SQUALL_REFUSED : SQUALL_OK;
}

static _Noreturn void refuse_impurities(const Program *program) {
    for (size_t i = 0; i < program->impurities.count; i++) {
        Impurity impurity = program->impurities.items[i];
        report_error(program->context, impurity.span, "this needs the runtime: %.*s",
                     TEXT_ARGUMENTS(impurity.reason));
        report_help(program->context, "'squallc run' runs it, and --emit plan shows its steps");
    }
    context_stop(program->context);
}

static Text emit(const SquallCompiler *compiler, const Program *program) {
    bool one_line = compiler->one_line;
    if (compiler->emit == EMIT_IR)
        return listing_of_term(program, one_line);
    if (compiler->emit == EMIT_TYPES)
        return listing_of_types(program, one_line);
    if (compiler->emit != EMIT_PLAN && program_is_pure(program))
        return sparql_print(program->context, &program->prologue, program->term, one_line);
    if (compiler->emit == EMIT_SPARQL)
        refuse_impurities(program);
    return plan_print(program);
}

static SquallStatus translate_and_emit(SquallCompiler *compiler, const void *input) {
    SquallStatus status = translate(compiler, input);
    if (status == SQUALL_OK)
        compiler->output = emit(compiler, &compiler->program).bytes;
    return status;
}

SquallStatus compiler_translate(SquallCompiler *compiler, Input input) {
    context_reset(&compiler->work);
    return compiler_attempt(compiler, &compiler->work, translate, &input, SQUALL_REFUSED);
}

SquallStatus squall_compile(SquallCompiler *compiler, const char *name, const char *bytes,
                            size_t length, unsigned first_line) {
    Input input = {name, {length ? bytes : "", length}, compiler->encoding, first_line};
    context_reset(&compiler->work);
    return compiler_attempt(compiler, &compiler->work, translate_and_emit, &input, SQUALL_REFUSED);
}

const char *squall_output(const SquallCompiler *compiler) {
    return compiler->output;
}

const char *squall_diagnostics(const SquallCompiler *compiler) {
    return compiler->diagnostics;
}

const char *squall_error(const SquallCompiler *compiler) {
    return compiler->error;
}
