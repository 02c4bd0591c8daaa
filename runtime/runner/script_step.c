// Gives the machine a script's definitions, and evaluates its query or its expression.
#include "runtime/runner/runner.h"

#include "ir/core/definitions.h"
#include "runtime/eval/evaluator.h"
#include "runtime/machine/machine.h"
#include "runtime/runner/reasoning.h"

typedef struct {
    Runtime *runtime;
    Term *term;
    const Answers *answers;
} Script;

static bool answer_row(const Script *script, Value value) {
    Runtime *runtime = script->runtime;
    Arena *arena = &runtime->program->context->arena;
    RdfTerm term = {0};
    if (!value_is_error(value))
        term = value_is_rdf(value) ? value_to_rdf(arena, value)
                                   : machine_to_rdf(runtime->machine, arena, value);
    const RdfTerm *cell = value_is_error(value) ? NULL : &term;
    return !has_failed(runtime->failure) && script->answers->row(script->answers->state, &cell);
}

static bool answer_value(const Script *script, Value value) {
    const Answers *answers = script->answers;
    const Value *items = NULL;
    size_t count = 0;
    if (value_plain(value).tag == VALUE_BOOLEAN)
        return answers->truth(answers->state, value_plain(value).integer);
    if (!answers->columns(answers->state, &TEXT("value"), 1))
        return false;
    if (!machine_items(script->runtime->machine, value, &items, &count))
        return answer_row(script, value);
    for (size_t i = 0; i < count; i++)
        if (!answer_row(script, items[i]))
            return false;
    return true;
}

static bool evaluate_main(Machine *machine, void *state) {
    const Script *script = state;
    Runtime *runtime = script->runtime;
    Term *main = script->term->arguments[0];
    if (runtime->functions)
        machine_define_natives(machine, script->term, runtime->functions);
    else
        FOR_TERMS (definition, script_definitions(script->term))
            machine_define(machine, definition);
    if (main->op == OP_QUERY || main->op == OP_REQUEST)
        return evaluate_program(runtime, main, script->answers);
    Term *function = TERM(runtime->program->context, OP_LAMBDA, main->span, main);
    Value value = machine_invoke(machine, function, NULL, 0);
    return !has_failed(runtime->failure) && answer_value(script, value);
}

static bool evaluate_updating(Machine *machine, void *state) {
    Runtime *runtime = ((const Script *)state)->runtime;
    bool is_done = evaluator_begin_updates(runtime) && evaluate_main(machine, state);
    evaluator_end_updates(runtime);
    return is_done && !has_failed(runtime->failure);
}

bool script_run(Runtime *runtime, Term *script, const Answers *answers) {
    Program *program = runtime->program;
    Machine *machine = machine_new(
        runtime, (MachineCallbacks){nested_query_new, nested_query_run, evaluator_active_graph,
                                    evaluator_activate_graph, evaluator_update, evaluator_manage,
                                    reasoning_decide});
    bool updates = program->is_update && script_updates_store(program->context, script);
    return script->arguments[0]->op == OP_NOTHING ||
           machine_run(machine, updates ? evaluate_updating : evaluate_main,
                       &(Script){runtime, script, answers});
}
