// Finding what a closure or an IRI stands for, and calling it.
#include "runtime/machine/call.h"

#include "ir/core/script.h"
#include "runtime/machine/code.h"
#include "runtime/machine/operate.h"

typedef struct {
    Routine *routines; // one for each arity
    Operator op;
} Name;

Value closure_new(Machine *machine, Routine *routine, const Value *captured, size_t count) {
    heap_poll(machine);
    Value closure = heap_tuple(machine, VALUE_CLOSURE, CLOSURE_CAPTURED + count);
    tuple_of(closure)[CLOSURE_ROUTINE].object = routine;
    for (size_t i = 0; i < count; i++) {
        bool is_self = value_is_error(captured[i]) && captured[i].integer;
        tuple_of(closure)[CLOSURE_CAPTURED + i] = is_self ? closure : captured[i];
    }
    return closure;
}

static Name *add_name(Machine *machine, Text iri, Operator op) {
    Arena *arena = &machine->context->arena;
    Name *name = NEW(arena, Name);
    name->op = op;
    table_set(arena, &machine->names, text_copy(arena, iri), name);
    return name;
}

static Operator operator_of(Text iri) {
    return function_is_cast(iri) ? OP_CALL : script_operator(iri);
}

// NULL for an IRI that names nothing.
static Name *name_of(Machine *machine, Text iri) {
    Name *name = table_get(&machine->names, iri);
    Operator op = name ? OP_NOTHING : operator_of(iri);
    return op == OP_NOTHING ? name : add_name(machine, iri, op);
}

void define_routine(Machine *machine, Text iri, Routine *routine) {
    Name *name = name_of(machine, iri);
    name = name ? name : add_name(machine, iri, OP_NOTHING);
    routine->overload = name->routines;
    name->routines = routine;
}

static Routine *overload_of(const Name *name, size_t arity) {
    Routine *routine = name ? name->routines : NULL;
    while (routine && routine->arity != arity)
        routine = routine->overload;
    return routine;
}

Routine *routine_named(Machine *machine, Text iri, size_t arity) {
    return overload_of(table_get(&machine->names, iri), arity);
}

Callee callee_of(Machine *machine, Value function, size_t count) {
    Callee callee = {NULL, OP_NOTHING, function};
    if (function.tag == VALUE_CLOSURE) {
        Routine *routine = tuple_of(function)[CLOSURE_ROUTINE].object;
        callee.routine = routine->arity == count ? routine : NULL;
    } else if (function.tag == VALUE_IRI) {
        const Name *name = name_of(machine, function.term->text);
        callee.routine = overload_of(name, count);
        if (name && (name->op == OP_CALL ? count == 1 : script_operator_takes(name->op, count)))
            callee.op = name->op;
    }
    return callee;
}

Value callee_call(Machine *machine, const Callee *callee, const Value *arguments, size_t count) {
    Value function = callee->function;
    if (callee->routine && callee->routine->native)
        return callee->routine->native(
            machine, arguments,
            function.tag == VALUE_CLOSURE ? tuple_of(function) + CLOSURE_CAPTURED : NULL);
    if (callee->routine)
        return interpret_routine(machine, callee, arguments);
    if (callee->op == OP_CALL)
        return machine_operate_on_two(machine, OP_CALL, function, arguments[0]);
    return callee->op == OP_NOTHING
               ? machine_misuse(machine, "this calls what is no function of that many arguments")
               : machine_operate(machine, callee->op, arguments, count);
}
