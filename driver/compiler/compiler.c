// The public API: one compilation, from bytes to text.
#include "driver/compiler/compiler.h"

#include <stdlib.h>

#include "backends/comments.h"
#include "backends/listing.h"
#include "backends/plan_json.h"
#include "backends/plan_listing.h"
#include "backends/sparql.h"
#include "driver/compiler/pass_list.h"
#include "driver/compiler/recognise.h"
#include "frontends/syntax/token_reader.h"
#include "support/diagnostics.h"
#include "support/filesystem.h"

SquallCompiler *squall_new(void) {
    SquallCompiler *compiler = calloc(1, sizeof *compiler);
    if (!compiler)
        return NULL;
    context_init(&compiler->setup, DEFAULT_LIMITS);
    context_init(&compiler->work, DEFAULT_LIMITS);
    compiler->output = compiler->header = compiler->diagnostics = compiler->error = "";
    return compiler;
}

void squall_free(SquallCompiler *compiler) {
    if (!compiler)
        return;
    vocabulary_files_free(&compiler->vocabulary);
    context_free(&compiler->setup);
    context_free(&compiler->work);
    free(compiler);
}

const Language *compiler_language(const SquallCompiler *compiler) {
    return compiler->language ? compiler->language
                              : language_of_source(compiler->work.sources.items[0]);
}

static void publish_diagnostics(SquallCompiler *compiler, Context *context) {
    Buffer out = {.arena = &context->arena};
    diagnostics_sort(context);
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        const Diagnostic *diagnostic = &context->diagnostics.items[i];
        if (diagnostic->severity != SEVERITY_NOTE || compiler->shows_remarks)
            diagnostic_render(context, diagnostic, compiler->colour, &out);
        if (diagnostic->severity == SEVERITY_ERROR && !*compiler->error)
            compiler->error = diagnostic_message(context, diagnostic).bytes;
    }
    compiler->diagnostics = buffer_text(&out).bytes;
    compiler->published = context->diagnostics.count;
    context->diagnostics.count = 0;
    context->error_count = 0;
}

SquallStatus compiler_attempt(SquallCompiler *compiler, Context *context, CompilerStep *step,
                              const void *argument, SquallStatus on_stop) {
    volatile SquallStatus status = on_stop;
    compiler->output = compiler->header = compiler->diagnostics = compiler->error = "";
    switch (setjmp(context->escape)) {
    case 0:
        status = step(compiler, argument);
        break;
    case ESCAPE_MEMORY:
        compiler->output = compiler->header = "";
        compiler->error = "out of memory";
        compiler->diagnostics = "error: out of memory\n";
        return SQUALL_FAILED;
    default:
        status = vocabulary_take_failure(compiler->vocabulary.vocabulary) ? SQUALL_FAILED : status;
    }
    if (status == SQUALL_REFUSED && context == &compiler->work && context->sources.count)
        advise_on_language(context, context->sources.items[0], compiler_language(compiler));
    publish_diagnostics(compiler, context);
    return status;
}

// The pass after which --emit ir stops; NULL to run them all.
static const char *last_pass(const SquallCompiler *compiler, const Language *language) {
    if (compiler->emit != EMIT_IR)
        return NULL;
    return compiler->after ? compiler->after : language == &squall_language ? "normalise" : NULL;
}

static void refuse_update(Program *program) {
    report_error(program->context, program->term->span,
                 "this would update the data, which --no-update forbids");
    report_help(program->context, "a SQUALL question has a question word, or ends in '?'");
}

// A misspelt parameter would leave its variable free to match everything.
static void substitute_parameters(SquallCompiler *compiler) {
    Context *context = &compiler->work;
    parameters_substitute(&compiler->program, compiler->parameters);
    for (size_t i = 0; i < compiler->parameters.count && !compiler->shares_parameters; i++) {
        const Parameter *parameter = &compiler->parameters.items[i];
        if (!parameter->term)
            report_error(context, compiler->program.term->span,
                         "this program has no variable for the parameter '%.*s'",
                         TEXT_ARGUMENTS(parameter->name));
    }
}

// Returns whether the default namespace is now that of the vocabulary.
static bool start_program(SquallCompiler *compiler, const Language *language,
                          bool may_change_namespace) {
    compiler->program = program_new(&compiler->work, &compiler->settings, language->predeclares);
    if (compiler->before_parse)
        compiler->before_parse(compiler->before_parse_state, language);
    vocabulary_files_prepare(compiler);
    bool has_changed = may_change_namespace && vocabulary_files_offer_namespace(compiler, language);
    vocabulary_files_offer_prefixes(compiler);
    return has_changed;
}

