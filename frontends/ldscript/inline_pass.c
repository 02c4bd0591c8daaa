// Makes SPARQL of a script, or else readies it for the runtime.
#include "frontends/ldscript/ldscript.h"

#include "ir/core/algebra.h"
#include "ir/reduction/partial/partial.h"

static void check_services(Context *context, const Term *term) {
    if (term->op == OP_SERVICE && !is_pure(term)) {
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
        program_add_impurity(program, script->arguments[1]->span,
                             TEXT("it has functions, but no query"));
    } else if (program->settings->no_inlining) {
        program_add_impurity(program, main->span, TEXT("its functions are not to be inlined"));
    } else if (program->is_update && script_updates_store(context, script)) {
        program_add_impurity(program, main->span, TEXT("a function of it updates the store"));
    } else if (!is_pure(main)) {
        Definitions definitions = definitions_of(context, script_definitions(script));
        main = inline_calls(program, &definitions, main);
    }
    program->term = program_is_pure(program)
                        ? main
                        : defer_objects(context, term_with(context, script, 0, main));
    check_services(context, program->term);
}
