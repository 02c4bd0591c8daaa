// One run in a session: compile, open, load, and hand the answers over as rows.
#include <stdlib.h>

#include "driver/compiler/compiler.h"
#include "driver/session/session.h"
#include "ir/core/definitions.h"
#include "runtime/rdf/read.h"
#include "runtime/runner/runner.h"

typedef struct {
    const char *function; // NULL to run the program's query
    const SquallTerm *arguments;
    size_t count;
} Call;

typedef struct {
    SquallSession *session;
    const SquallProgram *program;
    Call call;
    Runtime runtime;
    RunData data;
    SquallRowHandler *handler;
    void *state;
    Arena row; // holds the cells during a call of the handler
    size_t width;
    bool is_stopped;
} SessionRun;

static SquallTerm cell_of(Arena *arena, const RdfTerm *term) {
    if (!term)
        return (SquallTerm){SQUALL_UNBOUND, "", 0, "", ""};
    return (SquallTerm){term->sort == RDF_IRI     ? SQUALL_IRI
                        : term->sort == RDF_BLANK ? SQUALL_BLANK
                                                  : SQUALL_LITERAL,
                        text_copy(arena, term->text).bytes, term->text.length,
                        text_copy(arena, term->datatype).bytes,
                        text_copy(arena, term->language).bytes};
}

static bool hand_over(SessionRun *run, const RdfTerm *const *terms, size_t count) {
    arena_reset(&run->row);
    SquallTerm *cells = NEW_ARRAY(&run->row, SquallTerm, count);
    for (size_t i = 0; i < count; i++)
        cells[i] = cell_of(&run->row, terms[i]);
    run->is_stopped = run->handler && !run->handler(run->state, cells, count);
    return !run->is_stopped;
}

static bool take_columns(void *run, const Text *names, size_t count) {
    (void)names;
    ((SessionRun *)run)->width = count;
    return true;
}

static bool take_row(void *run, const RdfTerm *const *cells) {
    return hand_over(run, cells, ((SessionRun *)run)->width);
}

static bool take_truth(void *run, bool truth) {
    RdfTerm term = rdf_literal(truth ? TEXT("true") : TEXT("false"), TEXT(XSD "boolean"), TEXT(""));
    return hand_over(run, (const RdfTerm *[]){&term}, 1);
}

static bool take_triple(void *run, const Quad *quad) {
    return hand_over(run, (const RdfTerm *[]){quad->subject, quad->predicate, quad->object}, 3);
}

static void drop_line(void *state, Text line) {
    (void)state;
    (void)line;
}

static bool is_allowed(const SquallSession *session, const Program *program, Failure *failure) {
    const RuntimeOptions *options = &session->options;
    bool is_remote = has_endpoint(options);
    if (is_remote && options->store)
        return fail(failure, "'store' and an endpoint exclude each other");
    bool changes =
        (program->is_update && (is_remote || options->store)) || (is_remote && session->data.count);
    return session->may_write || !changes ||
           fail(failure, "this would change the %s, which needs the option 'write'",
                is_remote ? "endpoint" : "store");
}

static Term *term_of_cell(Context *context, SquallTerm cell) {
    RdfTerm term = {.sort = cell.sort == SQUALL_IRI ? RDF_IRI : RDF_BLANK,
                    .text = {cell.text, cell.length}};
    if (cell.sort == SQUALL_LITERAL)
        term = rdf_literal(term.text, text_of(cell.datatype), text_of(cell.language));
    return cell.sort == SQUALL_UNBOUND ? term_constant(context, OP_ERROR, (Span){0})
                                       : term_rdf(context, term, (Span){0});
}

static bool replace_query(Program *program, Call call, Failure *failure) {
    Context *context = program->context;
    const Term *script = program_script(program);
    Definitions known = definitions_of(context, script ? script_definitions(script) : (Terms){0});
    const Term *definition = definitions_find(&known, text_of(call.function), call.count);
    if (!definition)
        return fail(failure, "there is no function <%s> of %zu argument%s", call.function,
                    call.count, call.count == 1 ? "" : "s");
    Terms parts = TERMS(definition->arguments[0]);
    for (size_t i = 0; i < call.count; i++) {
        if (!source_is_utf8((Text){call.arguments[i].text, call.arguments[i].length}))
            return fail(failure, "argument %zu is not UTF-8", i + 1);
        terms_add(context, &parts, term_of_cell(context, call.arguments[i]));
    }
    Term *main = term_new(context, OP_APPLY, definition->span, parts);
    Term *called = term_with(context, script, 0, main);
    program->term = TERM(context, OP_EVALUATE, main->span, called);
    program->outcome = OUTCOME_TABLE;
    program->is_update = script_updates_store(context, called);
    return true;
}