void compiler_start_program(SquallCompiler *compiler, const Language *language) {
    start_program(compiler, language, true);
}

static void parse_and_lower(SquallCompiler *compiler, const Source *source, const char *last) {
    Context *context = &compiler->work;
    Program *program = &compiler->program;
    const Language *language = compiler_language(compiler);
    language->parse(program, source);
    if (!context->error_count)
        substitute_parameters(compiler);
    run_passes(program, language, last, compiler->checks_passes);
    if (!context->error_count)
        compiler->open_parameters = parameters_settle(program, compiler->parameters);
    if (!context->error_count && compiler->traverse && !last)
        ldql_traverse(program, compiler->traverse);
}

// Where the data has nothing in the usual namespace, ':' can match nothing, and so a question loses
// nothing by taking the data's. A program that may write or give such an IRI keeps its meaning.
static bool may_use_data_namespace(const Program *program) {
    return program->context->error_count || vocabulary_is_declared(program->settings->vocabulary) ||
           (program_is_pure(program) && program_outcome(program) <= OUTCOME_TRUTH);
}

// Applies --strict. Drops the remarks, or else adds one on how the program was read.
static void settle_diagnostics(SquallCompiler *compiler) {
    Context *context = &compiler->work;
    size_t kept = 0;
    if (compiler->caveat)
        report_warning(context, (Span){0}, "%s", compiler->caveat);
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        Diagnostic diagnostic = context->diagnostics.items[i];
        if (diagnostic.severity == SEVERITY_WARNING && compiler->is_strict) {
            diagnostic.severity = SEVERITY_ERROR;
            context->error_count++;
        }
        if (diagnostic.severity != SEVERITY_NOTE || compiler->shows_remarks)
            context->diagnostics.items[kept++] = diagnostic;
    }
    context->diagnostics.count = kept;
    if (compiler->shows_remarks && compiler->program.english.length && !context->error_count) {
        Text reading = text_join(&context->arena, TEXT("read as: "), compiler->program.english);
        PUSH(&context->arena, context->diagnostics,
             ((Diagnostic){SEVERITY_NOTE, .message = reading}));
    }
}

