// What the parts of the machine share, with each other and with generated C.
#ifndef RUNTIME_MACHINE_STATE_H
#define RUNTIME_MACHINE_STATE_H

#include "runtime/machine/machine.h"

// The tags of objects. Programs see those up to VALUE_CLOSURE.
enum {
    VALUE_LIST = VALUE_OBJECT,
    VALUE_MAP,
    VALUE_TRIPLE,   // subject, predicate, object, graph
    VALUE_SOLUTION, // the list of its columns' names, then their values
    VALUE_CLOSURE,
    VALUE_RANGE,
    VALUE_INNER, // a box, or a part of another object
};

typedef struct {
    struct Cell *cells;
    size_t size, threshold, limit; // in bytes
    uintptr_t *roots;              // during a collection
    size_t root_count, root_capacity;
    uintptr_t recent_roots[256];
} Heap;

struct Machine {
    size_t calls_left; // of --max-depth
    Runtime *runtime;
    Context *context;
    Heap heap;
    Arena scratch; // for one operation

    // One mapping: the registers grow up from its start, and the C stack down from its end.
    Value *registers, *registers_end;
    Value *top; // above the registers in use
    uintptr_t stack_start, stack_end;
    size_t mapped_size;

    jmp_buf *exit;                // where a failure goes
    Span span;                    // of what is being evaluated
    Table names;                  // from an IRI to its Name
    Table lambdas;                // from the address of an invoked lambda to its Routine
    Value representatives;        // a map from a written collection to the first that was so
    NestedQuery *quad_queries[2]; // of the default graph, and of named ones
    struct Inquiry **native_inquiries;
    MachineCallbacks callbacks;
    void *reasoning;

    Value globals;        // a map from their names
    Value default_graph;  // its name
    Value thrown;         // an exception on its way
    size_t catcher_count; // the `catch`es that are waiting for one
    size_t change_count;
    struct json_t *json; // while it is being converted
    struct {
        const char *what; // NULL if there has been none
        Span span;
    } misuse;
    Table warned; // by span
};

// These end the run.
PRINTF_LIKE(3)
_Noreturn void machine_fail(Machine *machine, const char *help, const char *format, ...);
// The failure has been recorded.
_Noreturn void machine_abandon(Machine *machine);
// There is no room for that many more calls: by --max-depth, or else on the stack.
_Noreturn void machine_refuse_depth(Machine *machine, size_t calls);

// Prints a warning, once for each place.
void machine_warn(Machine *machine, Span span, const char *message);

// Gives an error that is likely a slip. If a query's call then has no value, a warning says `what`.
static inline Value machine_misuse(Machine *machine, const char *what) {
    machine->misuse.what = what;
    machine->misuse.span = machine->span;
    return value_error();
}

static inline bool machine_has_stack(const Machine *machine) {
    return (uintptr_t)__builtin_frame_address(0) > machine->stack_end;
}

// Counts recursion on the C stack as that many calls. The caller adds them back afterwards.
static inline void machine_descend(Machine *machine, size_t calls) {
    if (machine->calls_left < calls || !machine_has_stack(machine))
        machine_refuse_depth(machine, calls);
    machine->calls_left -= calls;
}

#endif