static SquallStatus take_steps(SquallCompiler *compiler, const void *argument) {
    SessionRun *run = *(SessionRun *const *)argument;
    Runtime *runtime = &run->runtime;
    Answers answers = {take_columns, take_row, take_truth, take_triple, run};
    if (run->call.function && !replace_query(&compiler->program, run->call, runtime->failure))
        return SQUALL_WRONG_USAGE;
    if (!is_allowed(run->session, &compiler->program, runtime->failure))
        return SQUALL_WRONG_USAGE;
    if (!run_data_commit(&run->data))
        return SQUALL_FAILED;
    bool gives_nothing = program_outcome(&compiler->program) == OUTCOME_NOTHING;
    if (!plan_run(runtime, gives_nothing ? NULL : &answers) && !run->is_stopped)
        return SQUALL_FAILED;
    if (web_counts(runtime->web)->is_cut_short)
        fail(runtime->failure, "the answer is incomplete: the run met 'max-documents'");
    return has_failed(runtime->failure) ? SQUALL_FAILED : SQUALL_OK;
}

static SquallStatus execute(SquallCompiler *compiler, SessionRun *run) {
    SquallSession *session = run->session;
    const SquallProgram *program = run->program;
    run->row.escape = &compiler->work.escape;
    run->runtime = (Runtime){.program = &compiler->program,
                             .failure = &session->failure,
                             .print = drop_line,
                             .functions = program->functions};
    run->data = (RunData){compiler, &run->runtime, &session->options, .files = session->data};
    Input input = {program->name,
                   {program->length ? program->source : "", program->length},
                   compiler->encoding,
                   1};
    SquallStatus status = run_data_translate(&run->data, input);
    if (status == SQUALL_OK && !(session->warnings = strdup(squall_diagnostics(compiler))))
        status = (fail(&session->failure, "out of memory"), SQUALL_FAILED);
    if (status == SQUALL_OK)
        status = compiler_attempt(compiler, &compiler->work, take_steps, &run, SQUALL_FAILED);
    runtime_stop(&run->runtime);
    arena_free(&run->row);
    return status;
}

static SquallStatus set_option(SquallCompiler *compiler, const void *argument) {
    const SquallOption *option = argument;
    return compiler_set_option(
        compiler, (GivenOption){option->name, option->value, {option->content, option->length}});
}

static SquallStatus configure(SquallCompiler *compiler, const SquallProgram *program,
                              const char *const *bindings, size_t binding_count) {
    SquallStatus status = SQUALL_OK;
    for (const SquallOption *option = program->options;
         option && option->name && status == SQUALL_OK; option++)
        status = compiler_attempt(compiler, &compiler->setup, set_option, option, SQUALL_FAILED);
    for (size_t i = 0; i < binding_count && status == SQUALL_OK; i++)
        status = squall_set_option(compiler, "bind", bindings[i]);
    return status;
}

static SquallStatus compile_and_execute(SessionRun run, const char *const *bindings,
                                        size_t binding_count) {
    Failure *failure = &run.session->failure;
    free(run.session->warnings);
    run.session->warnings = NULL;
    SquallCompiler *compiler = squall_new();
    if (!compiler)
        return fail(failure, "out of memory"), SQUALL_FAILED;
    compiler->settings.no_inlining = run.call.function;
    SquallStatus status = configure(compiler, run.program, bindings, binding_count);
    if (status == SQUALL_OK)
        status = execute(compiler, &run);
    if (status != SQUALL_OK)
        fail(failure, "%s", squall_diagnostics(compiler));
    squall_free(compiler);
    return status;
}

SquallStatus squall_run(SquallSession *session, const SquallProgram *program,
                        const char *const *bindings, size_t binding_count,
                        SquallRowHandler *handler, void *state) {
    session->failure = (Failure){0};
    for (size_t i = 0; i < binding_count; i++)
        if (!bindings[i])
            return fail(&session->failure, "argument %zu is not a value of its type", i + 1),
                   SQUALL_WRONG_USAGE;
    return compile_and_execute((SessionRun){session, program, .handler = handler, .state = state},
                               bindings, binding_count);
}

SquallStatus squall_call(SquallSession *session, const SquallProgram *program, const char *function,
                         const SquallTerm *arguments, size_t count, SquallRowHandler *handler,
                         void *state) {
    Call call = {function, arguments, count};
    session->failure = (Failure){0};
    return compile_and_execute(
        (SessionRun){session, program, call, .handler = handler, .state = state}, NULL, 0);
}