static SquallStatus translate(SquallCompiler *compiler, const void *argument) {
    const Input *input = argument;
    Context *context = &compiler->work;
    Program *program = &compiler->program;
    const Source *source = source_add(context, *input);
    const Language *language = compiler_language(compiler);
    const char *last = last_pass(compiler, language);
    if (last && !(last = pass_named(context, language, last)))
        return SQUALL_WRONG_USAGE;
    bool has_data_namespace = start_program(compiler, language, true);
    parse_and_lower(compiler, source, last);
    if (has_data_namespace && !may_use_data_namespace(program)) {
        context->diagnostics.count = 0;
        start_program(compiler, language, false);
        parse_and_lower(compiler, source, last);
    }
    settle_diagnostics(compiler);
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

Text compiler_c_name(const SquallCompiler *compiler, Arena *arena, const char *path) {
    if (compiler->c_name)
        return c_identifier(arena, text_of(compiler->c_name));
    Text stem = path_name(path);
    const char *dot = strrchr(stem.bytes, '.');
    stem.length = dot ? (size_t)(dot - stem.bytes) : stem.length;
    return stem.length && *path != '<' ? c_identifier(arena, stem) : TEXT("query");
}

static _Noreturn void refuse_to_embed(SquallCompiler *compiler, const char *path) {
    report_error(&compiler->work, compiler->program.term->span,
                 "the C for this program cannot hold %s", path);
    report_help(&compiler->work, "give every schema and knowledge base as a file of Turtle, and a "
                                 "vocabulary as that or as an index");
    context_stop(&compiler->work);
}

// Those that decide what a program means, with its language first.
static GivenOptions options_for_runtime(SquallCompiler *compiler) {
    static const char others[] = "lang|emit|name|param|encoding|one-line|colour";
    Arena *arena = &compiler->work.arena;
    GivenOptions options = {0};
    PUSH(arena, options, ((GivenOption){"lang", compiler_language(compiler)->name, {0}}));
    for (size_t i = 0; i < compiler->given.count && !program_is_pure(&compiler->program); i++) {
        GivenOption given = compiler->given.items[i];
        if (option_names_file(compiler_option_named(given.name)) && !given.content.bytes)
            refuse_to_embed(compiler, given.value);
        if (option_choice(given.name, others) < 0)
            PUSH(arena, options, given);
    }
    return options;
}

static Text emit_c(SquallCompiler *compiler, const Input *input) {
    Context *context = &compiler->work;
    const Program *program = &compiler->program;
    Caller caller = {program, compiler_c_name(compiler, &context->arena, input->name),
                     compiler->open_parameters, options_for_runtime(compiler)};
    Writer source = writer_new(context, &program->prologue, false);
    Writer header = source;
    write_c_source(&source, &caller);
    write_c_header(&header, &caller);
    Text text = writer_finish(&source);
    compiler->header = writer_finish(&header).bytes;
    return text;
}

// SPARQL that is printed as SPARQL keeps its comments. Services read some, such as #defaultView.
static void write_commented(Writer *writer, const SquallCompiler *compiler, const Term *request) {
    if (compiler_language(compiler) == &sparql_language && request->span.start) {
        const Source *source = source_place(writer->context, request->span.start).source;
        CommentSpans comments = source_comments(&writer->context->arena, source);
        comments_keep(writer, request, comments.items, comments.count);
    }
    write_sparql(writer, request);
}

static Text emit_steps(SquallCompiler *compiler) {
    const Program *program = &compiler->program;
    Writer writer = writer_new(program->context, &program->prologue, compiler->one_line);
    writer.map = compiler->keeps_map ? &compiler->map : NULL;
    if (compiler->emit == EMIT_JSON)
        write_json(&writer, program, compiler_language(compiler)->name, compiler->open_parameters);
    else if (compiler->emit != EMIT_PLAN && program_is_pure(program))
        write_commented(&writer, compiler, program->term);
    else if (compiler->emit == EMIT_SPARQL)
        refuse_impurities(program);
    else
        write_plan(&writer, program);
    write_text(&writer, "\n");
    return writer_finish(&writer);
}

static Text emit_english(SquallCompiler *compiler) {
    const Program *program = &compiler->program;
    if (!program->english.bytes) {
        report_error(program->context, program->term->span, "--emit english is for SQUALL only");
        context_stop(program->context);
    }
    return text_join(&program->context->arena, program->english, TEXT("\n"));
}

static Text emit(SquallCompiler *compiler, const Input *input) {
    if (compiler->emit == EMIT_ENGLISH)
        return emit_english(compiler);
    if (compiler->emit == EMIT_IR)
        return listing_of_term(&compiler->program, compiler->one_line);
    if (compiler->emit == EMIT_TYPES)
        return listing_of_types(&compiler->program, compiler->one_line);
    return compiler->emit == EMIT_C ? emit_c(compiler, input) : emit_steps(compiler);
}

static SquallStatus translate_and_emit(SquallCompiler *compiler, const void *input) {
    SquallStatus status = translate(compiler, input);
    if (status == SQUALL_OK)
        compiler->output = emit(compiler, input).bytes;
    return status;
}

static SquallStatus translate_to_run(SquallCompiler *compiler, const void *input) {
    SquallStatus status = translate(compiler, input);
    FOR_TERMS (parameter, compiler->open_parameters) {
        Text name = parameter->rdf->text;
        report_error(&compiler->work, parameter->span, "the parameter '%.*s' has no value",
                     TEXT_ARGUMENTS(name));
        report_help(&compiler->work, "give it one with --bind %.*s=TERM", TEXT_ARGUMENTS(name));
        status = SQUALL_REFUSED;
    }
    return status;
}

static SquallStatus start_afresh(SquallCompiler *compiler, CompilerStep *step, Input input) {
    context_reset(&compiler->work);
    compiler->open_parameters = (Terms){0};
    compiler->map = (SourceMap){0};
    return compiler_attempt(compiler, &compiler->work, step, &input, SQUALL_REFUSED);
}

SquallStatus compiler_translate(SquallCompiler *compiler, Input input) {
    return start_afresh(compiler, translate_to_run, input);
}

SquallStatus squall_compile(SquallCompiler *compiler, const char *name, const char *bytes,
                            size_t length, unsigned first_line) {
    Input input = {name, {length ? bytes : "", length}, compiler->encoding, first_line};
    return start_afresh(compiler, translate_and_emit, input);
}

const char *squall_output(const SquallCompiler *compiler) {
    return compiler->output;
}

const char *squall_header(const SquallCompiler *compiler) {
    return compiler->header;
}

const char *squall_diagnostics(const SquallCompiler *compiler) {
    return compiler->diagnostics;
}

const char *squall_error(const SquallCompiler *compiler) {
    return compiler->error;
}
