// An exception travels as a failure does, so that every query on its way ends in good order. A
// `catch` then takes the failure back.
#include "runtime/machine/scoped.h"

#include "runtime/machine/collection.h"
#include "runtime/machine/map.h"
#include "runtime/machine/operate.h"
#include "runtime/machine/value_graph.h"

// Calls a closure of no arguments. Returns false after a failure or an exception.
static bool call_guarded(Machine *machine, Value closure, Value *result) {
    jmp_buf exit;
    jmp_buf *const outer = machine->exit;
    Value *const top = machine->top;
    const size_t calls_left = machine->calls_left;
    machine->exit = &exit;
    if (setjmp(exit) == 0)
        *result = machine_operate(machine, OP_APPLY, &closure, 1);
    machine->exit = outer;
    machine->top = top;
    machine->calls_left = calls_left;
    return !has_failed(machine->runtime->failure);
}

static _Noreturn void throw_value(Machine *machine, Value value) {
    if (!machine->catcher_count) {
        Buffer text = {.arena = &machine->scratch};
        collection_write(machine, &text, &machine->runtime->program->prologue, value);
        machine_fail(machine, "put TRY { ... } CATCH (e) { ... } around it, or around its caller",
                     "nothing catches the exception %.200s", buffer_text(&text).bytes);
    }
    machine->thrown = value;
    machine->change_count++; // a subquery may be left with only some of its rows
    fail(machine->runtime->failure, "an exception was thrown");
    machine_abandon(machine);
}

static Value catch_value(Machine *machine, Value closure) {
    Value result = value_error();
    machine->catcher_count++;
    bool has_thrown = !call_guarded(machine, closure, &result);
    machine->catcher_count--;
    if (has_thrown && value_is_error(machine->thrown))
        machine_abandon(machine);
    if (has_thrown) {
        result = machine->thrown;
        machine->thrown = value_error();
        *machine->runtime->failure->message = '\0';
    }
    return list_from(machine, (Value[]){value_boolean(has_thrown), result}, 2);
}

static Map *globals_of(Machine *machine) {
    if (value_is_error(machine->globals))
        machine->globals = heap_pin(map_new(machine));
    return map_of(machine->globals);
}

// An error unsets it.
static Value set_global(Machine *machine, Value name, Value value) {
    machine->change_count++;
    if (value_is_error(value)) {
        map_remove(machine, globals_of(machine), name);
        return value_boolean(true);
    }
    map_set(machine, globals_of(machine), name, value);
    return value;
}

static Value get_global(Machine *machine, Value name) {
    Value value = map_get(machine, globals_of(machine), name);
    return value_is_error(value) ? machine_misuse(machine, "this global variable is not set")
                                 : value;
}

static Value with_dynamic(Machine *machine, Value name, const List *optional, Value closure) {
    Value former = map_get(machine, globals_of(machine), name);
    Value result = value_error();
    set_global(machine, name, optional->count ? optional->items[0] : value_error());
    bool is_done = call_guarded(machine, closure, &result);
    set_global(machine, name, former);
    if (!is_done)
        machine_abandon(machine);
    return result;
}

static Value with_focus(Machine *machine, Value graph, Value closure) {
    Runtime *runtime = machine->runtime;
    Value former = machine->callbacks.active_graph(runtime);
    Value result = value_error();
    graph_check(machine, graph);
    machine->callbacks.activate_graph(runtime, heap_pin(graph));
    bool is_done = call_guarded(machine, closure, &result);
    machine->callbacks.activate_graph(runtime, former);
    if (!is_done)
        machine_abandon(machine);
    return result;
}

Value scoped_apply(Machine *machine, Operator op, const Value *operands, size_t count) {
    switch (op) {
    case OP_THROW:
        throw_value(machine, operands[0]);
    case OP_CATCH:
        return catch_value(machine, operands[0]);
    case OP_GLOBAL:
        return get_global(machine, operands[0]);
    case OP_SET_GLOBAL:
        return set_global(machine, operands[0], count > 1 ? operands[1] : value_error());
    case OP_DYNAMIC:
        return with_dynamic(machine, operands[0], list_of(operands[1]), operands[2]);
    default:
        return with_focus(machine, operands[0], operands[1]);
    }
}
