// What becomes SPARQL, and the steps of what does not.
#include "frontends/ldscript/ldscript.h"

#include "ir/partial/partial.h"

static void add_impurity(Program *program, Span span, Text reason) {
    PUSH(&program->context->arena, program->impurities, ((Impurity){span, reason}));
}

static bool needs_runtime(const Term *term) {
    return term_contains(term, OP_INVOKE) || term_contains(term, OP_UNNEST) ||
           term_contains(term, OP_COLLECT);
}

static void check_services(Context *context, const Term *term) {
    if (term->op == OP_SERVICE && needs_runtime(term)) {
        report_error(context, term->span, "SERVICE cannot hold a call that needs the runtime");
        report_help(context, "move the call out of the SERVICE, after it");
        return;
    }
    FOR_ARGUMENTS (argument, term)
        check_services(context, argument);
}

void ldscript_reduce(Program *program) {
    Context *context = program->context;
    Term *script = program->term;
    Term *main = script->arguments[0];
    if (main->op == OP_NOTHING) {
        add_impurity(program, script->arguments[1]->span, TEXT("it has functions, but no query"));
    } else if (program->settings->no_inlining) {
        add_impurity(program, main->span, TEXT("its functions are not to be inlined"));
    } else if (needs_runtime(main)) {
        Definitions definitions = definitions_of(context, script_definitions(script));
        main = inline_calls(program, &definitions, main);
    }
    program->term = program_is_pure(program) ? main : term_with(context, script, 0, main);
    program->outcome = outcome_of(main);
    check_services(context, program->term);
}

void ldscript_plan(Program *program) {
    if (program_is_pure(program))
        return;
    PUSH(&program->context->arena, program->steps,
         ((PlanStep){program->term->span, 0, TEXT("Run the script."), NULL}));
}
