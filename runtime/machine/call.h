// Functions as the machine keeps them, and calls of closures and IRIs.
#ifndef RUNTIME_MACHINE_CALL_H
#define RUNTIME_MACHINE_CALL_H

#include "runtime/machine/heap.h"

// A function in generated C. What it has captured follows its arguments.
typedef Value NativeFunction(Machine *machine, const Value *arguments, const Value *captured);

typedef struct Routine {
    const struct Instruction *code; // NULL until the first call
    size_t register_count;
    size_t arity;
    Term *lambda;
    bool is_lifted, takes_errors;
    NativeFunction *native; // in place of all the above but the arity
    struct Routine *overload;
} Routine;

// A VALUE_CLOSURE is a tuple of these.
enum { CLOSURE_ROUTINE, CLOSURE_CAPTURED };

// An error among the values stands for an unbound variable, and `closure_self()` for the closure.
Value closure_new(Machine *machine, Routine *routine, const Value *captured, size_t count);

static inline Value closure_self(void) {
    return (Value){.tag = VALUE_ERROR, .integer = 1};
}

// What a function value does with a number of arguments.
typedef struct {
    Routine *routine; // or else the operator, which is OP_NOTHING if there is no such function
    Operator op;
    Value function;
} Callee;

void define_routine(Machine *machine, Text iri, Routine *routine);
// NULL if there is no such definition.
Routine *routine_named(Machine *machine, Text iri, size_t arity);
Callee callee_of(Machine *machine, Value function, size_t count);
// No argument may be an error, unless the routine takes errors.
Value callee_call(Machine *machine, const Callee *callee, const Value *arguments, size_t count);

static inline bool callee_exists(const Callee *callee) {
    return callee->routine || callee->op != OP_NOTHING;
}

#endif
